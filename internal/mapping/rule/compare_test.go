package rule

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line can still choose another
	_ = flag.Set("rapid.checks", "1000")
	m.Run()
}

func TestBeyondNamesTheNewcomers(t *testing.T) {
	const tooComplex = "/[ab]*a[ab]{14}/"
	ten := numbered(10, group("g%d"))
	tests := []struct{ before, after, want string }{
		{either(ten...), either(append(ten, group("finance"))...), "group finance"},
		{all(realm("sso"), group("a", "b")), all(realm("sso"), group("a", "b", "c")), "group c in realm sso"},
		{all(realm("sso"), group("hr")), group("hr"), "group hr, except realm sso"},
		{all(group("hr"), not(user("ann", "bob"))), all(group("hr"), not(user("bob"))), "user ann in group hr"},
		{all(not(user("bob"))), all(), "user bob"},
		{group("hr"), all(), "everybody"},
		{either(), group("a", "b"), "group a; group b"},
		{group("hr"), group("HR"), ""},
		{user("ann"), user("Ann"), "user Ann"},
		{group("dev*"), group("Dev-Ops", "dev-*"), ""},
		{group("Dev*"), group("Dev-Ops"), "group Dev-Ops"},
		{group("dev-*"), group("dev*"), "group dev*"},
		{group("a", "b"), group("/a|b/"), ""},
		{user("/a./", "/a..+/"), user("a?*"), ""},
		{dn("CN=Admins, OU=Groups"), dn("cn=admins,ou=groups"), ""},
		{dn("*,OU=People,DC=x"), dn("cn=Ann, ou=people, dc=x"), ""},
		{dn("cn=é*"), dn("cn=é,dc=x"), "DN cn=é,dc=x"}, // as cn=\c3\a9,dc=x
		{dn("*,dc=x"), dn("*,ou=people,dc=x"), ""},
		{dn("*,ou=people,dc=x"), dn("*,dc=x"), "DN *,dc=x"},
		{dn("/.*,dc=X/"), dn("*,dc=X"), "maybe DN *,dc=X"},
		{dn("cn=a+uid=1"), dn("uid=1+cn=a"), "maybe DN uid=1+cn=a"},
		{all(not(user("bob"))), user("ann"), ""},
		{all(not(group("b"))), group("a"), "group a"},
		{user("a*b", "ab*"), all(user("a*"), user("*b")), ""},
		{group("a*b"), all(group("a*"), group("*b")), "group a* and group *b"},
		{all(not(field("metadata.x", "null"))), field("metadata.x", "1"), "people whose metadata.x is 1"},
		{either(), either(field("groups", "null"), texts("group", "a"), field("username", "7")), ""},
		{either(), field("group", "null"), "people whose group is unset"},
		{user(tooComplex), user("abbbbbbbbbbbbbb"), "maybe user abbbbbbbbbbbbbb"},
		{user(tooComplex, "x"), user(tooComplex), ""},
		{either(all(group("a"), realm("x")), all(group("a"), not(realm("x")))), group("a"), ""},
	}
	for _, test := range tests {
		before, after := parse(t, test.before), parse(t, test.after)
		var got []string
		for _, newcomers := range Beyond(after, before) {
			got = append(got, map[bool]string{false: "maybe "}[newcomers.IsCertain]+newcomers.People.String())
		}
		if strings.Join(got, "; ") != test.want || Follows(after, before) != (test.want == "") {
			t.Errorf("from %s to %s: got %q, want %q", test.before, test.after, got, test.want)
		}
	}
}

func TestBeyondFailsClosedWhenItsBudgetIsSpent(t *testing.T) {
	// Nine people cannot each have one of eight seats to themselves, but it takes long to try.
	const seats = 8
	var demands []string
	for person := range seats + 1 {
		demands = append(demands, group(numbered(seats, fmt.Sprint(person, "-%d"))...))
		for other := range person {
			demands = append(demands, not(either(numbered(seats, all(group(fmt.Sprint(person, "-%[1]d")), group(fmt.Sprint(other, "-%[1]d"))))...)))
		}
	}
	if got := Beyond(parse(t, all(demands...)), Rule{}); len(got) != 1 || got[0].IsCertain {
		t.Errorf("got %v", got)
	}
}

