// Package sketch writes roles and mappings in a few words, and checks problems, for the tests of the pure packages.
package sketch

import (
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// Roles reads words such as "a b=monitor": a role a that allows nothing, and a role b with a cluster privilege.
// Commas separate privileges, and "app:read" is one of the application app.
func Roles(words string) item.Bodies[role.Role] {
	all := item.Bodies[role.Role]{}
	for word := range strings.FieldsSeq(words) {
		name, privileges, _ := strings.Cut(word, "=")
		var cluster, applications []string
		for privilege := range strings.FieldsFuncSeq(privileges, func(r rune) bool { return r == ',' }) {
			if ofApp, found := strings.CutPrefix(privilege, "app:"); found {
				entry := `{"application":"app","resources":["*"],"privileges":["` + ofApp + `"]}`
				applications = append(applications, entry)
			} else {
				cluster = append(cluster, `"`+privilege+`"`)
			}
		}
		all[name] = Body(`{"cluster":[` + strings.Join(cluster, ",") + `],` +
			`"applications":[` + strings.Join(applications, ",") + `]}`)
	}
	return all
}

func Body(text string) role.Role {
	parsed, problems := role.ParseText(text)
	if len(problems) > 0 {
		panic(problems[0])
	}
	return parsed
}

const (
	TeamA, TeamB      = `"query":{"term":{"team":"a"}}`, `"query":{"term":{"team":"b"}}`
	OnlyName, OnlyPay = `"field_security":{"grant":["name"]}`, `"field_security":{"grant":["pay"]}`
)

// Entry writes an index entry: Entry("a b", "read write", TeamA).
func Entry(names, privileges string, limits ...string) string {
	list := func(words string) string { return `["` + strings.ReplaceAll(words, " ", `","`) + `"]` }
	members := append([]string{`"names":` + list(names), `"privileges":` + list(privileges)}, limits...)
	return "{" + strings.Join(members, ",") + "}"
}

func OfEntries(entries ...string) role.Role {
	return Body(`{"indices":[` + strings.Join(entries, ",") + `]}`)
}

// Mapping gives the roles to whoever matches the rule.
func Mapping(roles, rule string) mapping.Mapping {
	return MappingBody(`{"roles":["` + strings.ReplaceAll(roles, " ", `","`) + `"],"rules":` + rule + `}`)
}

func MappingBody(text string) mapping.Mapping {
	parsed, problems := mapping.ParseText(text)
	if len(problems) > 0 {
		panic(problems[0])
	}
	return parsed
}

// Listing gives the bodies as a server would list them.
func Listing[B item.Body[B]](bodies map[string]B) item.Listing[B] {
	listing := item.Listing[B]{}
	for name, body := range bodies {
		listing[name] = item.Stored[B]{Body: body}
	}
	return listing
}

func Patterns(words string) (list wildcard.List) {
	for word := range strings.FieldsSeq(words) {
		list = append(list, wildcard.Parse(word))
	}
	return list
}

func WantLines(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("\n got %q\nwant %q", got, want)
	}
}

// WantProblems takes each as "error: Summary" or "warning: Summary", and then any parts of its message after " … ".
func WantProblems(t *testing.T, got diag.Problems, want ...string) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("\n got %+v\nwant %q", got, want)
	}
	for i, problem := range got {
		heading, parts := "error: "+problem.Summary, strings.Split(want[i], " … ")
		if problem.IsWarning {
			heading = "warning: " + problem.Summary
		}
		isMissing := func(part string) bool { return !strings.Contains(problem.Message, part) }
		if heading != parts[0] || slices.ContainsFunc(parts[1:], isMissing) {
			t.Errorf("\n got %s: %s\nwant %s", heading, problem.Message, want[i])
		}
	}
}
