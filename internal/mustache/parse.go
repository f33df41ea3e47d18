// Package mustache reads and fills in the templates of document queries and role mappings.
//
// The server's Mustache has the functions toJson, join and url, and what a tag gives depends on whether
// it is within a JSON string. Libraries show neither, so this has the little that is needed.
package mustache

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
)

type Kind int

const (
	Text       Kind = iota
	Escaped         // {{x}}
	Raw             // {{{x}}} or {{&x}}
	ToJSON          // {{#toJson}}x{{/toJson}}
	Join            // {{#join}}x{{/join}}
	URL             // {{#url}}...{{/url}}
	Section         // {{#x}}
	Inverted        // {{^x}}
	sectionEnd      // {{/x}}
	comment         // {{!x}}
)

// Part is text, or a tag with its name.
type Part struct {
	Kind      Kind
	Text      string
	Body      []Part // of a Section, an Inverted one or a URL
	delimiter string // of a Join
}

// ErrRare is for new delimiters, partials, a space before a tag's mark and extreme nesting.
// A template with those is not judged.
var ErrRare = errors.New("the template uses a rare feature of Mustache")

// Parse gives errors that say what is wrong, and then the remedy.
func Parse(source string) ([]Part, error) {
	open := []Part{{}} // the whole template, then the sections that have not ended
	add := func(part Part) { open[len(open)-1].Body = append(open[len(open)-1].Body, part) }
	for {
		text, rest, hasTag := strings.Cut(source, "{{")
		if text != "" {
			add(Part{Text: text})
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
		case tag.Kind == comment:
		case len(open) > jsontree.MaxDepth:
			return nil, ErrRare
		case tag.Kind == Section, tag.Kind == Inverted:
			open = append(open, tag)
		case tag.Kind != sectionEnd:
			add(tag)
		case len(open) == 1:
			return nil, fmt.Errorf("%s ends no section. Remove it", QuotedTag("/", tag.Text))
		case tag.Text != innermost.Text:
			return nil, fmt.Errorf("%s does not end the open section. Write %s in its place",
				QuotedTag("/", tag.Text), QuotedTag("/", innermost.Text))
		default:
			if innermost, err = asFunction(innermost); err != nil {
				return nil, err
			}
			open = open[:len(open)-1]
			add(innermost)
		}
	}
	if len(open) > 1 {
		name := open[len(open)-1].Text
		return nil, fmt.Errorf("the section %s never ends. End it with %s", diag.Quoted(name), QuotedTag("/", name))
	}
	return open[0].Body, nil
}

var tagKinds = map[byte]Kind{
	'{': Raw, '&': Raw, '#': Section, '^': Inverted, '/': sectionEnd, '!': comment,
}

// cutTag reads the tag whose opening braces came just before source.
func cutTag(source string) (tag Part, rest string, err error) {
	inside, rest, isClosed := strings.Cut(source, "}}")
	if isClosed && strings.TrimSpace(inside) == "" {
		return tag, "", errors.New("a tag is empty. Name a variable in it")
	}
	if isClosed && isRare(inside) {
		return tag, "", ErrRare
	}
	tag = Part{Kind: Escaped, Text: strings.TrimSpace(inside)}
	if isClosed && tagKinds[inside[0]] != Text {
		tag = Part{Kind: tagKinds[inside[0]], Text: strings.TrimSpace(inside[1:])}
	}
	if strings.HasPrefix(inside, "{{") || strings.HasPrefix(inside, "{#") || strings.HasPrefix(inside, "{^") {
		return tag, "", errors.New(`a JSON brace runs into a tag, and "{{{" starts a raw value. ` +
			`Put a space after the JSON brace`)
	}
	if isClosed && inside[0] == '{' {
		rest, isClosed = strings.CutPrefix(rest, "}")
	}
	// A tag that lacks a brace runs on to the next two, which JSON is full of.
	isFreeText := tag.Kind == comment || isJoin(tag.Text)
	hasRunOn := !isFreeText && strings.ContainsAny(tag.Text, `"{}`)
	if !isClosed || hasRunOn {
		name := strings.TrimLeft(inside, "{")
		start := "{{" + inside[:len(inside)-len(name)+strings.IndexAny(name+"}", `"{}`)]
		return tag, "", fmt.Errorf("the tag %s is not closed. End it with as many braces as it starts with",
			diag.Quoted(start))
	}
	return tag, rest, nil
}

func isRare(inside string) bool {
	trimmed := strings.TrimSpace(inside)
	hasSpacedMark := trimmed[0] != inside[0] && tagKinds[trimmed[0]] != Text
	return hasSpacedMark || strings.Contains("=<>$%?", trimmed[:1])
}

// asFunction turns a section that calls a function into the value that it gives.
func asFunction(call Part) (Part, error) {
	isToJSON := strings.EqualFold(call.Text, "toJson")
	switch {
	case call.Kind != Section:
		return call, nil
	case strings.EqualFold(call.Text, "url"):
		return Part{Kind: URL, Body: call.Body}, nil
	case !isToJSON && !isJoin(call.Text):
		return call, nil
	case len(call.Body) == 0 || slices.ContainsFunc(call.Body, isTag):
		return call, fmt.Errorf("%s must hold one bare name. Write the name without braces",
			QuotedTag("#", call.Text))
	case isToJSON:
		return Part{Kind: ToJSON, Text: strings.TrimSpace(call.Body[0].Text)}, nil
	default:
		delimiter := ","
		if _, own, hasOwn := strings.Cut(call.Text, " delimiter='"); hasOwn {
			delimiter = strings.TrimSuffix(own, "'")
		}
		return Part{Kind: Join, Text: strings.TrimSpace(call.Body[0].Text), delimiter: delimiter}, nil
	}
}

func isTag(part Part) bool { return part.Kind != Text }

func isJoin(name string) bool {
	function, _, _ := strings.Cut(name, " ")
	return strings.EqualFold(function, "join")
}

// QuotedTag shows a tag in a message.
func QuotedTag(mark, name string) diag.Phrase { return diag.Quoted("{{" + mark + name + "}}") }
