package conformance

import (
	"flag"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/mapping"
)

var (
	mappingBodies = flag.Int("mapping-bodies", 60, "how many random mappings go to the validator and the node")
	mappingSeed   = flag.Uint64("mapping-seed", 1, "the seed of those mappings")
)

// spellings are the values of one place in a mapping. An empty one leaves its key out. They lack what the provider
// treats otherwise on purpose: it takes null for absent, and refuses what only a lenient reader makes sense of.
type spellings struct{ valid, odd []string }

var (
	enabledSpellings = spellings{[]string{`true`, `false`, `"true"`, `"false"`}, []string{`"TRUE"`, `1`, `[true]`}}
	rolesSpellings   = spellings{
		[]string{`"a"`, `""`, `["b","a","b"]`, `[1.50,1e3,-0,true]`, `["*","a,b"," é "]`},
		[]string{``, `[]`, `1`, `true`, `[null]`, `[["a"]]`, `{}`},
	}
	rulesSpellings = spellings{
		[]string{
			`{"field":{"username":["§nobody"]}}`, `{"any":[]}`,
			`{"all":[{"field":{"username":"§nobody"}},{"except":{"field":{"metadata.n":[1.0,1e3,null]}}}]}`,
		},
		[]string{``, `{}`, `"{\"any\":[]}"`, `[]`, `{"field":{"username":"/a*"}}`},
	}
	metadataSpellings = spellings{
		[]string{
			``, `{}`, `{"b":null,"a":{"_z":[],"":{}}}`, `{"a.":1,"a.b":2}`,
			`{"n":[1.0,1e3,-0,-0.0,1e22,1e400,-1e400,1e-400,0.1234567890123456789,12345678901234567890123]}`,
		},
		[]string{`[]`, `"a"`, `{"_a":1}`, `{"":1}`, `{" ":1}`, `{"a..b":1}`, `{".a":1}`},
	}
	scriptSpellings = spellings{
		[]string{
			`{"source":"\"{{username}}\""}`, `"{ \"source\": \"[]\" }"`, `{"id":"§script"}`,
			`{"params":{"b":1.50,"a":[1e3,1e400]},"source":"\"{{b}}\"","lang":"mustache"}`,
			`"{\"source\":\"[]\",\"params\":{\"n\":1.50}}"`, `{"id":"§script","params":{}}`,
			`{"source":"[]","options":{"content_type":"text/plain"}}`,
		},
		[]string{
			``, `{}`, `""`, `1`, `"{{username}}"`, `{"inline":"[]"}`, `{"source":1}`, `{"source":["a"]}`,
			`{"source":"[]","id":"§script"}`, `{"source":"[]","x":1}`, `{"source":"[]","params":[]}`,
			`{"source":"[]","params":null}`, `{"source":"[]","options":{"x":"y"}}`, `{"source":"[]","lang":1}`,
			`{"id":"§script","lang":"mustache"}`, `{"id":"§script","options":{"content_type":"a"}}`, `{"source":"{{a}"}`,
			`{"source":"{{#a}}"}`, `{"source":"{{/a}}"}`, `{"source":"{{}}"}`, `{"source":"{{#join}}{{/join}}"}`,
		},
	}
	formatSpellings  = spellings{[]string{``, `"string"`, `"json"`, `"JsOn"`}, []string{`""`, `"yaml"`, `["json"]`}}
	droppedSpellings = spellings{valid: []string{``, ``, `"x"`}}
	foreignSpellings = spellings{[]string{``}, []string{`"x"`}}
)

type mappingGenerator struct{ *rand.Rand }

func (g mappingGenerator) spell(s spellings) string {
	if len(s.odd) > 0 && g.IntN(10) == 0 {
		return s.odd[g.IntN(len(s.odd))]
	}
	return s.valid[g.IntN(len(s.valid))]
}

func (g mappingGenerator) object(keysAndValues ...string) string {
	var members []string
	for pair := range slices.Chunk(keysAndValues, 2) {
		if pair[1] != "" {
			members = append(members, `"`+pair[0]+`":`+pair[1])
		}
	}
	g.Shuffle(len(members), func(i, j int) { members[i], members[j] = members[j], members[i] })
	return "{" + strings.Join(members, ",") + "}"
}

func (g mappingGenerator) body() string {
	template := func() string {
		return g.object("template", g.spell(scriptSpellings), "format", g.spell(formatSpellings))
	}
	roles, templates := g.spell(rolesSpellings), g.spell(spellings{[]string{``, `[]`}, []string{template()}})
	if g.IntN(3) > 0 {
		roles = g.spell(spellings{[]string{``, `[]`}, []string{`"a"`}})
		templates = g.spell(spellings{
			[]string{template(), "[" + template() + "]", "[" + template() + "," + template() + "]"},
			[]string{`"a"`, `["a"]`},
		})
	}
	return g.object("enabled", g.spell(enabledSpellings), "roles", roles, "role_templates", templates,
		"rules", g.spell(rulesSpellings), "metadata", g.spell(metadataSpellings),
		"type", g.spell(droppedSpellings), "doc_type", g.spell(droppedSpellings), "name", g.spell(foreignSpellings))
}

func TestMappingsAreRefusedAndReadBackAsByTheServer(t *testing.T) {
	n := connect(t)
	n.client.send(http.MethodPut, "/_scripts/§script", `{"script":{"lang":"mustache","source":"[]"}}`)
	t.Cleanup(func() { n.client.send(http.MethodDelete, "/_scripts/§script", "") }) // it takes no refresh
	const path = "/_security/role_mapping/§body"
	n.deleteLater(path, "")
	g, accepted := mappingGenerator{rand.New(rand.NewPCG(*mappingSeed, 0))}, 0
	for range *mappingBodies {
		body := n.expand(g.body())
		declared, problems := mapping.ParseText(body)
		if len(problems) == 0 {
			problems, _ = lint.Mapping(declared)
		}
		got := n.client.send(http.MethodPut, path, body)
		if isAccepted := got.status == http.StatusOK; isAccepted != (len(problems) == 0) {
			t.Errorf("%s\nprovider: %v\nnode: %.400s", body, problems, got.body)
		}
		if got.status != http.StatusOK || len(problems) > 0 {
			continue
		}
		accepted++
		n.expectMapping(path, declared)
		if got = n.client.send(http.MethodPut, path, declared.Text()); got.status != http.StatusOK {
			t.Errorf("%s is refused: %s", declared.Text(), got.body)
		}
		n.expectMapping(path, declared)
	}
	t.Logf("%d of %d were accepted", accepted, *mappingBodies)
	if accepted == 0 || accepted == *mappingBodies {
		t.Error("the bodies were all of one kind")
	}
}

func (n node) expectMapping(path string, declared mapping.Mapping) {
	n.t.Helper()
	listing, err := jsontree.Parse(n.mustSend(http.MethodGet, path, "").body)
	if err != nil {
		n.t.Fatal(err)
	}
	stored, err := mapping.ParseStored(listing.Members[0].Value)
	if err != nil || !stored.Flags.IsEmpty() || !stored.Body.Same(declared) {
		n.t.Errorf("%s\nreads back as %s (%v)", declared.Text(), listing, err)
	}
}
