package roleset

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/plan"
)

func TestCombinationsAreOfEnabledHoldersOfSeveralRoles(t *testing.T) {
	both := []string{"a", "b"}
	ann := elastic.Holder{Name: "ann", Roles: []string{"b", "a"}}
	held := holders{
		users: map[string]elastic.RoleUsers{
			"a": {Users: []elastic.Holder{ann, {Name: "left", Roles: both, IsDisabled: true}, {Name: "one", Roles: []string{"a", "a"}}}},
			"b": {Users: []elastic.Holder{ann}},
		},
		mappings: elastic.Mappings{
			"sso":    storedMapping(t, `"enabled":true,"roles":["a","b"],"rules":{"field":{"groups":"sso"}}`),
			"others": storedMapping(t, `"enabled":true,"roles":["x","y"],"rules":{"field":{"groups":["others","few"]}}`),
			"few":    storedMapping(t, `"enabled":true,"roles":["a"],"rules":{"field":{"groups":"few"}}`),
			"off":    storedMapping(t, `"enabled":false,"roles":["a","z"],"rules":{"all":[]}`),
		},
	}
	want := []plan.Combination{
		{Holder: `user "ann"`, Roles: both},
		{Holder: `role mapping "few" (whose people also match "others")`, Roles: []string{"a", "x", "y"}},
		{Holder: `role mapping "sso"`, Roles: both},
	}
	if diff := cmp.Diff(want, held.combinations(both)); diff != "" {
		t.Error(diff)
	}
}

func storedMapping(t *testing.T, members string) item.Stored[mapping.Mapping] {
	t.Helper()
	body, problems := mapping.ParseText("{" + members + "}")
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	return item.Stored[mapping.Mapping]{Body: body}
}
