package plan

import (
	"strings"
	"testing"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
)

// describe gives a line for each change, with its gains after + and its losses after -.
func describe(changes RoleChanges) (lines []string) {
	for _, change := range changes {
		words := []string{change.Name, string(change.Verdict)}
		if change.IsForeign {
			words = append(words, "foreign")
		}
		if change.IsPostponed {
			words = append(words, "postponed")
		}
		for _, gain := range change.Gains.Sentences() {
			words = append(words, "+"+gain)
		}
		for _, loss := range change.Losses.Sentences() {
			words = append(words, "-"+loss)
		}
		lines = append(lines, strings.Join(words, " "))
	}
	return lines
}

func TestVerdicts(t *testing.T) {
	tests := []struct {
		name     string
		proposal roleProposal
		server   string
		want     []string
	}{
		{
			name:     "each verdict, sorted",
			proposal: update(set("d c b=all e"), set("a b=monitor c", neverDelete("e"))),
			want: []string{
				"a created +is new",
				"b updated -loses everything but monitor on the cluster",
				"c noop",
				"d deleted -is deleted",
				"e released",
			},
		},
		{
			name:     "the order of privileges is no change",
			proposal: update(set("a=monitor,manage_ilm"), set("a=manage_ilm,monitor")),
			want:     []string{"a noop"},
		},
		{
			name:     "a privilege that another implies is no gain",
			proposal: update(set("a=all"), set("a=all,monitor")),
			want:     []string{"a updated"},
		},
		{
			name:     "new roles that exist",
			proposal: create(set("a b=all")),
			server:   "a b other",
			want:     []string{"a noop foreign", "b updated foreign +gains cluster privilege all"},
		},
		{
			name:     "strays",
			proposal: create(set("", prune("s*"), neverDelete("s2"))),
			server:   "s1 s2 other",
			want:     []string{"s1 deleted foreign -is deleted"},
		},
		{
			name:     "a dropped role that prune matches is deleted once",
			proposal: update(set("a"), set("", prune("*"))),
			server:   "a",
			want:     []string{"a deleted -is deleted"},
		},
		{
			name:     "the configuration lifts the never_delete of the state",
			proposal: update(set("a", neverDelete("a")), set("")),
			want:     []string{"a deleted -is deleted"},
		},
		{
			name:     "unknown values",
			proposal: update(set("a"), set("a b")).but(unknownValues("a b")),
			want:     []string{"a undecided", "b created +is new"},
		},
		{
			name:     "unknown names drop nothing yet",
			proposal: update(set("a"), set("")).but(Unknown{Names: true}),
		},
		{
			name:     "an unknown never_delete prunes nothing yet",
			proposal: update(set("a b"), set("a", prune("*"))).but(Unknown{NeverDelete: true}),
			server:   "stray",
			want:     []string{"a noop"},
		},
		{
			name:     "a disabled role comes back",
			proposal: update(set("a=all", marked("a", item.Flags{Disabled: true})), set("a=monitor")),
			want:     []string{"a updated +is no longer disabled by the licence"},
		},
		{
			name:     "a write drops an unknown key",
			proposal: update(set("a=all", marked("a", item.Flags{UnknownKeys: []string{`"deny"`}})), set("a=monitor")),
			want: []string{`a updated +may gain access by dropping "deny" (could not be compared: the provider does not know the key)` +
				` -loses everything but monitor on the cluster` +
				` -may lose access by dropping "deny" (could not be compared: the provider does not know the key)`},
		},
		{
			name:     "marks alone cause no write",
			proposal: update(set("a", marked("a", item.Flags{Disabled: true})), set("a")),
			want:     []string{"a noop"},
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			wantLines(t, describe(decide(test.proposal, test.server).Changes), test.want...)
		})
	}
}

