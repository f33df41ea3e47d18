package run_test

import (
	"context"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/run"
	"terraform-provider-esroles/internal/testing/sketch"
)

type set = plan.Set[role.Role]

func newRun() *run.Run[role.Role] { return run.New[role.Role](time.Second) }

func setOf(words string) set { return set{Items: sketch.Roles(words)} }

func claimOf(prior, desired string) plan.Claim[role.Role] {
	return plan.Claim[role.Role]{Proposal: plan.Proposal[role.Role]{Prior: setOf(prior), Desired: setOf(desired)}}
}

func wantNames(t *testing.T, got []string, words string) {
	t.Helper()
	sketch.WantLines(t, got, strings.Fields(words)...)
}

func TestAddStateGivesSharedItemsWithTheProtectionOfTheirHolders(t *testing.T) {
	r := newRun()
	for _, test := range []struct{ state, neverDelete, shared, protected string }{
		{"a b", "a", "", ""},
		{"c", "c", "", ""},
		{"b d", "d", "b", "a"},
		{"b c", "", "b c", "a c d"},
	} {
		state := setOf(test.state)
		state.NeverDelete = sketch.Patterns(test.neverDelete)
		shared, protection := r.AddState(state)
		wantNames(t, shared, test.shared)
		wantNames(t, lists.Filter([]string{"a", "b", "c", "d"}, protection.NeverDelete.Matches), test.protected)
	}
}

func TestIsWantedByAnother(t *testing.T) {
	r := newRun()
	r.AddState(setOf("alone twice declared"))
	r.AddState(setOf("twice"))
	r.Claim("x", claimOf("alone", "declared"))
	wantNames(t, lists.Filter([]string{"alone", "twice", "declared", "unheard"}, r.IsWantedByAnother), "twice declared")
}

func TestAClaimReplacesTheSetsEarlierOne(t *testing.T) {
	r := newRun()
	for _, test := range []struct {
		id              plan.SetID
		desired, others string
	}{{"x", "a", ""}, {"y", "b", "a"}, {"x", "c", "b"}, {"z", "d", "b c"}} {
		var declared []string
		for _, other := range r.Claim(test.id, claimOf("", test.desired)) {
			declared = lists.SortedSet(declared, other.Desired.Names())
		}
		wantNames(t, declared, test.others)
	}
}

func TestFindPredecessor(t *testing.T) {
	r := newRun()
	r.Claim("updated", claimOf("a b", "a"))
	r.AddPredecessor(&plan.Predecessor[role.Role]{
		Set: setOf("c d"), Successor: &plan.Successor[role.Role]{Names: []string{"c"}, NamesKnown: true},
	})
	for _, test := range []struct {
		id            plan.SetID
		desired, want string
	}{{"updated", "a", "a b"}, {"unrelated", "d", ""}, {"successor", "c", "c d"}, {"too late", "c", ""}} {
		var held []string
		if old := r.FindPredecessor(test.id, setOf(test.desired)); old != nil {
			held = old.Names()
		}
		wantNames(t, held, test.want)
	}
	if !r.PredecessorOf("successor").Held("d") || r.PredecessorOf("unrelated") != nil {
		t.Errorf("apply does not get the predecessors that its plans found")
	}
}

func TestFindTainted(t *testing.T) {
	const soon = 100 * time.Millisecond
	pruning := setOf("a b")
	pruning.Prune = sketch.Patterns("*")
	for name, test := range map[string]struct {
		refreshed, plannedSoon set
		isTainted              bool
		wait                   time.Duration
	}{
		"a state that does not matter":     {setOf("c"), setOf("d"), false, 0},
		"planned in a moment":              {setOf("a b"), setOf("a b"), false, soon},
		"a plan of fewer items":            {setOf("a b"), setOf("a"), true, time.Second},
		"a plan of more items":             {setOf("a b"), setOf("a b c"), true, time.Second},
		"a plan of a set with other prune": {setOf("a b"), pruning, true, time.Second},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				r, start := newRun(), time.Now()
				r.NoteRefreshed(test.refreshed)
				time.AfterFunc(soon-time.Millisecond, func() { r.NotePlanned(test.plannedSoon) })
				tainted := r.FindTainted(t.Context(), func(state set) bool { return state.Has("a") })
				if waited := time.Since(start); (tainted != nil) != test.isTainted || waited != test.wait {
					t.Errorf("got %v after %v", tainted, waited)
				}
			})
		})
	}
}

func TestAwaitEndsWithTheContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		start := time.Now()
		newRun().Await(ctx, func() bool { return false })
		if waited := time.Since(start); waited != 0 {
			t.Errorf("waited %v", waited)
		}
	})
}