// drawTightening gives a rule, and the same with more conditions in its alls and fewer in its anys.
func drawTightening(t *rapid.T, depth int) (loose, tight string) {
	kind := rapid.IntRange(0, min(depth, 1)*3).Draw(t, "kind")
	value := rapid.SampledFrom([]string{"a", "A", "a*", "**", "*,", "a+b=c", "😀*", "/(/", "ı"})
	if kind == 0 {
		name := rapid.SampledFrom([]string{"groups", "dn", "username", "x"}).Draw(t, "field")
		values := rapid.SliceOfN(value, 1, 3).Draw(t, "values")
		return texts(name, values...), texts(name, values[:rapid.IntRange(1, len(values)).Draw(t, "kept")]...)
	}
	var looser, tighter []string
	for range rapid.IntRange(0, 3).Draw(t, "parts") {
		loose, tight := drawTightening(t, depth-1)
		if kind == 3 {
			loose, tight = not(tight), not(loose)
		}
		inBoth := rapid.Bool().Draw(t, "in both")
		if inBoth || kind == 1 {
			looser = append(looser, loose)
		}
		if inBoth || kind != 1 {
			tighter = append(tighter, tight)
		}
	}
	if kind == 1 {
		return either(looser...), either(tighter...)
	}
	return all(looser...), all(tighter...)
}

func TestTighteningIsSeenWithoutASearch(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		loose, tight := drawTightening(r, 5)
		if !(implications{}).implies(parse(t, tight).condition(), parse(t, loose).condition()) {
			r.Fatalf("from %s to %s", loose, tight)
		}
	})
}

func drawRule(t *rapid.T, depth int) string {
	if depth == 0 || rapid.IntRange(0, 2).Draw(t, "is a field") == 0 {
		return rapid.SampledFrom([]string{
			group("a"), group("b"), group("a*"), user("a"), user("a*"), user("a", "b"), dn("cn=a"), field("dn", "null"),
		}).Draw(t, "field")
	}
	var parts []string
	isAll := rapid.Bool().Draw(t, "is an all")
	for range rapid.IntRange(0, 3).Draw(t, "parts") {
		part := drawRule(t, depth-1)
		if isAll && rapid.Bool().Draw(t, "is excepted") {
			part = not(part)
		}
		parts = append(parts, part)
	}
	if isAll {
		return all(parts...)
	}
	return either(parts...)
}

// These are all the people whom the rules of drawRule can tell apart, so the answers must be exact.
func TestBeyondAgreesWithTryingEverybody(t *testing.T) {
	var people []Person
	for _, username := range []string{"a", "ab", "b", "c"} {
		for _, groups := range [][]string{nil, {"a"}, {"ab"}, {"b"}, {"a", "b"}, {"ab", "b"}} {
			for _, dn := range []string{"", "cn=a", "cn=b"} {
				people = append(people, Person{Username: username, Groups: groups, DN: dn})
			}
		}
	}
	rapid.Check(t, func(r *rapid.T) {
		before, after := parse(t, drawRule(r, 3)), parse(t, drawRule(r, 3))
		hasGained := slices.ContainsFunc(people, func(p Person) bool {
			matched, _ := before.Matches(p)
			matches, _ := after.Matches(p)
			return matches && !matched
		})
		got := Beyond(after, before)
		isCertain := every(got, func(n Newcomers) bool { return n.IsCertain })
		if len(got) > 0 != hasGained || !isCertain || Follows(after, before) == hasGained {
			r.Fatalf("from %s to %s: got %v", before.Document(), after.Document(), got)
		}
	})
}

func TestLargeRules(t *testing.T) {
	teams := numbered(1000, all(group("g%d"), realm("sso")))
	before := parse(t, either(teams...))
	if got := Beyond(parse(t, either(numbered(1000, all(group("g%d"), realm("sso"), user("a*")))...)), before); got != nil {
		t.Errorf("tightening each part gives %v", got)
	}
	got := Beyond(parse(t, either(append(teams, group("finance"))...)), before)
	if len(got) != 1 || got[0].People.String() != "group finance" || !got[0].IsCertain {
		t.Errorf("adding a group gives %v", got)
	}
}

func TestPeopleOfManyRulesNeedNotTakeTheFirstChoices(t *testing.T) {
	many := numbered(20, either(group("g%[1]d"), group("leads%[1]d")))
	for want, excepted := range map[bool]string{true: group("g7"), false: group("g7", "leads7")} {
		if got := parse(t, all(append(many, not(excepted))...)).MayMatch(); got != want {
			t.Errorf("except %s: got %v", excepted, got)
		}
	}
}

func BenchmarkFollowsForAllPairs(b *testing.B) {
	documents := append(numbered(800, group("team-%d")), numbered(150, all(group("team-%d"), realm("sso")))...)
	documents = append(append(documents, numbered(47, group("team-%d-*"))...), all(), user("*"), realm("sso"))
	for b.Loop() {
		var rules []Rule
		for _, document := range documents {
			rules = append(rules, parse(b, document))
		}
		index := NewIndex(rules)
		for _, one := range rules {
			index.Following(one)
		}
	}
}
