package gate_test

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/sketch"
)

// wantRefusal takes parts of the gate's error, separated by " … ", or nothing for a plan that passes.
func wantRefusal(t *testing.T, got diag.Problems, parts string) {
	t.Helper()
	if parts == "" {
		sketch.WantProblems(t, got)
	} else {
		sketch.WantProblems(t, got, "error: Roles may not be widened … "+parts)
	}
}

func TestGate(t *testing.T) {
	tests := []struct {
		name     string
		proposal roleProposal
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
			refusal:  `stops 1 role … a: gains cluster privilege all`,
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
			proposal: create(set("a=all", forbid("*"))),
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
			refusal:  "a: gains cluster privilege manage_ilm",
		},
		{
			name:     "an approval of another role",
			proposal: update(set("a"), set("a=all", forbid("*"), approve("b=all"))),
			refusal:  "a: gains cluster privilege all",
		},
		{
			name:     "a disabled role had nothing",
			proposal: update(set("a=all", marked("a", item.Flags{Disabled: true})), set("a=monitor", forbid("*"), approve("a"))),
			refusal:  "monitor",
		},
		{
			name:     "undoing an outside change",
			proposal: update(set("a", lastApplied("a=all")), set("a=all", forbid("*"))),
			refusal:  `a was changed … allow_restoring`,
		},
		{
			name:     "undoing an outside delete",
			proposal: update(set("", lastApplied("a=all")), set("a=all", forbid("*"), restoring("b"))),
			refusal:  `a was deleted … allow_restoring`,
		},
		{
			name:     "allow_restoring",
			proposal: update(set("a", lastApplied("a=all")), set("a=all", forbid("*"), restoring("a"))),
		},
		{
			name:     "allow_restoring covers no more than was applied",
			proposal: update(set("a", lastApplied("a=monitor")), set("a=all", forbid("*"), restoring("a"))),
			refusal:  "a: gains cluster privilege all",
		},
		{
			name:     "strays are told as outside changes",
			proposal: update(set("a"), set("a=all", forbid("*"), prune("*"))),
			server:   "stray",
			refusal:  "Changes made outside Terraform … stray was created",
		},
		{
			name:     "a rename shows the deletion",
			proposal: update(set("old=all"), set("new=all", forbid("*"))),
			refusal:  "new: is new … The same run also … deletes old",
		},
		{
			name: "an approval's entries are not fused",
			proposal: update(set(""), set("", forbid("*"), with("a", sketch.Entry("logs-*", "read")),
				approveEntries("a", sketch.Entry("logs-*", "read", sketch.TeamA), sketch.Entry("logs-*", "create_doc")))),
			refusal: "a: gains all documents on logs-*, unfiltered",
		},
		{
			name: "each entry of an approval counts",
			proposal: update(set(""), set("", forbid("*"), with("a", sketch.Entry("logs-*", "read", sketch.TeamA)), with("b", sketch.Entry("logs-*", "create_doc")),
				approveEntries("*", sketch.Entry("logs-*", "read", sketch.TeamA), sketch.Entry("logs-*", "create_doc")))),
		},
		{
			name:     "an unknown approval waits for apply",
			proposal: create(set("a=all", forbid("*"), func(s *roleSet) { s.Gate.Unknown.Approvals = sketch.Patterns("a") })),
		},
		{
			name:     "unknown values with an approval wait for apply",
			proposal: create(set("a=all", forbid("*"), approve("a"))).but(unknownValues("a")),
		},
		{
			name:     "unknown values without one can never pass",
			proposal: create(set("a", forbid("*"))).but(unknownValues("a")),
			refusal:  "a: is new … not known until apply",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			_, problems := judgeRoles(test.proposal, test.server, estate.Estate{})
			wantRefusal(t, problems, test.refusal)
		})
	}
}

func TestStandingApprovalDoesNotUndoARevocation(t *testing.T) {
	const notByApproval = " … A standing approval does not give back"
	applied := func(entries ...string) option {
		return func(s *roleSet) { s.Memory.LastApplied = roleBodies{"a": sketch.OfEntries(entries...)} }
	}
	reads, readsAndWrites := sketch.Entry("logs-*", "read"), sketch.Entry("logs-*", "read write")
	tests := []struct {
		name           string
		prior, desired roleSet
		refusal        string
	}{
		{"a privilege", set("", with("a", reads), applied(readsAndWrites)), set("", with("a", readsAndWrites)), "a: gains write on logs-*" + notByApproval},
		{"a deleted role", set("", applied(reads)), set("", with("a", reads)), "a: gains read on logs-*" + notByApproval},
		{"a filter", set("", with("a", sketch.Entry("logs-*", "read", sketch.TeamA)), applied(reads)), set("", with("a", reads)), "a: gains all documents"},
		{"a part of it", set("", with("a", reads), applied(readsAndWrites)), set("", with("a", reads, sketch.Entry("*-web", "create_doc"))), "a: gains create_doc on *-web"},
		{"other access", set("", with("a", reads), applied(readsAndWrites)), set("", with("a", reads, sketch.Entry("metrics-*", "write"))), ""},
		{"another privilege", set("", with("a", reads), applied(readsAndWrites)), set("", with("a", sketch.Entry("logs-*", "read monitor"))), ""},
		{"allow_restoring", set("", with("a", reads), applied(readsAndWrites)), set("", with("a", readsAndWrites), restoring("a")), ""},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			forbid("*")(&test.desired)
			approveEntries("*", sketch.Entry("*", "all"))(&test.desired)
			p := update(test.prior, test.desired)
			_, problems := judgeRoles(p, "", heldByAnn())
			wantRefusal(t, problems, test.refusal)
			if test.refusal != "" {
				wantApproved(t, p.approvedBy(codeFor(t, p, "")), "")
			}
		})
	}
}

