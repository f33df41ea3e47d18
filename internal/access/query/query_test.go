package query_test

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/access/query"
	"terraform-provider-esroles/internal/work"
)

const (
	a, b, c   = `{"term":{"tenant":"a"}}`, `{"term":{"tenant":"b"}}`, `{"term":{"tenant":"c"}}`
	published = `{"term":{"status":"published"}}`
	none      = `{"match_none":{}}`
)

func boolOf(body string) string { return `{"bool":{` + body + `}}` }

func age(body string) string { return `{"range":{"age":{` + body + `}}}` }

func some(setting string, clauses ...string) string {
	return boolOf(`"minimum_should_match":` + setting + `,"should":[` + strings.Join(clauses, ",") + `]`)
}

func numbered(format string, from, to int) (texts []string) {
	for i := from; i < to; i++ {
		texts = append(texts, fmt.Sprintf(format, i))
	}
	return texts
}

func tenants(from, to int) string {
	return `{"terms":{"tenant":[` + strings.Join(numbered(`"t%d"`, from, to), ",") + `]}}`
}

func parse(texts ...string) (queries []query.Query) {
	for _, text := range texts {
		queries = append(queries, query.Parse(text))
	}
	return queries
}

func TestGains(t *testing.T) {
	forty := numbered(`{"term":{"f%d":1}}`, 0, 40)
	for _, test := range []struct{ candidate, limit, want string }{ // "?" marks a gain that is not certain
		{b, a, `tenant is "b"`},
		{"", a, `tenant is not "a"`},
		{a, "", ``},
		{"", none, `anything matches`},
		{tenants(0, 101), tenants(0, 1), `tenant is "t1", "t2" or 98 more`},
		{a, boolOf(`"filter":[` + a + `,` + published + `]`), `tenant is "a" and status is not "published"`},
		{boolOf(`"filter":` + published + `,"should":` + a), a, `status is "published" and tenant is not "a"`},
		{some("0", a, b), `{"terms":{"tenant":["b","a"],"boost":2}}`, ``},
		{some("19", forty...), some("18", forty...), ``},
		{some("5", forty[:5]...), none, `f0 is 1 and f1 is 1 and f2 is 1 and 2 more conditions hold`},
		{some("1", forty...), none, `f0 is 1; f1 is 1; f2 is 1; f3 is 1; further conditions hold`},
		{boolOf(`"must_not":` + a), boolOf(`"must_not":[` + a + `,` + b + `]`), `tenant is "b"`},
		{a, boolOf(`"must_not":` + b), `tenant is "a" and tenant is "b"`},
		{`{"constant_score":{"filter":` + a + `,"_name":"n"}}`, `{"term":{"tenant":{"term":"a"}}}`, ``},
		{a, `{"term":{"tenant":{"value":"a","case_insensitive":true}}}`, ``},
		{
			`{"term":{"tenant":{"value":"a","case_insensitive":true}}}`, a,
			`tenant is "a" in any case and tenant is not "a"?`,
		},
		{`{"term":{"tenant":{"value":"a","new":1}}}`, a, `a term query on tenant matches and tenant is not "a"?`},
		{`{"terms":{"boost":[1]}}`, none, `boost is 1`},
		{`{"term":{"n":1}}`, `{"term":{"n":"1"}}`, `n is 1?`},
		{`{"ids":{"values":["1","2"]}}`, `{"ids":{"values":["1"]}}`, `_id is "2"`},
		{age(`"gt":1,"gte":18,"lt":65`), age(`"gte":18,"lte":null`), ``},
		{age(`"gte":18,"gt":null`), age(`"gte":18`), `age is in an unbounded range and age is not at least 18?`},
		{age(`"gte":21`), age(`"gte":18`), ``},
		{age(`"gte":18`), age(`"gte":21`), `age is at least 18 and age is not at least 21?`},
		{age(`"gte":1,"format":"y"`), age(`"gte":1`), `age is at least 1 and age is not at least 1?`},
		{
			age(`"gte":1,"lt":2,"relation":"contains"`), age(`"gte":1,"relation":"contains"`),
			`age is both at least 1 and below 2 and age is not at least 1?`,
		},
		{`{"exists":{"field":"owner"}}`, none, `owner exists`},
		{`{"match":{"title":"x"}}`, `{"match":{"title":"y"}}`, `a match query on title matches?`},
		{`{"template":{"source":"x"}}`, `{"template": {"source": "x"}}`, ``},
		{`{"template":{"source":"x"}}`, `{"template":{"source":"y"}}`, `a template matches?`},
		{`{"x":1,"template":{"source":"x"}}`, none, `an unreadable query matches`},
		{`{`, `[`, `an unreadable query matches?`},
	} {
		var got []string
		for _, gain := range query.Gains(parse(test.candidate), parse(test.limit), work.NewBudget(1e5)) {
			got = append(got, gain.Where.String()+map[bool]string{false: "?"}[gain.Certain])
		}
		if got := strings.Join(got, "; "); got != test.want {
			t.Errorf("%s beyond %s:\n got %s\nwant %s", test.candidate, test.limit, got, test.want)
		}
	}
}

