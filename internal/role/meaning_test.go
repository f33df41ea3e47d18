package role

import (
	"fmt"
	"slices"
	"testing"

	"terraform-provider-esroles/internal/jsontree"
)

func mustParse(t *testing.T, text string) Role {
	t.Helper()
	parsed, problems := ParseText(text)
	if len(problems) > 0 {
		t.Fatalf("%s: %v", text, problems)
	}
	return parsed
}

// withEntry gives a role with one index entry for the index a.
func withEntry(keys string) string { return `{"indices":[{"names":["a"],` + keys + `}]}` }

func withQuery(query string) string { return withEntry(`"privileges":["read"],"query":` + query) }

func TestSame(t *testing.T) {
	const noneFirst, other = `{"names":["a"],"privileges":["none","read"]}`, `{"names":["b"],"privileges":["read"]}`
	tests := []struct {
		a, b string
		same bool
	}{
		{`{}`, `{"cluster":[],"description":"","metadata":{},"indices":null,"type":"role","transient_metadata":{"enabled":true}}`, true},
		{`{}`, `{"global":{"application":{"manage":{"applications":[]}},"role":{},"data_source":[]}}`, true},
		{`{"cluster":["b","A","a"]}`, `{"cluster":["a","B"]}`, true},
		{`{"run_as":["a"]}`, `{"run_as":["A"]}`, false},
		{`{"index":[{"names":"a","privileges":["read"]}]}`, withEntry(`"privileges":["READ"],"allow_restricted_indices":false`), true},
		{withEntry(`"privileges":["read"]`), withEntry(`"privileges":["read"],"field_security":{"grant":[]}`), false},
		{withEntry(`"field_security":{"grant":["*"]}`), withEntry(`"field_security":{"grant":["*"],"except":[]}`), true},
		{`{"applications":[{"privileges":["a"]}]}`, `{"applications":[{"privileges":["A"]}]}`, false},
		{withEntry(`"privileges":["none","read"]`), withEntry(`"privileges":["read","none"]`), false},
		{withEntry(`"privileges":["all","none","read"]`), withEntry(`"privileges":["read","all","none"]`), true},
		{`{"indices":[` + noneFirst + `]}`, `{"indices":[` + noneFirst + `,` + noneFirst + `]}`, false},
		{`{"indices":[` + noneFirst + `,` + other + `]}`, `{"indices":[` + other + `,` + other + `,{"names":["a"],"privileges":["read","none"]}]}`, true},
		{withQuery(`{"range":{"f":{"lt":2,"gt":1}}}`), withQuery(`"{\"range\": {\"f\": {\"gt\": 1, \"lt\": 2}}}"`), true},
		{withQuery(`{"terms":{"f":[1,2]}}`), withQuery(`{"terms":{"f":[2,1]}}`), false},
		{withQuery(`{"term":{"f":1}}`), withQuery(`{"term":{"f":1.0}}`), false},
		{withQuery(`{"template":{},"a":1}`), withQuery(`{"a":1,"template":{}}`), false},
		{`{"metadata":{"a":1.10,"b":1e3,"c":-0.0}}`, `{"metadata":{"c":0,"b":1000,"a":1.1}}`, true},
		{`{"metadata":{"a":9007199254740993}}`, `{"metadata":{"a":9007199254740992}}`, false},
		{`{"metadata":{"a":null}}`, `{}`, false},
		{`{"metadata":{"a":[1,2]}}`, `{"metadata":{"a":[2,1]}}`, false},
		{`{"metadata":{"a":"1"}}`, `{"metadata":{"a":1}}`, false},
		{`{"global":{"role":{"manage":{"indices":[{"names":["b","a"],"privileges":["READ","all"]}]}}}}`,
			`{"global":{"role":{"manage":{"indices":[{"privileges":["all","read"],"names":["a","b","a"]}]}}}}`, true},
		{`{"global":{"profile":{"write":{"applications":["a"]}}}}`, `{"global":{"profile":{"write":{"applications":["A"]}}}}`, false},
	}
	for _, test := range tests {
		a, b := mustParse(t, test.a), mustParse(t, test.b)
		if a.Same(b) != test.same || (len(a.Differences(b)) == 0) != test.same {
			t.Errorf("Same(%s, %s) should be %v; differences: %v", test.a, test.b, test.same, a.Differences(b))
		}
		for _, r := range []Role{a, b} {
			if sent := r.Document().String(); !r.Same(mustParse(t, sent)) {
				t.Errorf("%+v changed its meaning when written as %s", r, sent)
			}
		}
	}
}

func TestEachKeyDiffersFromItsAbsence(t *testing.T) {
	full := mustParse(t, `{"description":"a","cluster":["all"],"run_as":["a"],"metadata":{"a":1},"global":{"a":{"b":1}},
		"indices":[{"names":["a"]}],"remote_indices":[{"clusters":["a"]}],
		"applications":[{"application":"a"}],"remote_cluster":[{"clusters":["a"]}]}`)
	for _, got := range [][]string{DifferingKeys(full, Role{}), DifferingKeys(Role{}, full)} {
		if !slices.Equal(got, roleKeys) {
			t.Errorf("got %q, want %q", got, roleKeys)
		}
	}
}

