package plan

import (
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/role"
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
	got := effects.holdersOf(RoleChanges{{Name: "counted"}, {Name: "cut"}, {Name: "few"}, {Name: "unused"}})
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestImpact(t *testing.T) {
	held := Impact{Holders: map[string]Holders{"a": {Users: []string{"u"}, Mappings: []string{"m"}}}}
	signedIn := Impact{Caller: "u", CallerRoles: []string{"a"}}
	knowsOnlyAll := Impact{Server: lint.Server{Privileges: role.Privileges{Cluster: []string{"all"}}}}
	broken := roleSet{Items: roleBodies{"a": body(`{"applications":[{"application":"app","privileges":["read"],"resources":["/(/"]}]}`)}}
	tests := []struct {
		name     string
		proposal roleProposal
		impact   Impact
		want     []string
	}{
		{
			name:     "deleting a role in use",
			proposal: update(set("a b"), set("")),
			impact:   held,
			want:     []string{`warning: Deleting 1 role still in use … "a": user "u", role mapping "m"`},
		},
		{
			name:     "widening a role in use",
			proposal: update(set("a"), set("a=all")),
			impact:   held,
			want:     []string{`warning: Widening 1 role in use … "a": user "u"`},
		},
		{
			name:     "creating a role whose name is held",
			proposal: create(set("a")),
			impact:   held,
			want:     []string{"warning: Widening 1 role in use"},
		},
		{
			name:     "narrowing a role in use",
			proposal: update(set("a=all"), set("a")),
			impact:   held,
		},
		{
			name:     "releasing a role in use",
			proposal: update(set("a"), set("", neverDelete("a"))),
			impact:   held,
		},
		{
			name:     "changing the caller's role",
			proposal: update(set("a=all"), set("a")),
			impact:   signedIn,
			want:     []string{`warning: This run changes a role that it signs in with … User "u" holds "a"`},
		},
		{
			name:     "leaving the caller's role alone",
			proposal: update(set("a"), set("a b")),
			impact:   signedIn,
		},
		{
			name:     "a privilege that the server lacks",
			proposal: create(set("a=monitor")),
			impact:   knowsOnlyAll,
			want:     []string{"error: The server would refuse this role … monitor"},
		},
		{
			name:     "such a privilege in a role that is not written",
			proposal: update(set("a=monitor"), set("a=monitor")),
			impact:   knowsOnlyAll,
		},
		{
			name:     "writing a role that locks out",
			proposal: create(broken),
			want:     []string{"error: This role would not work"},
		},
		{
			name:     "keeping a role that locks out",
			proposal: update(broken, broken),
			want:     []string{"warning: Role settings that may lock their holders out (1) … as soon as the role is to be written"},
		},
		{
			name:     "skipped checks",
			proposal: create(set("a")),
			impact:   Impact{Skipped: "Users cannot be read."},
			want:     []string{"warning: Some checks were skipped … Users cannot be read."},
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			wantProblems(t, guardImpact(decide(test.proposal, "").Changes, test.impact), test.want...)
		})
	}
}
