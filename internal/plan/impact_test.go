package plan

import (
	"slices"
	"strings"
	"testing"
)

func TestHoldersAreListedAndCountedForEachRole(t *testing.T) {
	crowd := slices.Repeat([]string{"u"}, 1200)
	effects := Impact{Holders: map[string]Holders{
		"counted": {Users: crowd, Mappings: []string{"m"}}, "cut": {Users: crowd, MayHaveMoreUsers: true},
		"few": {Users: crowd[:1], MayHaveMoreUsers: true}, "not asked about": {Users: crowd},
	}}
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
