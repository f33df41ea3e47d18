package mapping

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/mustache"
	"terraform-provider-esroles/internal/wildcard"
)

// CouldGive reports whether one of m's templates could give a role to somebody. If it says no, none can.
func (m Mapping) CouldGive(role string) bool {
	return m.Enabled && slices.ContainsFunc(m.Templates, func(t Template) bool { return t.CouldGive(role) })
}

// CouldGive is false only if t gives the role to nobody.
func (t Template) CouldGive(role string) bool { return t.Names().Matches(role) }

var anyName = wildcard.List{wildcard.Parse("*")}

// Names match every role that t can give.
func (t Template) Names() wildcard.List {
	parts, areKnown := t.Parts()
	if !areKnown {
		return anyName
	}
	if t.GivesJSON {
		return namesInJSON(parts)
	}
	var pattern strings.Builder
	for _, part := range parts {
		if part.Kind == mustache.Text {
			pattern.WriteString(wildcard.Literal(part.Text).String())
		} else {
			pattern.WriteString("*")
		}
	}
	return wildcard.List{wildcard.Parse(pattern.String())}
}

// namesInJSON gives a pattern for each JSON string, if it is sure where the strings start and end.
func namesInJSON(parts []mustache.Part) (patterns wildcard.List) {
	outline, isSure := outlineOfJSON(parts, false)
	if !isSure {
		return anyName
	}
	for i, piece := range strings.Split(outline, `"`) {
		if isInString := i%2 == 1; isInString {
			patterns = append(patterns, wildcard.Parse(piece))
		}
	}
	return patterns
}

// outlineOfJSON has * for what varies inside a string. A section outside strings is shown once.
func outlineOfJSON(parts []mustache.Part, startsInString bool) (outline string, isSure bool) {
	isInString := startsInString
	for _, part := range parts {
		piece := "*"
		switch part.Kind {
		case mustache.Text:
			piece = wildcard.Literal(part.Text).String()
			isSure = !strings.ContainsAny(part.Text, `\/`) // an escape or a comment can hide a quote
		case mustache.Escaped, mustache.URL:
			isSure = isInString
		case mustache.Section, mustache.Inverted:
			body, isBodySure := outlineOfJSON(part.Body, isInString)
			isSure = isBodySure && (!isInString || !strings.Contains(body, `"`))
			if !isInString {
				piece = body
			}
		default:
			isSure = false // the value can bring quotes of its own
		}
		if !isSure {
			return "", false
		}
		outline += piece
		isInString = isInString != (strings.Count(piece, `"`)%2 == 1)
	}
	return outline, isInString == startsInString
}
