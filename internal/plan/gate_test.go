package plan

import (
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

func TestGate(t *testing.T) {
	tests := []struct {
		name     string
		proposal Proposal
		server   string
		refusal  string
	}{
		{
			name:     "narrowing",
			proposal: update(set("a=all"), set("a", forbid("*"))),
		},
		{
			name:     "widening",
			proposal: update(set("a"), set("a=all", forbid("a"))),
			refusal:  `stops 1 role … a: gains cluster privilege all … allow_widening = { … "a" =`,
		},
		{
			name:     "a role that it does not match",
			proposal: update(set("a"), set("a=all", forbid("b"))),
		},
		{
			name:     "a new role",
			proposal: create(set("a=monitor", forbid("*"))),
			refusal:  "a: is new … monitor",
		},
		{
			name:     "a takeover that widens",
			proposal: create(set("a=all", forbid("*"), overwrite("a"))),
			server:   "a",
			refusal:  "a: gains cluster privilege all",
		},
		{
			name:     "roles with one reason share a line",
			proposal: update(set("a b"), set("a=all b=all", forbid("*"))),
			refusal:  "stops 2 roles … a and b: gain cluster privilege all",
		},
		{
			name:     "an approval",
			proposal: update(set("a"), set("a=monitor", forbid("*"), approve("a=monitor"))),
		},
		{
			name:     "a wider approval, by pattern",
			proposal: create(set("a1=monitor", forbid("*"), approve("a*=all"))),
		},
		{
			name:     "an approval need not repeat what the role had",
			proposal: update(set("a=manage_ilm"), set("a=manage_ilm,monitor", forbid("*"), approve("a=monitor"))),
		},
		{
			name:     "approvals add up",
			proposal: create(set("a=manage_ilm,monitor", forbid("*"), approve("a=monitor *=manage_ilm"))),
		},
		{
			name:     "an approval of too little",
			proposal: update(set("a"), set("a=manage_ilm,monitor", forbid("*"), approve("a=monitor"))),
			refusal:  `in place of any entry with the same key … "manage_ilm" … "monitor"`,
		},
		{
			name:     "an approval of another role",
			proposal: update(set("a"), set("a=all", forbid("*"), approve("b=all"))),
			refusal:  "add this to allow_widening",
		},
		{
			name:     "a disabled role had nothing",
			proposal: update(set("a=all", marked("a", role.Marks{Disabled: true})), set("a=monitor", forbid("*"), approve("a"))),
			refusal:  "monitor",
		},
		{
			name:     "undoing an outside change",
			proposal: update(set("a", lastApplied("a=all")), set("a=all", forbid("*"))),
			refusal:  `a was changed … allow_restoring = ["a"]`,
		},
		{
			name:     "undoing an outside delete",
			proposal: update(set("", lastApplied("a=all")), set("a=all", forbid("*"), restoring("b"))),
			refusal:  `a was deleted … allow_restoring = ["b", "a"]`,
		},
		{
			name:     "allow_restoring",
			proposal: update(set("a", lastApplied("a=all")), set("a=all", forbid("*"), restoring("a"))),
		},
		{
			name:     "allow_restoring covers no more than was applied",
			proposal: update(set("a", lastApplied("a=monitor")), set("a=all", forbid("*"), restoring("a"))),
			refusal:  "allow_widening = {",
		},
		{
			name:     "strays are told as outside changes",
			proposal: update(set("a"), set("a=all", forbid("*"), prune("*"))),
			server:   "stray",
			refusal:  "Changes made outside Terraform … stray was created",
		},
		{
			name:     "an unknown approval waits for apply",
			proposal: create(set("a=all", forbid("*"))).but(Unknown{Approvals: patterns("a")}),
		},
		{
			name:     "unknown values with an approval wait for apply",
			proposal: create(set("a=all", forbid("*"), approve("a"))).but(unknownValues("a")),
		},
		{
			name:     "unknown values without one can never pass",
			proposal: create(set("a", forbid("*"))).but(unknownValues("a")),
			refusal:  "a: is new … fill in what it may have",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			problems := guard(test.proposal, onServer(test.proposal, test.server), nil)
			errors := lists.Filter(problems, func(problem diag.Problem) bool { return !problem.IsWarning })
			if test.refusal == "" {
				wantProblems(t, errors)
			} else {
				wantProblems(t, errors, "error: Roles may not be widened … "+test.refusal)
			}
		})
	}
}

func TestAcceptedOutsideChangeEndsRestoring(t *testing.T) {
	tests := []struct {
		name      string
		proposal  Proposal
		mustApply bool
	}{
		{
			name:      "allow_restoring would go on covering the old role",
			proposal:  update(set("a", lastApplied("a=all")), set("a", restoring("a"))),
			mustApply: true,
		},
		{
			name:     "it does not cover the role",
			proposal: update(set("a", lastApplied("a=all")), set("a", restoring("b"))),
		},
		{
			name:     "nothing changed outside",
			proposal: update(set("a"), set("a", restoring("a"))),
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			if got := decide(test.proposal, "").MustApply; got != test.mustApply {
				t.Errorf("MustApply is %t", got)
			}
		})
	}
}