func TestMergeKeepsRemoved(t *testing.T) {
	tests := []struct {
		stored, next string
		keeps        bool
	}{
		{`{"cluster":["all"]}`, `{}`, false},
		{`{"metadata":{"a":1}}`, `{"metadata":{"a":null,"b":1}}`, false},
		{`{"metadata":{"a":{"b":1}}}`, `{"metadata":{"a":[]}}`, false},
		{`{"metadata":{"a":null}}`, `{}`, true},
		{`{"metadata":{"a":{"b":1}}}`, `{"metadata":{"a":{}}}`, true},
		{`{"global":{"profile":{"write":{"applications":["a"]}}}}`, `{"global":{"profile":{"write":{"applications":[]}}}}`, true},
	}
	for _, test := range tests {
		if got := MergeKeepsRemoved(mustParse(t, test.stored), mustParse(t, test.next)); got != test.keeps {
			t.Errorf("MergeKeepsRemoved(%s, %s) = %v", test.stored, test.next, got)
		}
	}
}

func TestRespell(t *testing.T) {
	tests := []struct{ old, current, want string }{
		{`{"run_as":null,"cluster":["B","a"]}`, `{"cluster":["c","a","b"]}`, `{"run_as":null,"cluster":["B","a","c"]}`},
		{`{"index":[{"names":"a","privileges":["read"]}]}`, withEntry(`"privileges":["all"]`), `{"index":[{"names":"a","privileges":["all"]}]}`},
		{withQuery(`{"terms":{"f":[1,2]}}`), withQuery(`"{\"terms\": {\"f\": [2,1]}}"`), withQuery(`{"terms":{"f":[2,1]}}`)},
		{
			`{"indices":[{"names":["a"],"privileges":["read"]},{"names":["b"],"privileges":["read"]}]}`,
			`{"indices":[{"names":["b"],"privileges":["all"]},{"names":["a"],"privileges":["write"]}]}`,
			`{"indices":[{"names":["a"],"privileges":["write"]},{"names":["b"],"privileges":["all"]}]}`,
		},
		{withEntry(`"privileges":["none","read"]`), withEntry(`"privileges":["read","none"]`), withEntry(`"privileges":["read","none"]`)},
	}
	for _, test := range tests {
		old, _ := jsontree.Parse(test.old)
		if got := Respell(old, mustParse(t, test.current)).String(); got != test.want {
			t.Errorf("Respell(%s, %s)\n got %s\nwant %s", test.old, test.current, got, test.want)
		}
	}
}

func TestRepeatedGlobalPrivilegeIsSentOnce(t *testing.T) {
	written := managing(`"names":["a"],"privileges":["read","READ","read"]`)
	r := mustParse(t, written)
	sent := r.Text()
	if sent != managing(`"names":["a"],"privileges":["read","READ"]`) || !r.Same(mustParse(t, sent)) {
		t.Errorf("sent %s", sent)
	}
	if shown := r.Document().String(); shown != written {
		t.Errorf("the document became %s", shown)
	}
}

func managing(grant string) string {
	return `{"global":{"role":{"manage":{"indices":[{` + grant + `}]}}}}`
}

// BenchmarkRewrittenRole compares two large roles that have no entry in common.
func BenchmarkRewrittenRole(b *testing.B) {
	for _, size := range []int{1000, 3000} {
		var before, after Role
		for i := range size {
			names := []string{fmt.Sprintf("logs-%d-*", i)}
			before.Indices = append(before.Indices, IndexEntry{Names: names, Privileges: []string{"read"}})
			after.Indices = append(after.Indices, IndexEntry{Names: names, Privileges: []string{"write"}})
		}
		measure := func(name string, work func()) {
			b.Run(fmt.Sprintf("%s/%d", name, size), func(b *testing.B) {
				for b.Loop() {
					work()
				}
			})
		}
		measure("Same", func() { before.Same(after) })
		measure("Differences", func() { before.Differences(after) })
		measure("Respell", func() { Respell(before.Document(), after) })
	}
}

func TestKeyOrderCountsOnlyWithinOneEndOfARange(t *testing.T) {
	for _, test := range []struct {
		a, b   string
		isSame bool
	}{
		{`{"range":{"n":{"gte":1,"gt":5}}}`, `{"range":{"n":{"gt":5,"gte":1}}}`, false},
		{`{"bool":{"filter":[{"range":{"n":{"lt":1,"to":5}}}]}}`, `{"bool":{"filter":[{"range":{"n":{"to":5,"lt":1}}}]}}`, false},
		{`{"range":{"n":{"lt":9,"gte":1,"gt":5}}}`, `{"range":{"n":{"gte":1,"lt":9,"gt":5}}}`, true},
		{`{"script":{"params":{"gte":1,"gt":5}}}`, `{"script":{"params":{"gt":5,"gte":1}}}`, true},
	} {
		with := func(query string) Role { return Role{Indices: []IndexEntry{{Query: query}}} }
		if with(test.a).Same(with(test.b)) != test.isSame {
			t.Errorf("%s and %s: want %v", test.a, test.b, test.isSame)
		}
	}
}