func TestVerdictsOffline(t *testing.T) {
	tests := []struct {
		name     string
		proposal roleProposal
		want     []string
	}{
		{
			name:     "a new role may exist",
			proposal: create(set("a")),
			want:     []string{"a undecided"},
		},
		{
			name:     "the state is enough for cluster privileges",
			proposal: update(set("a b"), set("a=all")),
			want:     []string{"a updated +gains cluster privilege all", "b deleted -is deleted"},
		},
		{
			name:     "application privileges wait for the server",
			proposal: update(set("a=app:read"), set("a=app:write")),
			want:     []string{"a updated postponed"},
		},
		{
			name:     "application privileges that stay do not wait",
			proposal: update(set("a=app:read"), set("a=app:read,all")),
			want:     []string{"a updated +gains cluster privilege all"},
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			planned := compare(RoleJudge{Proposal: test.proposal, IsOffline: true}, roleObservation{AreStraysKnown: true})
			wantLines(t, describe(planned.Changes), test.want...)
		})
	}
}

func TestWhatAPlanLeavesOpen(t *testing.T) {
	tests := []struct {
		name     string
		proposal roleProposal
		want     []string
	}{
		{
			name:     "all is known",
			proposal: update(set("a"), set("b")),
		},
		{
			name:     "a new role with unknown values",
			proposal: create(set("a")).but(unknownValues("a")),
			want:     []string{"values"},
		},
		{
			name:     "an old role with unknown values",
			proposal: update(set("a"), set("a")).but(unknownValues("a")),
			want:     []string{"verdicts", "values"},
		},
		{
			name:     "an unknown prune",
			proposal: create(set("a")).but(Unknown{Prune: patterns("*")}),
			want:     []string{"roles"},
		},
		{
			name:     "an unknown limit",
			proposal: update(set("a"), set("")).but(Unknown{MaxDeletions: true}),
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			planned := decide(test.proposal, "")
			var open []string
			if !planned.IsComplete {
				open = append(open, "roles")
			}
			if !planned.Changes.AreCompared() {
				open = append(open, "verdicts")
			}
			if !planned.Changes.AreWhole() {
				open = append(open, "values")
			}
			wantLines(t, open, test.want...)
		})
	}
}

func TestOnlyPrivilegesThatMatterAreAskedFor(t *testing.T) {
	tests := []struct {
		name     string
		proposal roleProposal
		want     []string
	}{
		{
			name:     "a changed privilege",
			proposal: update(set("a=app:read"), set("a=app:write")),
			want:     []string{"read", "write"},
		},
		{
			name:     "an unchanged role",
			proposal: update(set("a=app:read"), set("a=app:read")),
		},
		{
			name:     "a role with unknown values",
			proposal: update(set("a=app:read"), set("a=app:write")).but(unknownValues("a")),
		},
		{
			name:     "a new role",
			proposal: create(set("a=app:read")),
		},
		{
			name:     "a new role with an approval",
			proposal: create(set("a=app:read", approve("a=app:write"))),
			want:     []string{"read", "write"},
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			needed := RoleJudge{Proposal: test.proposal}.NeededPrivileges(decide(test.proposal, "").Changes)
			wantLines(t, lists.SortedKeys(needed["app"]), test.want...)
		})
	}
}

func TestActionsDecideWhetherAPrivilegeIsAGain(t *testing.T) {
	actions := access.Actions{"app": {"read": {"data:read"}, "write": {"data:read", "data:write"}}}
	p := update(set("down=app:write up=app:read"), set("down=app:read up=app:write"))
	planned := compare(RoleJudge{Proposal: p, Actions: actions}, roleObservation{AreStraysKnown: true})
	wantLines(t, planned.Changes.Widened().Names(), "up")
}

func TestRoleThatASetLetGoOfIsNotForeign(t *testing.T) {
	p := create(set("a=all"))
	seen := onServer(p, "a")
	seen.Unclaimed = map[string]bool{"a": true}
	wantLines(t, describe(compare(RoleJudge{Proposal: p}, seen).Changes), "a updated +gains cluster privilege all")
}
