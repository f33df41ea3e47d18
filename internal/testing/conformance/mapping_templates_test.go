package conformance

import (
	"flag"
	"math/rand/v2"
	"net/http"
	"slices"
	"testing"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/mapping/rule"
)

// A node compiles at most 150 scripts in five minutes, so for more, change the seed and wait.
var mappingTemplates = flag.Int("mapping-templates", 20, "how many random templates are tried by signing in")

var templateTags = []string{
	"a_", "{{username}}", "{{dn}}", "{{realm.name}}", "{{nothing}}", "{{p}}", "{{! note }}", "{{ username }}",
	"{{groups}}", "{{groups.0}}", "{{#join}}groups{{/join}}", "{{^groups}}none{{/groups}}",
	"{{#groups}}<{{.}}{{username}}>{{/groups}}", "{{#toJson}}username{{/toJson}}",
	"{{metadata.jwt_claim_x}}", "{{{metadata.jwt_claim_x}}}", "{{#url}}{{metadata.jwt_claim_x}}{{/url}}",
	"{{#metadata.jwt_claim_x}}[{{.}}]{{/metadata.jwt_claim_x}}", "{{^metadata.jwt_claim_x}}no{{/metadata.jwt_claim_x}}",
	"{{#join delimiter='|'}}metadata.jwt_claim_x{{/join delimiter='|'}}", "{{#toJson}}metadata.jwt_claim_x{{/toJson}}",
}

func (g mappingGenerator) template() mapping.Template {
	tag := func() string { return g.spell(spellings{valid: templateTags}) }
	name := tag() + tag()
	source, givesJSON := name, g.IntN(2) == 0
	if givesJSON {
		source = g.spell(spellings{valid: []string{
			tag(), `"` + name + `"`, `["` + name + `",null,"b"] x`, `[{{#groups}}"` + tag() + `_{{.}}",{{/groups}}null]`,
			`[{{#groups}}"{{.}}",{{/groups}}]`, "{{#toJson}}groups{{/toJson}}", "{{#toJson}}metadata.jwt_claim_x{{/toJson}}",
			"[\n{{#groups}}\n\"{{.}}\",\n{{/groups}}\n\"c\"]\n",
		}})
	}
	script := `{"source":` + jsontree.NewString(source).String() + `,"params":{"p":"P","username":"lost"}}`
	return mapping.Template{Script: script, GivesJSON: givesJSON}
}

var templateClaims = []string{
	`{"groups":["hr"],"dn":"CN=Ann, DC=x","x":"a b/é\"<~*\\"}`, `{"groups":["ops","d\"ev","hr"],"x":["q","p"]}`,
	`{"groups":[],"x":7}`, `{"x":false}`, `{"groups":["hr"],"x":""}`, `{"x":"false"}`, `{"groups":["hr"]}`, `{"x":[]}`,
}

// Only a user of this test's own matches, since a template that fails locks out whoever does.
func TestTemplatesGiveWhatTheServerGives(t *testing.T) {
	n := connect(t)
	const path = "/_security/role_mapping/§template"
	n.deleteLater(path, "")
	m, _ := mapping.ParseText(n.expand(`{"rules":{"field":{"username":"§ann"}}}`))
	g, certain := mappingGenerator{rand.New(rand.NewPCG(*mappingSeed, 1))}, 0
	for range *mappingTemplates {
		m.Templates = []mapping.Template{g.template()}
		refusals, _ := lint.Mapping(m)
		if got := n.client.send(http.MethodPut, path, m.Text()); got.status != http.StatusOK {
			t.Errorf("%s is refused: %.300s", m.Text(), got.body)
			continue
		}
		for _, claims := range templateClaims {
			person := personWith(t, n.expand("§ann"), claims)
			token := decode[object](t, claims)
			token["sub"] = person.Username
			given, status := n.signInByToken(token)
			given, isSignedIn := lists.SortedSet(given), status == http.StatusOK
			want, isCertain := m.RolesFor(person)
			if isCertain {
				certain++
			}
			isForeseen := !slices.ContainsFunc(given, func(role string) bool { return !m.CouldGive(role) })
			if isCertain && !slices.Equal(given, want) || !isForeseen || len(refusals) > 0 && isSignedIn {
				t.Errorf("%+v for %s\nnode: %q, signed in: %t\nprovider: %q, foreseen: %t, refusals: %v",
					m.Templates[0], claims, given, isSignedIn, want, isForeseen, refusals)
			}
		}
	}
	all := *mappingTemplates * len(templateClaims)
	t.Logf("%d of %d sign-ins were foretold with certainty", certain, all)
	if certain < all/2 {
		t.Error("that is too few")
	}
}

func personWith(t *testing.T, username, claims string) rule.Person {
	t.Helper()
	tree, err := jsontree.Parse(claims)
	if err != nil {
		t.Fatal(err)
	}
	return rule.Person{
		Username: username, Realm: "sso", DN: tree.Get("dn").Text,
		Groups:   decode[struct{ Groups []string }](t, claims).Groups,
		Metadata: jsontree.NewObject(jsontree.Member{Key: "jwt_claim_x", Value: tree.Get("x")}),
	}
}
