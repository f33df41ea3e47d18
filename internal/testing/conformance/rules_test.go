package conformance

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
	realnode "terraform-provider-esroles/internal/testing/node"
)

var (
	ruleRounds = flag.Int("rule-rounds", 1, "how many rounds of edited rules are tried by signing in")
	rulePeople = flag.Int("rule-people", 100, "how many people sign in in each round; half with -short")
	ruleSeed   = flag.Uint64("rule-seed", 1, "the seed of those rules and people")
)

// A round has families of rules, each rule an edit of the one before. All of a family are compared, both ways.
const familiesInRound, rulesInFamily = 25, 4

func TestRulesAgreeWithWhoSignsIn(t *testing.T) {
	nodeVersion(t)
	editor, total := ruleEditor{rand.New(rand.NewPCG(*ruleSeed, 0))}, &ruleTally{}
	people := *rulePeople
	if testing.Short() {
		people /= 2
	}
	for round := range *ruleRounds {
		t.Run(fmt.Sprint(round), func(t *testing.T) {
			n := connect(t)
			var documents []string
			for range familiesInRound {
				draft := editor.newRule(editor.IntN(4))
				for range rulesInFamily {
					documents, draft = append(documents, encode(t, draft)), editor.edit(draft)
				}
			}
			rules := n.mapRules(documents)
			for range people {
				total.signIn(n, editor.claims(), rules)
			}
			for family := range slices.Chunk(rules, rulesInFamily) {
				total.compareAll(t, family)
			}
		})
	}
	t.Logf("%+v", *total)
	if total.widenings == 0 || total.widenings == total.pairs {
		t.Error("the pairs were all of one kind")
	}
}

// Every value is tried alone on every name, and compared with every other value.
func TestEachValueOfARuleMatchesAsOnTheServer(t *testing.T) {
	n, total := connect(t), &ruleTally{}
	var documents []string
	for _, value := range ruleNames {
		documents = append(documents, encode(t, draftRule{kind: "groups", values: []any{value}}))
	}
	rules := n.mapRules(documents)
	for _, name := range heldNames {
		total.signIn(n, object{"sub": "ann", "groups": []string{name}}, rules)
	}
	total.compareAll(t, rules)
	t.Logf("%+v", *total)
}

func TestRulesAreRefusedAsByTheServer(t *testing.T) {
	documents := strings.Fields(`{} [] null "x" {"any":{}} {"any":[]} {"all":[]} {"all":null} {"all":[null]} {"all":[[]]}
		{"none":[]} {"any":[],"all":[]} {"except":{"all":[]}} {"any":[{"except":{"all":[]}}]} {"all":[{"except":{"all":[]}}]}
		{"all":[{"except":{"except":{"all":[]}}}]} {"all":[{"except":[]}]} {"field":{}} {"field":[]} {"field":{"":"a"}}
		{"field":{"a":1,"b":2}}`)
	for value := range strings.FieldsSeq(`[] [[]] {} [{}] [null] 1.0 1e3 -0 9223372036854775807 9223372036854775808
		-9223372036854775808 1e19 "" "/" "//" "/a" "/a*" "\\/a*" "*/a" "*/a*" "a*\\" "/(/" "/a)/" "/[b-a]/" "/a{2,1}/" "/\\p/"
		"/<1-/" "/a|/" "/[ab]*a[ab]{5}/" "/[ab]*a[ab]{20}/" "*a?????" "*a????????????????????" "😀*" ["a","/(/"]`) {
		documents = append(documents, `{"field":{"username":`+value+`}}`)
	}
	n := connect(t)
	for _, document := range documents {
		r, problems := rule.Parse(treeOf(t, document), diag.Path{})
		if len(problems) == 0 {
			problems, _ = lint.Rule(r, diag.Path{})
			document = r.Document().String()
		}
		got := n.send(http.MethodPut, mappingPath(0)+"?refresh=false", `{"enabled":false,"roles":["§"],"rules":`+document+`}`)
		if isRefused := got.status != http.StatusOK; isRefused != (len(problems) > 0) {
			t.Errorf("%s has the problems %v, and the server answers %d: %s", document, problems, got.status, got.body)
		}
	}
}

