package plan

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
)

func gate(p roleProposal, server string, impact Impact) (rolePlan, diag.Problems) {
	planned := decide(p, server)
	impact.Lifters = p.Desired.Lifters(planned.Changes)
	planned, problems := GuardWidening(p, planned, RoleJudge{Proposal: p}.Findings(planned.Changes, nil, impact))
	return planned, append(warnOfUnknownHolders(impact), problems...)
}

// wantRefusal takes parts of the gate's error, separated by " … ", or nothing for a plan that passes.
func wantRefusal(t *testing.T, got diag.Problems, parts string) {
	t.Helper()
	if parts == "" {
		wantProblems(t, got)
	} else {
		wantProblems(t, got, "error: Roles may not be widened … "+parts)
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
			proposal: update(set("a=all", marked("a", item.Flags{Disabled: true})), set("a=monitor", forbid("*"), approve("a"))),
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
			name:     "a rename shows the deletion",
			proposal: update(set("old=all"), set("new=all", forbid("*"))),
			refusal:  "new: is new … The same run also … deletes old",
		},
		{
			name: "an approval's entries are not fused",
			proposal: update(set(""), set("", forbid("*"), with("a", entry("logs-*", "read")),
				approveEntries("a", entry("logs-*", "read", teamA), entry("logs-*", "create_doc")))),
			refusal: "a: gains all documents on logs-*, unfiltered",
		},
		{
			name: "each entry of an approval counts",
			proposal: update(set(""), set("", forbid("*"), with("a", entry("logs-*", "read", teamA)), with("b", entry("logs-*", "create_doc")),
				approveEntries("*", entry("logs-*", "read", teamA), entry("logs-*", "create_doc")))),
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
			_, problems := gate(test.proposal, test.server, Impact{AreHoldersKnown: true})
			wantRefusal(t, problems, test.refusal)
		})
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
		if got := decide(test.proposal, "").IsServerAhead(); got != test.isAhead {
			t.Errorf("%s: got %t", test.name, got)
		}
	}
}

func TestStandingApprovalDoesNotUndoARevocation(t *testing.T) {
	const notByApproval = " … A standing approval does not give back"
	applied := func(entries ...string) option {
		return func(s *roleSet) { s.Memory.LastApplied = roleBodies{"a": ofEntries(entries...)} }
	}
	reads, readsAndWrites := entry("logs-*", "read"), entry("logs-*", "read write")
	tests := []struct {
		name           string
		prior, desired roleSet
		refusal        string
	}{
		{"a privilege", set("", with("a", reads), applied(readsAndWrites)), set("", with("a", readsAndWrites)), "a: gains write on logs-*" + notByApproval},
		{"a deleted role", set("", applied(reads)), set("", with("a", reads)), "a: gains read on logs-*" + notByApproval},
		{"a filter", set("", with("a", entry("logs-*", "read", teamA)), applied(reads)), set("", with("a", reads)), "a: gains all documents"},
		{"a part of it", set("", with("a", reads), applied(readsAndWrites)), set("", with("a", reads, entry("*-web", "create_doc"))), "a: gains create_doc on *-web"},
		{"other access", set("", with("a", reads), applied(readsAndWrites)), set("", with("a", reads, entry("metrics-*", "write"))), ""},
		{"another privilege", set("", with("a", reads), applied(readsAndWrites)), set("", with("a", entry("logs-*", "read monitor"))), ""},
		{"allow_restoring", set("", with("a", reads), applied(readsAndWrites)), set("", with("a", readsAndWrites), restoring("a")), ""},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			forbid("*")(&test.desired)
			approveEntries("*", entry("*", "all"))(&test.desired)
			p := update(test.prior, test.desired)
			_, problems := gate(p, "", heldByAnn())
			wantRefusal(t, problems, test.refusal)
			if test.refusal != "" {
				wantApproved(t, p.approvedBy(codeFor(t, p, "")), "")
			}
		})
	}
}

