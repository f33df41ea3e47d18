package mustache

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-esroles/internal/jsontree"
)

func TestParse(t *testing.T) {
	for source, want := range map[string][]Part{
		"":                           nil,
		"a }} b":                     {{Text: "a }} b"}},
		"a{{ x }}{{! a \"note\" }}b": {{Text: "a"}, {Kind: Escaped, Text: "x"}, {Text: "b"}},
		"{{{x}}}{{& y}}":             {{Kind: Raw, Text: "x"}, {Kind: Raw, Text: "y"}},
		"{{#a}}{{^b}}c{{/b}}{{/a}}":  {{Kind: Section, Text: "a", Body: []Part{{Kind: Inverted, Text: "b", Body: []Part{{Text: "c"}}}}}},
		"{{#TOJSON}} x {{/TOJSON}}":  {{Kind: ToJSON, Text: "x"}},
		"{{#join}}x{{/join}}":        {{Kind: Join, Text: "x", delimiter: ","}},
		"{{#url}}{{x}}{{/url}}":      {{Kind: URL, Body: []Part{{Kind: Escaped, Text: "x"}}}},
		"{{^toJson}}x{{/toJson}}":    {{Kind: Inverted, Text: "toJson", Body: []Part{{Text: "x"}}}},
		`{{#join delimiter='"'}}x{{/join delimiter='"'}}`: {{Kind: Join, Text: "x", delimiter: `"`}},
	} {
		got, err := Parse(source)
		if diff := cmp.Diff(want, got, cmp.AllowUnexported(Part{})); diff != "" || err != nil {
			t.Errorf("%s: %v (-want +got):\n%s", source, err, diff)
		}
	}
}

func TestParseNamesTheMistake(t *testing.T) {
	for source, want := range map[string]string{
		"{{ }}":                       "a tag is empty",
		"{{x":                         `the tag "{{x" is not closed`,
		"{{{x}}":                      `the tag "{{{x" is not closed`,
		`{"a":{"b":"{{x}"}}`:          `the tag "{{x" is not closed`,
		"{{{#a}}":                     "a JSON brace runs into a tag",
		"{{#a}}":                      `the section "a" never ends. End it with "{{/a}}"`,
		"{{/a}}":                      `"{{/a}}" ends no section`,
		"{{#a}}{{/b}}":                `"{{/b}}" does not end the open section. Write "{{/a}}"`,
		"{{#toJson}}{{x}}{{/toJson}}": `"{{#toJson}}" must hold one bare name`,
		"{{#join}}{{/join}}":          `"{{#join}}" must hold one bare name`,
	} {
		if _, err := Parse(source); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", source, err, want)
		}
	}
}

func TestParseDoesNotJudgeRareFeatures(t *testing.T) {
	for _, source := range []string{"{{=< >=}}", "{{>partial}}", "{{ #a}}", strings.Repeat("{{#a}}", jsontree.MaxDepth+1)} {
		if _, err := Parse(source); !errors.Is(err, ErrRare) {
			t.Errorf("%.20s: got %v", source, err)
		}
	}
}

func TestRender(t *testing.T) {
	const uncertain = "(uncertain)"
	variables, _ := jsontree.Parse(`{"name":"a\"b ~*","list":["x","y"],"none":[],"off":false,"blank":"",
		"whole":7,"fraction":1.5,"object":{"k":"v"},"dotted.key":"d"}`)
	for source, want := range map[string]string{
		"{{name}}":                         `a\"b ~*`,
		"{{{name}}}":                       `a"b ~*`,
		"[{{missing}}]":                    "[]",
		"{{whole}} {{off}} {{dotted.key}}": "7 false d",
		"{{list}}":                         "{0=x, 1=y}",
		"{{list.1}}":                       "y",
		"{{#list}}<{{.}}>{{/list}}":        "<x><y>",
		"{{#whole}}a{{/whole}}":            "a",
		"{{#none}}a{{/none}}{{#off}}b{{/off}}{{#blank}}c{{/blank}}": "",
		"{{^none}}a{{/none}}{{^list}}b{{/list}}":                    "a",
		"{{#toJson}}list{{/toJson}}":                                `["x","y"]`,
		"{{#toJson}}object{{/toJson}}":                              `{"k":"v"}`,
		"{{#toJson}}name{{/toJson}}":                                `a"b ~*`,
		"{{#join}}list{{/join}}":                                    "x,y",
		"{{#url}}{{{name}}}{{/url}}":                                "a%22b+%7E*",
		"{{.}}":                                                     uncertain,
		"{{fraction}}":                                              uncertain,
		"{{object}}":                                                uncertain,
		"{{object.k}}":                                              uncertain,
		"{{#join}}name{{/join}}":                                    uncertain,
		"{{#list}}{{length}}{{/list}}":                              uncertain,
		strings.Repeat("{{#list}}", 20) + strings.Repeat("{{/list}}", 20): uncertain,
	} {
		parts, err := Parse(source)
		got, isCertain := Render(parts, variables)
		if !isCertain {
			got = uncertain
		}
		if got != want || err != nil {
			t.Errorf("%s: got %q, %v, want %q", source, got, err, want)
		}
	}
}
