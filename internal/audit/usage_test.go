package audit_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"terraform-provider-esroles/internal/audit"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/testing/sketch"
)

func TestUsageOf(t *testing.T) {
	type (
		users    = map[string]elastic.User
		mappings = map[string]mapping.Mapping
		named    = map[string][]string
	)
	const staff = `{"field":{"groups":"staff"}}`
	a, teamB, both := []string{"a"}, []string{"team_b"}, []string{"a", "team_b"}
	byTeam := sketch.MappingBody(`{"role_templates":[{"template":{"source":"team_{{username}}"}}],"rules":` + staff + `}`)

	for name, test := range map[string]struct {
		users    users
		mappings mappings
		want     audit.Usage
	}{
		"nobody": {want: audit.Usage{Unused: both}},
		"a user": {users: users{"ann": {Roles: a}}, want: audit.Usage{Users: named{"ann": a}, Unused: teamB}},
		"a name without a role": {
			users: users{"ann": {Roles: []string{"gone", "superuser"}}},
			want:  audit.Usage{Users: named{"ann": {"gone", "superuser"}}, Unused: both, Missing: []string{"gone"}},
		},
		"disabled and built-in holders": {
			users:    users{"ann": {Roles: a, IsDisabled: true}, "elastic": {Roles: []string{"superuser"}, IsBuiltIn: true}},
			mappings: mappings{"m": sketch.MappingBody(`{"enabled":false,"roles":["a"],"rules":` + staff + `}`)},
			want:     audit.Usage{Unused: both},
		},
		"anonymous access": {
			users: users{"_anonymous": {Roles: a, IsBuiltIn: true, IsAnonymous: true}}, want: audit.Usage{Unused: teamB},
		},
		"a user and a mapping of one name": {
			users: users{"x": {Roles: a}}, mappings: mappings{"x": sketch.Mapping("team_b", staff)},
			want: audit.Usage{Users: named{"x": a}, Mappings: named{"x": teamB}},
		},
		"mappings of the same people": {
			mappings: mappings{"m": sketch.Mapping("a", staff), "n": sketch.Mapping("team_b", staff)},
			want:     audit.Usage{Mappings: named{"m": a, "n": teamB}},
		},
		"a template": {
			mappings: mappings{"t": byTeam},
			want:     audit.Usage{TemplatedMappings: []string{"t"}, Unused: both, MaybeTemplated: teamB},
		},
	} {
		t.Run(name, func(t *testing.T) {
			roles := sketch.Roles("a team_b")
			roles["superuser"] = sketch.Body(`{"metadata":{"_reserved":true}}`)
			e := estate.Estate{Roles: sketch.Listing(roles), Users: test.users, Mappings: sketch.Listing(test.mappings)}
			if diff := cmp.Diff(test.want, audit.UsageOf(e), cmpopts.EquateEmpty()); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}