func TestRefusalShowsTheWholeChange(t *testing.T) {
	prior := set("b=all c=monitor d", with("a", entry("orders-*", "read")))
	desired := set("b=monitor d=manage_ilm", with("a", entry("order-*", "read")), forbid("a"))
	_, problems := gate(update(prior, desired), "", Impact{})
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
			planned, problems := gate(test.proposal, test.server, Impact{})
			wantRefusal(t, problems, test.refusal)
			change, _ := planned.Changes.find("a")
			if isWidened := planned.Changes.Widened().Has("a"); change.Verdict != Noop || isWidened != (test.refusal != "") {
				t.Errorf("the verdict is %s, with the gains %q", change.Verdict, change.Gains.Sentences())
			}
		})
	}
}

func TestKeptOutsideEditIsJudgedAgainstTheServerToo(t *testing.T) {
	p := update(set("a=monitor", lastApplied("a=manage_ilm")), set("a=monitor,manage_ilm", forbid("*"), approve("a=monitor")))
	_, problems := gate(p, "", Impact{})
	wantRefusal(t, problems, "a: gains cluster privilege manage_ilm")
}

func TestRoleThatForgotItsFilterComesFirst(t *testing.T) {
	prior, desired := set(""), set("", forbid("*"))
	for i := range 41 {
		name, filter := fmt.Sprintf("team_%02d", i), fmt.Sprintf(`"query":{"term":{"team":%d}}`, i)
		with(name, entry("logs-*", "read", filter))(&prior)
		with(name, entry("logs-*", "read", filter), entry("applogs-*", "read", filter))(&desired)
		if i == 27 {
			with(name, entry("logs-*", "read", filter), entry("applogs-*", "read"))(&desired)
		}
	}
	_, problems := gate(update(prior, desired), "", Impact{AreHoldersKnown: true})
	wantRefusal(t, problems, "stops 41 roles")
	lines := strings.Split(problems[0].Message, "\n")
	wantLines(t, lines[2:4],
		"  team_27: gains read on applogs-*, unfiltered",
		"  team_00, team_01, team_02, team_03 and 36 more: gain read on applogs-*, filtered")
	if len(lines) > 24 {
		t.Errorf("this does not fit one screen:\n%s", problems[0].Message)
	}
}

var anyEntries = rapid.SliceOfN(rapid.Custom(func(t *rapid.T) string {
	one := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "choice") }
	return entry(one("a", "a*", "a b", "*"), one("read", "create_doc", "read write", "all"),
		one(`"query":null`, teamA, teamB), one(`"field_security":null`, onlyName, onlyPay))
}), 0, 3)

func TestOfferedApprovalPasses(t *testing.T) {
	offers := 0
	rapid.Check(t, func(t *rapid.T) {
		prior := set("", with("a", anyEntries.Draw(t, "before")...))
		if rapid.Bool().Draw(t, "changed outside") {
			prior.Memory.LastApplied = roleBodies{"a": ofEntries(anyEntries.Draw(t, "last applied")...)}
		}
		desired := set("", forbid("*"), with("a", anyEntries.Draw(t, "after")...), approveEntries("*", anyEntries.Draw(t, "approved")...))
		p := update(prior, desired)
		judge := RoleJudge{Proposal: p}
		for _, refused := range judge.refusals(decide(p, "").Changes, nil) {
			offered, exists := judge.findApproval(refused.Change)
			if !exists || len(judge.givenBack(refused.Change)) > 0 {
				continue
			}
			offers++
			pasted := body(offered.Document().String())
			p.Desired.AllowWidening = append(p.Desired.AllowWidening, NewApproval(patterns("a")[0], pasted))
			if _, problems := gate(p, "", Impact{AreHoldersKnown: true}); len(problems) > 0 {
				t.Fatalf("with %s: %s", pasted.Document(), problems[0].Message)
			}
		}
	})
	if offers == 0 {
		t.Error("no approval was offered")
	}
}
