package mapping

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
)

// Template makes role names from what is known of the person who signs in.
type Template struct {
	// Script is JSON text such as ExampleScript. The server's reader is lenient, so ours may fail on a stored one.
	Script string
	// GivesJSON is the format "json": the result is a name or a list of names in JSON, and not one bare name.
	GivesJSON bool
}

// ExampleScript is for messages.
const ExampleScript = `{"source": "team_{{metadata.team}}"}`

func (t Template) format() string {
	if t.GivesJSON {
		return "json"
	}
	return "string"
}

func (t Template) document() jsontree.Value {
	// An object is easier to read, but Terraform would reorder the keys and respell the numbers inside one.
	script := t.ParsedScript()
	isNotText := func(m jsontree.Member) bool { return m.Value.Kind != jsontree.String }
	if script.Kind != jsontree.Object || slices.ContainsFunc(script.Members, isNotText) {
		script = jsontree.NewString(t.Script)
	}
	return jsontree.NewObject(
		jsontree.Member{Key: "template", Value: script},
		jsontree.Member{Key: "format", Value: jsontree.NewString(t.format())},
	)
}

// ParsedScript gives the Script as the server understands it, with its source as text. It is Absent if it is not JSON.
func (t Template) ParsedScript() jsontree.Value {
	script, _ := jsontree.Parse(t.Script)
	if script.Kind == jsontree.String { // a short form, which 8.14 lacks
		return jsontree.NewObject(jsontree.Member{Key: "source", Value: script})
	}
	script = script.Rewrite(throughDouble)
	for i, m := range script.Members {
		if m.Key == "source" && m.Value.Kind == jsontree.Object {
			script.Members[i].Value = jsontree.NewString(m.Value.String())
		}
	}
	return script
}

// Name gives the ID of a stored script, or else the source.
func (t Template) Name() (name string, isStored bool) {
	switch script := t.ParsedScript(); {
	case script.Get("id").IsSet():
		return script.Get("id").Text, true
	case script.Get("source").IsSet():
		return script.Get("source").Text, false
	default:
		return t.Script, false
	}
}

// Key gives one text for all templates that mean the same.
func (t Template) Key() string {
	if script := t.ParsedScript(); script.IsSet() {
		return t.format() + " " + script.Sorted().String()
	}
	return t.format() + " verbatim " + t.Script
}

func (m Mapping) templatesByKey() map[string]Template {
	byKey := make(map[string]Template, len(m.Templates))
	for _, t := range m.Templates {
		byKey[t.Key()] = t
	}
	return byKey
}

// throughDouble gives one spelling for the fractions that the server keeps as the same double.
// They stay apart from integers, since a template shows 1.0 and 1 differently.
func throughDouble(v jsontree.Value) jsontree.Value {
	if v.Kind != jsontree.Number || !strings.ContainsAny(v.Text, ".eE") {
		return role.NumberByValue(v)
	}
	switch double, _ := strconv.ParseFloat(v.Text, 64); {
	case math.IsInf(double, 1):
		return jsontree.NewString("Infinity")
	case math.IsInf(double, -1):
		return jsontree.NewString("-Infinity")
	}
	if v = role.NumberByValue(v); !strings.Contains(v.Text, ".") {
		v.Text += ".0"
	}
	return v
}