func treeOf(t *testing.T, text string) jsontree.Value {
	t.Helper()
	tree, err := jsontree.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

func mappingPath(i int) string { return fmt.Sprint("/_security/role_mapping/§", i) }

// mappedRule is the rule of a mapping that gives a role of its own.
type mappedRule struct {
	rule.Rule
	role    string
	matched []bool // for each person who has signed in
}

// mapRules also checks that the rules read back with the same keys.
func (n node) mapRules(documents []string) (rules []*mappedRule) {
	// Clean-ups run backwards, so this one refreshes after the others have deleted.
	n.t.Cleanup(func() { n.client.send(http.MethodDelete, mappingPath(len(documents)), "") })
	for i, document := range documents {
		r, problems := rule.Parse(treeOf(n.t, document), diag.Path{})
		if refusals, _ := lint.Rule(r, diag.Path{}); len(problems)+len(refusals) > 0 {
			n.t.Fatalf("%s is refused: %v %v", document, problems, refusals)
		}
		role := n.expand(fmt.Sprint("§", i))
		n.mustSend(http.MethodPut, fmt.Sprint(mappingPath(i), "?refresh=", i == len(documents)-1),
			fmt.Sprintf(`{"enabled":true,"roles":[%q],"rules":%s}`, role, r.Document()))
		rules = append(rules, &mappedRule{Rule: r, role: role})
	}
	stored := treeOf(n.t, n.mustSend(http.MethodGet, "/_security/role_mapping", "").body)
	for _, r := range rules {
		if readBack, _ := rule.Parse(stored.Get(r.role, "rules"), diag.Path{}); readBack.Key() != r.Key() {
			n.t.Errorf("%s reads back as %s", r.Key(), readBack.Key())
		}
	}
	return rules
}

type ruleTally struct {
	matchings, uncertainMatchings                 int
	pairs, widenings, unseenCertain, unseenUnsure int
}

func (total *ruleTally) signIn(n node, claims object, rules []*mappedRule) {
	roles := n.rolesByToken(claims)
	person := rule.Person{Realm: "sso"}
	person.Username, _ = claims["sub"].(string)
	person.DN, _ = claims["dn"].(string)
	person.Groups, _ = claims["groups"].([]string)
	if level, found := claims["level"]; found {
		person.Metadata = treeOf(n.t, encode(n.t, object{"jwt_claim_level": level}))
	}
	for _, r := range rules {
		hasRole := slices.Contains(roles, r.role)
		r.matched = append(r.matched, hasRole)
		total.matchings++
		if matches, isCertain := r.Matches(person); !isCertain {
			total.uncertainMatchings++
		} else if matches != hasRole {
			n.t.Errorf("%s matches %s: got %t, but the server says %t", r.Document(), encode(n.t, claims), matches, hasRole)
		}
	}
}

// rolesByToken is not answered from the realm's cache, which is by token and is emptied by each write of a mapping.
func (n node) rolesByToken(claims object) []string {
	roles, status := n.signInByToken(claims)
	if status != http.StatusOK {
		n.t.Fatalf("signing in with %s: HTTP %d", encode(n.t, claims), status)
	}
	return roles
}

func (n node) signInByToken(claims object) (roles []string, status int) {
	request, err := http.NewRequestWithContext(n.t.Context(), http.MethodGet, n.url+"/_security/_authenticate", nil)
	if err != nil {
		n.t.Fatal(err)
	}
	request.Header.Set("Authorization", "Bearer "+realnode.Token(claims))
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		n.t.Fatal(err)
	}
	defer response.Body.Close()
	var user struct{ Roles []string }
	if err := json.NewDecoder(response.Body).Decode(&user); err != nil {
		n.t.Fatalf("signing in with %s: HTTP %d, %v", encode(n.t, claims), response.StatusCode, err)
	}
	return user.Roles, response.StatusCode
}

func (total *ruleTally) compareAll(t *testing.T, rules []*mappedRule) {
	for _, before := range rules {
		for _, after := range lists.Filter(rules, func(r *mappedRule) bool { return r.Key() != before.Key() }) {
			total.compare(t, before, after)
		}
	}
}

func (total *ruleTally) compare(t *testing.T, before, after *mappedRule) {
	hasGained := false
	for i := range after.matched {
		hasGained = hasGained || after.matched[i] && !before.matched[i]
	}
	newcomers := rule.Beyond(after.Rule, before.Rule)
	total.pairs++
	switch {
	case hasGained:
		total.widenings++
		if len(newcomers) == 0 || rule.Follows(after.Rule, before.Rule) {
			t.Errorf("somebody matches %s and not %s, unseen", after.Document(), before.Document())
		}
	case slices.ContainsFunc(newcomers, func(n rule.Newcomers) bool { return n.IsCertain }):
		total.unseenCertain++
	case len(newcomers) > 0:
		total.unseenUnsure++
	}
}