func TestMinimumShouldMatch(t *testing.T) {
	for setting, need := range map[string]int{
		`2`: 2, `"-1"`: 4, `"75%"`: 3, `"-25%"`: 4, `"5<50%"`: 5, `"3 < 90%"`: 4, `"1<-1 4<2 9<1"`: 2, `-9`: 1, `null`: 1,
	} {
		for hits := range 6 {
			clauses := strings.Fields(strings.Repeat(`{"match_all":{}} `, hits) + strings.Repeat(none+" ", 5-hits))
			q := query.Parse(some(setting, clauses...))
			if q.MatchesAll() != (hits >= need) || q.MatchesNone() != (hits < need) {
				t.Errorf("%s does not need %d of 5: wrong with %d", setting, need, hits)
			}
		}
	}
}

func TestConstants(t *testing.T) {
	for text, want := range map[string][2]bool{ // all, none
		"":                                 {true, false},
		boolOf(`"minimum_should_match":2`): {true, false},
		boolOf(`"must_not":` + none + `,"minimum_should_match":2`):  {true, false},
		boolOf(`"must_not":` + a + `,"adjust_pure_negative":false`): {false, true},
		boolOf(`"must":` + a + `,"minimum_should_match":1`):         {false, true},
		some("4", a, b, c):      {false, true},
		`{"terms":{"f":[]}}`:    {false, true},
		some(`"many"`, none):    {},
		`{"match_all":{"x":1}}`: {},
		`{}`:                    {},
	} {
		if q := query.Parse(text); [2]bool{q.MatchesAll(), q.MatchesNone()} != want {
			t.Errorf("%s: all and none are not %v", text, want)
		}
	}
}

func TestNoBudgetHidesAGain(t *testing.T) {
	candidate, limit := parse(some("2", a, b, c)), parse(some("3", a, b, c))
	for steps := range 400 {
		gains := query.Gains(candidate, limit, work.NewBudget(steps))
		if len(gains) == 0 || steps == 0 && (!gains[0].TooComplex || gains[0].Certain) {
			t.Fatalf("%d steps: %v", steps, gains)
		}
	}
}

func BenchmarkGains(bench *testing.B) {
	filtered := func(q string) string { return boolOf(`"filter":[` + published + `,` + q + `]`) }
	each := filtered(`{"term":{"tenant":"t%d"}}`)
	narrower := boolOf(`"filter":[` + published + `,{"term":{"tenant":"t%d"}},` + a + `]`)
	for name, sides := range map[string][2][]string{
		"small":     {{b}, {a}},
		"identical": {{tenants(0, 10000)}, {tenants(0, 10000)}},
		"terms":     {{tenants(1, 10001)}, {tenants(0, 10000)}},
		"filtered":  {{filtered(tenants(1, 10001))}, {filtered(tenants(0, 10000))}},
		"excluded":  {{boolOf(`"must_not":` + tenants(1, 10001))}, {boolOf(`"must_not":` + tenants(0, 10000))}},
		"replaced":  {numbered(each, 3000, 6000), numbered(each, 0, 3000)},
		"narrowed":  {numbered(narrower, 0, 3000), numbered(each, 0, 3000)},
	} {
		candidate, limit := parse(sides[0]...), parse(sides[1]...)
		bench.Run(name, func(bench *testing.B) {
			const steps = 1e9
			var budget *work.Budget
			for bench.Loop() {
				budget = work.NewBudget(steps)
				query.Gains(candidate, limit, budget)
			}
			bench.ReportMetric(float64(steps-budget.Left()), "steps")
		})
	}
}

func TestTighterBounds(t *testing.T) {
	for _, test := range []struct {
		candidate, limit string
		isWithin         bool
	}{
		{`"gte":2`, `"gte":1`, true},
		{`"gt":1`, `"gte":1`, true},
		{`"gte":2,"lt":1.5`, `"gte":-1,"lte":7`, true},
		{`"lt":"2024-01-31"`, `"lt":"2024-02-01"`, true},
		{`"gte":1`, `"gt":1`, false},
		{`"lte":2`, `"lte":1`, false},
		{`"gte":10`, `"gte":9`, false},                 // as text
		{`"gte":9`, `"gte":10`, false},                 // as numbers
		{`"gte":16777217`, `"gt":16777216`, false},     // as floats
		{`"gte":30000`, `"gte":2024`, false},           // as milliseconds and a year
		{`"gte":"1.2"`, `"gte":"1.15"`, false},         // as versions
		{`"gt":"2024-01-15"`, `"gt":"2024-01"`, false}, // rounded up
		{`"gte":2,"format":"y"`, `"gte":1,"format":"y"`, false},
		{`"gte":2,"relation":"contains"`, `"gte":1,"relation":"contains"`, false},
	} {
		gains := query.Gains(parse(age(test.candidate)), parse(age(test.limit)), work.NewBudget(1e5))
		if (len(gains) == 0) != test.isWithin {
			t.Errorf("%s beyond %s: %v", test.candidate, test.limit, gains)
		}
	}
}
