package simulator_test

import (
	"strconv"
	"strings"
	"testing"
)

func withPattern(pattern string) string {
	return `{"indices":[{"names":[` + strconv.Quote(pattern) + `],"privileges":["read"]}]}`
}

func withApplication(name, privilege string) string {
	return `{"applications":[{"application":"` + name + `","privileges":["` + privilege + `"],"resources":["r"]}]}`
}

func withNestedMetadata(depth int) string {
	return `{"metadata":` + strings.Repeat(`{"k":`, depth) + "1" + strings.Repeat("}", depth) + "}"
}

func TestInvalidRoleFailsAlone(t *testing.T) {
	const invalid, parse, storage = "action_request_validation_exception", "parse_exception", "document_parsing_exception"
	tests := []struct{ name, role, wantType, wantReason string }{
		{"bare star", `{"cluster":["*"]}`, invalid, "unknown cluster privilege [*]"},
		{"index privilege", `{"indices":[{"names":"i","privileges":["x"]}]}`, invalid, "unknown index privilege [x]"},
		{"repeated privilege", `{"indices":[{"names":"i","privileges":["read","read"]}]}`, invalid, "duplicate element: read"},
		{"two reasons", `{"cluster":["x"],"metadata":{"_k":1}}`, invalid, ";2: role descriptor metadata keys may not start with [_];"},
		{"long description", `{"description":"` + strings.Repeat("😀", 501) + `"}`, invalid, "less than 1000 characters"},
		{"short application", withApplication("ab", "p"), invalid, "at least 3 characters"},
		{"capital application", withApplication("App", "p"), invalid, "must match the pattern"},
		{"inner wildcard", withApplication("a*p", "p"), invalid, "trailing wildcards"},
		{"spaced application", withApplication("app-a b", "p"), invalid, "whitespace"},
		{"application suffix", withApplication("app-a/b", "p"), invalid, "suffix may not contain"},
		{"application privilege", withApplication("app", "a b"), invalid, "Application privilege names"},
		{"empty alias", `{"remote_indices":[{"names":"i","privileges":["read"],"clusters":[""]}]}`, invalid, "alias cannot be an empty string"},
		{"remote failure store", `{"remote_indices":[{"names":"i","privileges":["read_failure_store"],"clusters":["c"]}]}`, invalid, "failure store"},
		{"unclosed regex", withPattern("/a"), invalid, "invalid regular expression"},
		{"unclosed group", withPattern("/(a/"), invalid, "invalid regular expression"},
		{"unclosed class", withPattern("/[a/"), invalid, "invalid regular expression"},
		{"escaped letter", withPattern(`/\bx/`), invalid, "invalid regular expression"},
		{"selector in a regex", withPattern("/a::data/"), invalid, "selectors [::]"},
		{"selector", withPattern("a::data"), invalid, "selectors [::]"},
		{"comma", withPattern("a,b"), invalid, "commas"},
		{"query not JSON", readEntry(`"query":"{"`), parse, "for indices [i] at index privilege [0]"},
		{"empty query", readEntry(`"query":{}`), parse, "empty clause"},
		{"unknown query", readEntry(`"query":{"nonsense":{}}`), parse, "unknown query [nonsense]"},
		{"two queries", readEntry(`"query":{"match_all":{},"template":{}}`), parse, "malformed query"},
		{"two fields", readEntry(`"query":{"term":{"a":1,"b":2}}`), parse, "exactly one field"},
		{"nested join", readEntry(`"query":{"bool":{"must":[{"constant_score":{"filter":{"has_child":{}}}}]}}`), parse, "has_child"},
		{"terms lookup", readEntry(`"query":{"terms":{"f":{"index":"i"}}}`), parse, "terms lookup"},
		{"indexed shape", readEntry(`"query":{"geo_shape":{"f":{"indexed_shape":{}}}}`), parse, "indexed shapes"},
		{"query outranks privilege", `{"indices":[{"names":"i","privileges":["x"],"query":{}}]}`, parse, "field 'query'"},
		{"deep metadata", withNestedMetadata(21), storage, "maximum depth"},
		{"huge metadata", `{"metadata":{"k":"` + strings.Repeat("x", 33_000) + `"}}`, storage, "immense"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			c := startWith(t)
			got := c.bulkPut(`"bad":` + test.role + `,"good":{}`).bulkResult()
			if got.Errors.Count != 1 {
				t.Fatalf("got %+v, want one error", got)
			}
			wantEqual(t, got.Errors.Details["bad"].Type, test.wantType)
			wantContains(t, got.Errors.Details["bad"].Error(), test.wantReason)

			c.do("PUT", rolesPath+"/bad", test.role).wantFragment(400, test.wantReason)
			c.wantStored("good")
		})
	}
}

func TestOddRolesAreValid(t *testing.T) {
	tests := map[string]string{
		"action patterns":        `{"cluster":["cluster:no/such","indices:admin/template/get"],"indices":[{"names":"i","privileges":["indices:x"]}]}`,
		"newest privileges":      `{"cluster":["monitor_reindex"],"indices":[{"names":"i","privileges":["manage_view"]}]}`,
		"repeat in other case":   `{"indices":[{"names":"i","privileges":["read","READ"]}]}`,
		"nested underscore":      `{"metadata":{"k":{"_k":1}}}`,
		"deepest metadata":       withNestedMetadata(20),
		"longest description":    `{"description":"` + strings.Repeat("é", 1000) + `"}`,
		"any application":        withApplication("*", "*"),
		"short wildcard":         withApplication("a*", "p"),
		"application suffix":     withApplication("kibana-.kibana", "feature_x.all"),
		"kql query":              `{"indices":[{"names":["i"],"privileges":["read"],"query":{"kql":{"query":"a: b"}}}]}`,
		"regex escapes":          withPattern(`/\d\\b"\b"[a-\z]/`),
		"Lucene regex":           withPattern(`/~(a{1,2}|[(\]]|"("|\()<1-9>/`),
		"unchecked template":     readEntry(`"query":{"template":{"source":{"has_child":{}}}}`),
		"field named as a join":  readEntry(`"query":{"term":{"has_child":true}}`),
		"unchecked remote query": `{"remote_indices":[{"names":"i","privileges":["read"],"clusters":["c"],"query":"{"}]}`,
	}
	for name, role := range tests {
		t.Run(name, func(t *testing.T) {
			startWith(t).bulkPut(`"r":`+role).want(200, `{"created":["r"]}`)
		})
	}
}

func TestReservedNameOutranksQueryAndFollowsOtherReasons(t *testing.T) {
	role := `{"metadata":{"_k":1},"indices":[{"names":"i","privileges":["read"],"query":{}}]}`
	got := startWith(t).bulkPut(`"viewer":` + role).bulkResult()
	wantEqual(t, got.Errors.Details["viewer"].Reason, "Validation Failed: "+
		"1: role descriptor metadata keys may not start with [_];2: Role [viewer] is reserved and may not be used.;")
}
