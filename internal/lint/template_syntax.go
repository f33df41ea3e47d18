package lint

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
)

// The server's Mustache has the functions toJson, join and url, and what a tag gives depends on whether
// it is within a JSON string. Libraries show neither, so this reads the little that is needed.

type tagKind int

const (
	plainText       tagKind = iota
	escapedValue            // {{x}}, and what join and url give
	rawValue                // {{{x}}} or {{&x}}
	jsonValue               // {{#toJson}}x{{/toJson}}
	section                 // {{#x}}
	invertedSection         // {{^x}}
	sectionEnd              // {{/x}}
	comment                 // {{!x}}
)

// templatePart is text, or a tag with its name.
type templatePart struct {
	kind tagKind
	text string
	body []templatePart // of a section
}

// errRareMustache is for new delimiters, partials and extreme nesting. A template with those is not judged.
var errRareMustache = errors.New("the template uses a rare feature of Mustache")

// parseTemplate gives errors that say what is wrong, and then the remedy.
func parseTemplate(source string) ([]templatePart, error) {
	open := []templatePart{{}} // the whole template, then the sections that have not ended
	add := func(part templatePart) { open[len(open)-1].body = append(open[len(open)-1].body, part) }
	for {
		text, rest, hasTag := strings.Cut(source, "{{")
		if text != "" {
			add(templatePart{text: text})
		}
		if !hasTag {
			break
		}
		tag, rest, err := cutTag(rest)
		if err != nil {
			return nil, err
		}
		source = rest
		switch innermost := open[len(open)-1]; {
		case tag.kind == comment:
		case len(open) > jsontree.MaxDepth:
			return nil, errRareMustache
		case tag.kind == section, tag.kind == invertedSection:
			open = append(open, tag)
		case tag.kind != sectionEnd:
			add(tag)
		case len(open) == 1:
			return nil, fmt.Errorf("%s ends no section. Remove it", quotedTag("/", tag.text))
		case tag.text != innermost.text:
			return nil, fmt.Errorf("%s does not end the open section. Write %s in its place",
				quotedTag("/", tag.text), quotedTag("/", innermost.text))
		default:
			if innermost, err = asFunction(innermost); err != nil {
				return nil, err
			}
			open = open[:len(open)-1]
			add(innermost)
		}
	}
	if len(open) > 1 {
		name := open[len(open)-1].text
		return nil, fmt.Errorf("the section %s never ends. End it with %s", diag.Quoted(name), quotedTag("/", name))
	}
	return open[0].body, nil
}

var tagKinds = map[byte]tagKind{
	'{': rawValue, '&': rawValue, '#': section, '^': invertedSection, '/': sectionEnd, '!': comment,
}

// cutTag reads the tag whose opening braces came just before source.
func cutTag(source string) (tag templatePart, rest string, err error) {
	inside, rest, isClosed := strings.Cut(source, "}}")
	if isClosed && strings.TrimSpace(inside) == "" {
		return tag, "", errors.New("a tag is empty. Name a variable in it, such as {{_user.username}}")
	}
	if isClosed && strings.Contains("=<>$%?", inside[:1]) {
		return tag, "", errRareMustache
	}
	tag = templatePart{kind: escapedValue, text: strings.TrimSpace(inside)}
	if isClosed && tagKinds[inside[0]] != plainText {
		tag = templatePart{kind: tagKinds[inside[0]], text: strings.TrimSpace(inside[1:])}
	}
	if strings.HasPrefix(inside, "{{") || strings.HasPrefix(inside, "{#") || strings.HasPrefix(inside, "{^") {
		return tag, "", errors.New(`a JSON brace runs into a tag, and "{{{" starts a raw value. ` +
			`Put a space after the JSON brace`)
	}
	if isClosed && inside[0] == '{' {
		rest, isClosed = strings.CutPrefix(rest, "}")
	}
	// A tag that lacks a brace runs on to the next two, which JSON is full of.
	isFreeText := tag.kind == comment || isJoin(tag.text)
	if !isClosed || !isFreeText && strings.ContainsAny(tag.text, `"{}`) {
		name := strings.TrimLeft(inside, "{")
		start := "{{" + inside[:len(inside)-len(name)+strings.IndexAny(name+"}", `"{}`)]
		return tag, "", fmt.Errorf("the tag %s is not closed. End it with as many braces as it starts with",
			diag.Quoted(start))
	}
	return tag, rest, nil
}

// asFunction turns a section that calls a function into the value that it gives.
func asFunction(call templatePart) (templatePart, error) {
	isToJSON := strings.EqualFold(call.text, "toJson")
	switch {
	case call.kind != section:
		return call, nil
	case strings.EqualFold(call.text, "url"):
		return templatePart{kind: escapedValue}, nil
	case !isToJSON && !isJoin(call.text):
		return call, nil
	case len(call.body) == 0 || slices.ContainsFunc(call.body, isTag):
		return call, fmt.Errorf("%s must hold one bare name. Write the name without braces, such as _user.roles",
			quotedTag("#", call.text))
	case isToJSON:
		return templatePart{kind: jsonValue, text: strings.TrimSpace(call.body[0].text)}, nil
	default:
		return templatePart{kind: escapedValue}, nil
	}
}

func isTag(part templatePart) bool { return part.kind != plainText }

func isJoin(name string) bool {
	function, _, _ := strings.Cut(name, " ")
	return strings.EqualFold(function, "join")
}

func quotedTag(mark, name string) diag.Phrase { return diag.Quoted("{{" + mark + name + "}}") }
