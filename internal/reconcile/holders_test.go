package reconcile

import (
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/elastic"
)

func TestHoldersAreListedAndCountedForEachRole(t *testing.T) {
	crowd := slices.Repeat([]string{"u"}, 1200)
	effects := impact{
		users: map[string]elastic.RoleUsers{
			"counted": {Names: crowd}, "cut": {Names: crowd, IsPartial: true},
			"few": {Names: crowd[:1], IsPartial: true}, "not asked about": {Names: crowd},
		},
		mappings: []elastic.Holder{{Name: "m", Roles: []string{"counted", "counted"}}},
	}
	named := strings.Repeat(`user "u", `, 20)
	want := []string{
		`"counted": ` + named + `and 1180 more, role mapping "m"`,
		`"cut": ` + named + `and at least 1180 more`,
		`"few": user "u", and perhaps more`,
	}
	got := effects.holdersOf(Changes{{Name: "counted"}, {Name: "cut"}, {Name: "few"}, {Name: "unused"}})
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}
