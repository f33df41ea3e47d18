package lint

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
)

// sketchedRole reads entries such as "a*,b read query -ssn @eu", joined by semicolons.
func sketchedRole(sketch string) (r role.Role) {
	for entry := range strings.SplitSeq(sketch, ";") {
		words := strings.Fields(entry)
		e := role.IndexEntry{Names: strings.Split(words[0], ","), Privileges: words[1:2]}
		for _, word := range words[2:] {
			switch {
			case word == "query":
				e.Query = `{"term":{"team":"a"}}`
			case word == "match_all":
				e.Query = `{"match_all":{}}`
			case word == "restricted":
				e.AllowRestrictedIndices = true
			case word[0] == '+':
				e.FieldSecurity = &role.FieldSecurity{Grant: []string{word[1:]}}
			case word[0] == '-':
				e.FieldSecurity = &role.FieldSecurity{Grant: []string{"*"}, Except: strings.Split(word[1:], ",")}
			case word[0] == '@':
				e.Clusters = strings.Split(word[1:], ",")
			}
		}
		if e.Clusters == nil {
			r.Indices = append(r.Indices, e)
		} else {
			r.RemoteIndices = append(r.RemoteIndices, e)
		}
	}
	return r
}

func TestCancellationsEndWithTheirRemedy(t *testing.T) {
	for _, test := range []struct{ sketch, want, remedied string }{
		{"a,b read query; b,a write", "indices[0].query: it has no effect: the server pools", "a,b read query; b,a write query"},
		{"a write; a all +name", "indices[1].field_security: it has no effect: the server pools", "a write +name; a all +name"},
		{"a read query; a read match_all", "and indices[1] lifts it", "a read query; a read query"},
		{"hr-* read query; * read", "indices[1] lets holders read", "hr-* read query; * read query"},
		{"/hr-[0-9]+/ read +name; hr* all +*", "indices[1] lets holders read", "/hr-[0-9]+/ read +name; it* all +*"},
		{"a,b read query; a* read; b* read", "indices[2] lets holders read", "a,b read query; a* read; b* read query"},
		{"a read query +name; * read +name", "indices[0].query: it has no effect", "a read query +name; * read query +name"},
		{"hr-* read query; *-eu read +name", "indices[1] only fields", "hr-* read query +name; *-eu read query +name"},
		{"* read query; hr read +name", `such as "hr"`, "* read query +name; hr read query +name"},
		{"a read -ssn,pay; * read -pay", `except[0]: "ssn" stays visible`, "a read -ssn,pay; * read -pay,ssn"},
		{"a read query @eu,us; a* read @*", "remote_indices[0].query: it has no", "a read query @eu,us; a* read query @*"},
		{"a read query @*; a write @eu", "remote_indices[1] lifts it", "a read query @*; a write query @eu"},
		{"a read query @eu,us; a* read +name @us,cn", "only fields", "a read query +name @eu,us; a* read query +name @us,cn"},
	} {
		if got := cancelledLimits(Draft{Role: sketchedRole(test.sketch)}); len(got) != 1 || !strings.Contains(got[0].Error(), test.want) {
			t.Errorf("%s\n got %v\nwant %s", test.sketch, got, test.want)
		}
		if got := cancelledLimits(Draft{Role: sketchedRole(test.remedied)}); len(got) > 0 {
			t.Errorf("%s: %v", test.remedied, got)
		}
	}
}

func TestRestrictionsThatHoldAreNotCancellations(t *testing.T) {
	for _, sketch := range []string{
		"logs-* read query; logs-public read",
		"a,b read query; a read",
		"* read -ssn; hr read +ssn",
		"a read query; a* write",
		"a read query; a write restricted",
		"a write query; a delete",
		"a read match_all +*; a read",
		"a read +name; a read +title",
		"a*x read query; a*y read +name",
		".a read query restricted; * read",
		"a read query; a read @*",
		"a read query @eu; a write @us",
		"a read query @*; a read @eu",
		"a read query @eu,us; * read @eu",
	} {
		if got := cancelledLimits(Draft{Role: sketchedRole(sketch)}); len(got) > 0 {
			t.Errorf("%s: %v", sketch, got)
		}
	}
}

func TestUnknownEntriesCancelNothing(t *testing.T) {
	r := sketchedRole("a read query; a write; b read")
	indices := diag.At("indices")
	for _, test := range []struct {
		unknown diag.Path
		want    int
	}{
		{indices.Index(1).Key("query"), 0},
		{indices.Index(0).Key("names").Index(1), 0},
		{indices.Index(2).Key("query"), 1},
	} {
		if got := cancelledLimits(Draft{Role: r, Unknown: []diag.Path{test.unknown}}); len(got) != test.want {
			t.Errorf("with %s unknown: %v", test.unknown, got)
		}
	}
}

func BenchmarkCancellations(b *testing.B) {
	many := []string{"* write"}
	for i := range 1000 {
		many = append(many, fmt.Sprintf("team-%d-* read query", i))
	}
	for name, sketch := range map[string]string{
		"unrestricted": "a* read; b* write", "apart": "a* read query; b* read",
		"overlapping": "a* read query; ab read", "1000 entries": strings.Join(many, ";"),
	} {
		r := sketchedRole(sketch)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				cancelledLimits(Draft{Role: r})
			}
		})
	}
}
