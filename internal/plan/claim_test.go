package plan

import (
	"testing"

	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/sketch"
)

func TestClashesAreFoundInEitherOrder(t *testing.T) {
	holder, creator := update(set("a"), set("a")), create(set("a"))
	tests := []struct {
		name  string
		owner roleProposal
		rival roleProposal
		want  []string
	}{
		{
			name:  "other roles",
			owner: holder,
			rival: create(set("b", prune("b*"))),
		},
		{
			name:  "declared twice",
			owner: holder,
			rival: creator,
			want:  []string{`error: Role declared by two sets … "a" … Remove each from one`},
		},
		{
			name:  "pruned",
			owner: creator,
			rival: create(set("", prune("*"))),
			want:  []string{"error: Role declared by one set and pruned by another … never_delete"},
		},
		{
			name:  "spared by never_delete",
			owner: holder,
			rival: create(set("", prune("*"), neverDelete("a"))),
		},
		{
			name:  "unknown prune",
			owner: holder,
			rival: create(set("")).but(Unknown{Prune: sketch.Patterns("*")}),
			want:  []string{"error: Unknown values could prune another set's roles … -target"},
		},
		{
			name:  "unknown prune of another prefix",
			owner: holder,
			rival: create(set("")).but(Unknown{Prune: sketch.Patterns("b*")}),
		},
		{
			name:  "unknown prune of a role that is yet to be made",
			owner: creator,
			rival: create(set("")).but(Unknown{Prune: sketch.Patterns("*")}),
		},
		{
			name:  "unknown never_delete without prune",
			owner: holder,
			rival: create(set("")).but(Unknown{NeverDelete: true}),
		},
		{
			name:  "unknown never_delete with prune",
			owner: holder,
			rival: create(set("", prune("*"))).but(Unknown{NeverDelete: true}),
			want:  []string{"error: Unknown values could prune another set's roles"},
		},
		{
			name:  "unknown owner",
			owner: update(set("a"), set("")).but(Unknown{Names: true}),
			rival: create(set("", prune("*"))),
			want:  []string{"error: Unknown values could prune another set's roles"},
		},
		{
			name:  "unknown owner of a yielded role",
			owner: update(set("", yielded("a")), set("")).but(Unknown{Names: true}),
			rival: create(set("", prune("*"))),
			want:  []string{"error: Unknown values could prune another set's roles"},
		},
		{
			name:  "unknown names",
			owner: holder,
			rival: create(set("")).but(Unknown{Names: true}),
		},
		{
			name:  "unknown names under overwrite",
			owner: holder,
			rival: create(set("", overwrite("a"))).but(Unknown{Names: true}),
			want:  []string{"error: Unknown names could overwrite another set's roles … Narrow that overwrite"},
		},
		{
			name:  "a move",
			owner: creator,
			rival: update(set("a"), set("")),
			want:  []string{"warning: Moving 1 role between sets … never_delete of the old set … use a moved block"},
		},
		{
			name:  "a move under never_delete",
			owner: creator,
			rival: update(set("a"), set("", neverDelete("a"))),
		},
		{
			name:  "two states",
			owner: holder,
			rival: update(set("a"), set("")),
			want:  []string{"error: Role deleted by one set and held by another … -refresh=false"},
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			owner, rival := claimOf(test.owner), claimOf(test.rival)
			sketch.WantProblems(t, GuardClaims(owner, []Claim[role.Role]{rival}), test.want...)
			sketch.WantProblems(t, GuardClaims(rival, []Claim[role.Role]{owner}), test.want...)
		})
	}
}

func claimOf(p roleProposal) Claim[role.Role] { return NewClaim(p, nil, decide(p, "").Changes) }
