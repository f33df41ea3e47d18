package rolefile

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/unicode/norm"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/mapping"
)

// withField is a file whose one mapping has this field on line 5, and givenTo is that mapping's body.
func withField(field string) string {
	return "m:\n  roles: [r]\n  rules:\n    field:\n      " + field + "\n"
}

func givenTo(field string) string {
	return `{"enabled":true,"roles":["r"],"rules":{"field":{` + field + `}}}`
}

// asSaved gives a text as editors save it.
func asSaved(text string) []string {
	return []string{text, "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n")}
}

func wantMappings(t *testing.T, text string, want bodies, decode func(string) (map[string]mapping.Mapping, error)) {
	t.Helper()
	for _, text := range asSaved(text) {
		got, err := decode(text)
		if diff := cmp.Diff(want, item.Texts(got)); err != nil || diff != "" {
			t.Errorf("%q gives the error %v, (-want +got):\n%s", text, err, diff)
		}
	}
}

func TestNamesInMappingsAreTextAsTyped(t *testing.T) {
	for _, name := range []string{"no", "On", "007", "2026-01-01", "1.10", "1e400", "0x1F", "null", "Domain Users"} {
		spell := strings.NewReplacer("§", name).Replace
		wantMappings(t, spell(`
§:
  roles: [§]
  rules:
    all:
      - field: { realm.name: § }
      - any: [field: {username: [§, a]}]
      - except: { field: { groups: § } }
one: {roles: §, rules: {all: []}}
templated: {role_templates: [template: {id: §}], rules: {all: []}}`), bodies{
			name: spell(`{"enabled":true,"roles":["§"],"rules":{"all":[{"field":{"realm.name":"§"}},` +
				`{"any":[{"field":{"username":["§","a"]}}]},{"except":{"field":{"groups":"§"}}}]}}`),
			"one":       spell(`{"enabled":true,"roles":["§"],"rules":{"all":[]}}`),
			"templated": spell(`{"enabled":true,"role_templates":[{"template":{"id":"§"},"format":"string"}],"rules":{"all":[]}}`),
		}, DecodeMappings)
	}
}

func TestValuesOfFields(t *testing.T) {
	for field, want := range map[string]string{
		`dn: 007`:                              `"dn":"007"`,
		`dn: null`:                             `"dn":null`,
		`groups: ~`:                            `"groups":null`,
		`groups: cn=a,ou=b`:                    `"groups":"cn=a,ou=b"`,
		`groups: ['cn=a,ou=b', "cn=c", d]`:     `"groups":["cn=a,ou=b","cn=c","d"]`,
		"groups:\n      - cn=a\n      - cn=b":  `"groups":["cn=a","cn=b"]`,
		`username: [YQ==, Yg==]`:               `"username":["YQ==","Yg=="]`,
		`metadata.level: [no, 007, null, '7']`: `"metadata.level":[false,7,null,"7"]`,
	} {
		wantMappings(t, withField(field), bodies{"m": givenTo(want)}, DecodeMappings)
	}
}

func TestFormsOfMappingFiles(t *testing.T) {
	const hr = `"groups":"hr"`
	for text, want := range map[string]bodies{
		"{}":           {},
		"# none yet\n": {},
		withField("groups: hr") + "---\nrules: " + givenTo(hr):            {"m": givenTo(hr), "rules": givenTo(hr)},
		`{"cluster": ` + givenTo(hr) + `, "kibana": ` + givenTo(hr) + `}`: {"cluster": givenTo(hr), "kibana": givenTo(hr)},
		`{"m": ` + givenTo(`"groups":7`) + `}`:                            {"m": givenTo(`"groups":7`)},
		"m: {enabled: no, roles: r, rules: {all: []}, metadata: {roles: no, version: 2}}": {
			"m": `{"enabled":false,"roles":["r"],"rules":{"all":[]},"metadata":{"roles":false,"version":2}}`},
		`{"m": {"enabled": true, "roles": ["r"], "rules": {"field": {"groups": "hr"}}, "metadata": {"esroles_owner": "a"}},
		  "m-read-only-operator-mapping": {"enabled": true, "roles": ["r"], "rules": {"all": []}, "metadata": {"_read_only": true}}}`: {
			"m": givenTo(hr)},
	} {
		wantMappings(t, text, want, DecodeMappings)
	}
}

func TestDecodeMappingsRefusesWithPlaceAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"\n---\n": "write {} for no mappings",
		"null":    "line 1: found null",
		"[]":      "line 1: found a list",
		withField("groups: a") + withField("groups: b"):    `line 6, mapping "m": also defined on line 1`,
		withField("groups: a\n    field: {realm.name: b}"): `line 6, mapping "m", rules.field: the key is also on line 4`,
		withField("groups: [cn=a,ou=b,dc=c]"):              `line 5, mapping "m", rules.field.groups: between brackets, YAML splits`,
		withField(`dn: [x, cn=Doe\, John]`):                "YAML splits a distinguished name",
		withField("metadata.of: [cn=a,\n        dc=c]"):    "line 5",
		withField("{groups: cn=a,ou=b}"):                   "rules.field: between brackets, YAML splits",
		withField("metadata.team:"):                        "would match whoever lacks the field",
		withField("groups:\n      - a\n      - #b"):        "the value is missing",
		withField("realm.name:\u00a0sso"):                  "line 5: there is a no-break space",
		withField("groups: *"):                             "a * outside quotes",
		withField("groups: []"):                            `line 5, mapping "m", rules.field.groups: the list is empty`,
		withField("groups: a") + "  enabled:":              `line 6, mapping "m", enabled: the key has no value`,
		withField("groups: a") + "  enabeld: false":        `line 6, mapping "m": unknown key "enabeld"`,
		"m:\nn: {}":                                "the mapping has no body",
		"m: {roles: [r]}":                          "rules: missing",
		givenTo(`"groups":"a"`):                    "the body of one mapping",
		"admin: ['cn=a,dc=x']":                     `decode_mappings(text, "ldap1")`,
		userRequest:                                "console requests",
		"ops:\n  cluster: [monitor]":               "Read it with decode_roles",
		monitor:                                    "Read it with decode_roles",
		`{"roles": {"ops": ` + monitor + `}}`:      "Read it with decode_roles",
		`{"total": 1, "roles": [{"name": "ops"}]}`: "Read it with decode_roles",
		`[{"name": "a", "elasticsearch": {}, "kibana": []}]`: "Read it with decode_roles",
	} {
		for _, text := range asSaved(text) {
			_, err := DecodeMappings(text)
			wantRefusal(t, text, err, want)
		}
	}
}

func TestDecodePointsToDecodeMappings(t *testing.T) {
	for _, text := range []string{withField("groups: a"), givenTo(`"groups":"a"`), "admin:\n- cn=a,dc=x"} {
		_, err := Decode(text)
		wantRefusal(t, text, err, "Read it with decode_mappings")
	}
}

func parsedMappings(t *testing.T, texts bodies) map[string]mapping.Mapping {
	t.Helper()
	mappings := map[string]mapping.Mapping{}
	for name, text := range texts {
		m, problems := mapping.ParseText(text)
		if problems != nil {
			t.Fatal(text, problems)
		}
		mappings[name] = m
	}
	return mappings
}

func TestEncodeMappingsIsTidy(t *testing.T) {
	got, err := EncodeMappings(parsedMappings(t, bodies{
		"no": givenTo(`"groups":["007","cn=a,dc=x","null",null]`),
		"hr": `{"enabled":false,"roles":"hr","rules":{"all":[{"except":{"field":{"metadata.level":7}}}]}}`,
	}))
	want := `hr:
  enabled: false
  roles: [hr]
  rules:
    all:
      - except:
          field:
            metadata.level: 7

'no':
  roles: ['r']
  rules:
    field:
      groups: ['007', 'cn=a,dc=x', 'null', ~]
`
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("error %v, (-want +got):\n%s", err, diff)
	}
}

// The number matches nobody, but in a file it would be the name of a group.
func TestEncodeMappingsRefusesANumberForAName(t *testing.T) {
	_, err := EncodeMappings(parsedMappings(t, bodies{"odd": givenTo(`"groups":7`)}))
	if !errors.Is(err, errMappingNotForFiles) || !strings.Contains(err.Error(), `mapping "odd"`) {
		t.Errorf("got the error %v", err)
	}
}

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) quoted() string {
	return jsontree.NewString(g.pick(g.text(), g.text(), "cn=a,dc=x", "no", "null")).String()
}

func (g generator) rule(depth int) string {
	switch choice := g.IntN(4); {
	case choice == 0 && depth > 0:
		return `{"any":[` + g.pick("", g.rule(depth-1), g.rule(depth-1)+","+g.rule(depth-1)) + `]}`
	case choice == 1 && depth > 0:
		return `{"all":[` + g.rule(depth-1) + `,{"except":` + g.rule(depth-1) + `}]}`
	case choice == 2:
		return `{"field":{"metadata.a":` + g.pick("7", "-1", "true", "null", g.quoted()) + `}}`
	default:
		values := g.pick("null", g.quoted(), "["+g.quoted()+","+g.quoted()+"]", "[null,"+g.quoted()+"]")
		return `{"field":{"` + g.pick("username", "dn", "groups", "realm.name", "field") + `":` + values + `}}`
	}
}

func (g generator) mapping() string {
	script := `{"source":` + g.quoted() + g.pick("", `,"params":`+g.object(1).String()) + `}`
	gives := g.pick(`"roles":[`+g.quoted()+`,`+g.quoted()+`]`,
		`"role_templates":[{"template":`+script+`,"format":"`+g.pick("json", "string")+`"}]`)
	return `{"enabled":` + g.pick("true", "false") + `,` + gives + `,"rules":` + g.rule(3) + `,"metadata":` + g.object(2).String() + `}`
}

func TestEncodeThenDecodeKeepsEveryMapping(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(3, 4))}
	for range 200 {
		texts := bodies{}
		for range g.IntN(4) {
			texts[g.pick(g.text(), g.text(), "rules", "roles", "total", "elasticsearch")] = g.mapping()
		}
		mappings := parsedMappings(t, texts)
		file, err := EncodeMappings(mappings)
		if err != nil {
			t.Fatal(err, texts)
		}
		back, err := DecodeMappings(norm.NFC.String(file)) // as Terraform passes it on
		if err != nil || !cmp.Equal(mappings, back, cmp.Comparer(mapping.Mapping.Same)) {
			t.Fatalf("error %v, or other mappings, from:\n%s", err, file)
		}
	}
}
