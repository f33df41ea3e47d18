package roleset

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-esroles/internal/elastic"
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
		mappings: []elastic.Holder{{Name: "sso", Roles: both}, {Name: "others", Roles: []string{"x", "y"}}},
	}
	want := []plan.Combination{{Holder: `user "ann"`, Roles: both}, {Holder: `role mapping "sso"`, Roles: both}}
	if diff := cmp.Diff(want, held.combinations(both)); diff != "" {
		t.Error(diff)
	}
}