func TestRefusalShowsTheWholeChange(t *testing.T) {
	prior := set("b=all c=monitor d", with("a", sketch.Entry("orders-*", "read")))
	desired := set("b=monitor d=manage_ilm", with("a", sketch.Entry("order-*", "read")), forbid("a"))
	_, problems := judgeRoles(update(prior, desired), "", estate.Estate{})
	wantRefusal(t, problems, "a: gains read on order-* … a: loses read on orders-* … "+
		"b: loses everything but monitor on the cluster … c: loses cluster privilege monitor … "+
		"deletes c … d: gains cluster privilege manage_ilm")
}

func TestGateJudgesAgainstWhatTheRunWouldHaveLeft(t *testing.T) {
	tests := []struct {
		name     string
		proposal roleProposal
		server   string
		refusal  string
	}{
		{
			name:     "an outside edit that is kept",
			proposal: update(set("a=all", lastApplied("a=monitor")), set("a=all", forbid("*"))),
			refusal:  "a: gains cluster privilege all … a was changed",
		},
		{
			name:     "an outside edit that narrows",
			proposal: update(set("a=monitor", lastApplied("a=all")), set("a=monitor", forbid("*"))),
		},
		{
			name:     "a role that prune would delete",
			proposal: update(set("", prune("*")), set("a=all", forbid("*"), prune("*"))),
			server:   "a=all",
			refusal:  "a: is new … cluster privilege all … a was created",
		},
		{
			name:     "a role that prune does not match",
			proposal: update(set("", prune("b*")), set("a=all", forbid("*"), prune("b*"))),
			server:   "a=all",
		},
		{
			name:     "a role that never_delete keeps",
			proposal: update(set("", prune("*"), neverDelete("a")), set("a=all", forbid("*"), prune("*"), neverDelete("a"))),
			server:   "a=all",
		},
		{
			name:     "a set that is being created",
			proposal: create(set("a=all", forbid("*"), prune("*"))),
			server:   "a=all",
		},
		{
			name:     "a set that has just been imported, and so has no prune yet",
			proposal: update(set("b"), set("a=all b", forbid("*"), prune("*"))),
			server:   "a=all",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			planned, problems := judgeRoles(test.proposal, test.server, estate.Estate{})
			wantRefusal(t, problems, test.refusal)
			change := planned.Changes[0]
			if isWidened := len(change.Gains) > 0; change.Verdict != plan.Noop || isWidened != (test.refusal != "") {
				t.Errorf("the verdict is %s, with the gains %q", change.Verdict, report.Sentences(change.Gains))
			}
		})
	}
}

func TestKeptOutsideEditIsJudgedAgainstTheServerToo(t *testing.T) {
	p := update(set("a=monitor", lastApplied("a=manage_ilm")), set("a=monitor,manage_ilm", forbid("*"), approve("a=monitor")))
	_, problems := judgeRoles(p, "", estate.Estate{})
	wantRefusal(t, problems, "a: gains cluster privilege manage_ilm")
}

func TestRoleThatForgotItsFilterComesFirst(t *testing.T) {
	prior, desired := set(""), set("", forbid("*"))
	for i := range 41 {
		name, filter := fmt.Sprintf("team_%02d", i), fmt.Sprintf(`"query":{"term":{"team":%d}}`, i)
		with(name, sketch.Entry("logs-*", "read", filter))(&prior)
		with(name, sketch.Entry("logs-*", "read", filter), sketch.Entry("applogs-*", "read", filter))(&desired)
		if i == 27 {
			with(name, sketch.Entry("logs-*", "read", filter), sketch.Entry("applogs-*", "read"))(&desired)
		}
	}
	_, problems := judgeRoles(update(prior, desired), "", estate.Estate{})
	wantRefusal(t, problems, "stops 41 roles")
	lines := strings.Split(problems[0].Message, "\n")
	sketch.WantLines(t, lines[2:4],
		"  team_27: gains read on applogs-*, unfiltered",
		"  team_00, team_01, team_02, team_03 and 36 more: gain read on applogs-*, filtered")
	if len(lines) > 24 {
		t.Errorf("this does not fit one screen:\n%s", problems[0].Message)
	}
}

func TestServerThatIsAheadOfTheMemoryNeedsARun(t *testing.T) {
	gone := func(s *roleSet) { s.Memory.Gone = []string{"a"} }
	tests := []struct {
		name     string
		proposal roleProposal
		isAhead  bool
	}{
		{"a revocation that is copied", update(set("a", lastApplied("a=all")), set("a")), true},
		{"a deletion that is copied", update(set("", lastApplied("a=all"), gone), set("")), true},
		{"a widening that is followed", update(set("a=all", lastApplied("a")), set("a=all")), false},
		{"a dropped role that someone has made again", update(set("", lastApplied("a=all")), set("")), false},
		{"nothing changed outside", update(set("a"), set("a")), false},
	}
	for _, test := range tests {
		planned, _ := judgeRoles(test.proposal, "", estate.Estate{})
		run := report.Run[role.Role]{Plan: plan.Decide(test.proposal.proposal(), plan.Observation[role.Role]{}), Effects: planned.Changes}
		if got := run.NeedsApply(); got != test.isAhead {
			t.Errorf("%s: got %t", test.name, got)
		}
	}
}
