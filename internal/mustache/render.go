package mustache

import (
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"terraform-provider-esroles/internal/jsontree"
)

// Render fills in a template as the server does, but keeps the line breaks that it drops around a section's tags.
// The variables are an object. The text is not certain where it depends on the workings of Java.
func Render(parts []Part, variables jsontree.Value) (text string, isCertain bool) {
	r := renderer{variables: variables, isCertain: true}
	text = r.render(parts, jsontree.Value{})
	return text, r.isCertain
}

// maxSteps bounds the work, which multiplies with each section inside another.
const maxSteps = 100_000

type renderer struct {
	variables jsontree.Value
	steps     int
	isCertain bool
}

// render takes the value of the innermost section, which is Absent outside any.
func (r *renderer) render(parts []Part, current jsontree.Value) string {
	var text strings.Builder
	for _, part := range parts {
		if r.steps++; r.steps > maxSteps {
			r.isCertain = false
			break
		}
		text.WriteString(r.renderPart(part, current))
	}
	return text.String()
}

var escapesOfJava = strings.NewReplacer("~", "%7E", "%2A", "*")

func (r *renderer) renderPart(part Part, current jsontree.Value) string {
	switch part.Kind {
	case Text:
		return part.Text
	case URL:
		return escapesOfJava.Replace(url.QueryEscape(r.render(part.Body, current)))
	}
	value := r.lookUp(part.Text, current)
	switch {
	case part.Kind == Section:
		return joined(sectionValues(value), "", func(item jsontree.Value) string { return r.render(part.Body, item) })
	case part.Kind == Inverted && len(sectionValues(value)) == 0:
		return r.render(part.Body, current)
	case part.Kind == Inverted:
		return ""
	case part.Kind == Escaped:
		// It fails only on invalid UTF-8, which JSON cannot hold.
		quoted, _ := jsontext.AppendQuote(nil, r.javaString(value))
		return string(quoted[1 : len(quoted)-1])
	case part.Kind == ToJSON && (value.Kind == jsontree.Array || value.Kind == jsontree.Object):
		return value.String()
	case part.Kind == Join:
		r.uncertainIf(value.Kind != jsontree.Array)
		return joined(value.Items, part.delimiter, r.javaString)
	default:
		return r.javaString(value)
	}
}

func (r *renderer) uncertainIf(isUnclear bool) { r.isCertain = r.isCertain && !isUnclear }

func (r *renderer) lookUp(name string, current jsontree.Value) jsontree.Value {
	if name == "." {
		r.uncertainIf(current.Kind == jsontree.Absent)
		return current
	}
	// A section's own value is asked first, and has Java's methods, such as length.
	r.uncertainIf(current.Kind == jsontree.Object)
	if value := r.variables.Get(name); value.Kind != jsontree.Absent {
		return value
	}
	first, rest, isDotted := strings.Cut(name, ".")
	outer := r.variables.Get(first)
	if i, err := strconv.Atoi(rest); err == nil && i >= 0 && i < len(outer.Items) {
		return outer.Items[i]
	}
	r.uncertainIf(outer.IsSet() || !isDotted && current.IsSet())
	return jsontree.Value{}
}

// javaString gives a value as Java prints it.
func (r *renderer) javaString(value jsontree.Value) string {
	isFraction := value.Kind == jsontree.Number && strings.ContainsAny(value.Text, ".eE")
	hasNonText := slices.ContainsFunc(value.Items, func(v jsontree.Value) bool { return v.Kind != jsontree.String })
	r.uncertainIf(isFraction || hasNonText || value.Kind == jsontree.Object)
	if value.Kind != jsontree.Array {
		return value.Text
	}
	entries := make([]string, len(value.Items))
	for i, item := range value.Items {
		entries[i] = strconv.Itoa(i) + "=" + item.Text
	}
	return "{" + strings.Join(entries, ", ") + "}"
}

// sectionValues gives the values for which a section is shown.
func sectionValues(value jsontree.Value) []jsontree.Value {
	switch {
	case value.Kind == jsontree.Array:
		return value.Items
	case value.IsEmpty() && value.Kind != jsontree.Object, value.Kind == jsontree.Bool && value.Text == "false":
		return nil
	default:
		return []jsontree.Value{value}
	}
}

func joined(items []jsontree.Value, delimiter string, show func(jsontree.Value) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = show(item)
	}
	return strings.Join(texts, delimiter)
}
