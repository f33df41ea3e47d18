package sets

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
	"terraform-provider-esroles/internal/tfvalue"
)

// setOf reads words such as "a b=monitor": a role a that allows nothing, and a role b with a cluster privilege.
func setOf(words string) declared {
	bodies := map[string]string{}
	for word := range strings.FieldsSeq(words) {
		name, privilege, _ := strings.Cut(word, "=")
		bodies[name] = fmt.Sprintf(`{"cluster":%q}`, strings.Fields(privilege))
	}
	return declared{config: declare(bodies, nil)}
}

func patternList(words string) textList { return tfvalue.ListOf(strings.Fields(words), tfvalue.Known) }

func (s declared) prune(words string) declared { s.config.Prune = patternList(words); return s }

func (s declared) overwrite(words string) declared { s.config.Overwrite = patternList(words); return s }

func (s declared) neverDelete(words string) declared {
	s.config.NeverDelete = patternList(words)
	return s
}

func (s declared) maxDeletions(limit int) declared {
	s.config.MaxDeletions = tfvalue.Known(tfvalue.Number(strconv.Itoa(limit)))
	return s
}

func (s declared) replaced() declared { s.isReplaced = true; return s }

func (s declared) tainted() declared { s.isTainted = true; return s }

func (s declared) createBeforeDestroy() declared { s.createsBeforeDestroy = true; return s }

// scenario is one run, from states and a server that are set up the same way each time.
type scenario struct {
	name string
	// before is applied set by set, each unaware of the others, as -target would. So two may hold one role.
	before configuration
	fault  *proxy.Fault
	after  configuration
}

func (s scenario) inEveryOrder(t *testing.T, check func(*setsDriver)) {
	t.Run(s.name, func(t *testing.T) {
		t.Parallel()
		for chosen := new(order); ; {
			s.play(t, chosen, check)
			if !chosen.advance() {
				return
			}
		}
	})
}

func (s scenario) play(t *testing.T, chosen *order, check func(*setsDriver)) {
	single, stop := newDriver(t, simulator.Config{})
	defer stop()
	d := &setsDriver{driver: single, order: chosen, objects: map[string]object{}}
	for address, set := range s.before {
		alone := &setsDriver{driver: single, order: new(order)}
		alone.run(configuration{"alone": set})
		d.check(firstError(alone.diagnostics))
		d.objects[address] = alone.objects["alone"]
	}
	if s.fault != nil {
		d.sim.Inject(*s.fault)
	}
	if isRepeat := d.run(s.after); !isRepeat {
		check(d)
	}
}

func (d *setsDriver) wantOutcome(anyOf ...outcome) {
	d.t.Helper()
	if got := d.outcome(); !slices.Contains(anyOf, got) {
		d.t.Fatalf("in the order %s\n got %q\nwant %q\n%v", d.order, got, anyOf, firstError(d.diagnostics))
	}
}

func (d *setsDriver) wantAdviceInPlan(advice string) {
	d.t.Helper()
	if !slices.ContainsFunc(d.ofPlan, func(said *tfprotov6.Diagnostic) bool { return strings.Contains(said.Detail, advice) }) {
		d.t.Fatalf("in the order %s, the plan does not say %q: %q", d.order, advice, d.outcome())
	}
}

func TestEveryOrderIsTried(t *testing.T) {
	succeed := func() bool { return true }
	for addresses, want := range map[string]int{"x": 1, "x y": 20, "x y z": 6} {
		tried := map[string]bool{}
		for chosen, hasMore := new(order), true; hasMore; hasMore = chosen.advance() {
			calls := map[string][]call{}
			for address := range strings.FieldsSeq(addresses) {
				calls[address] = []call{succeed, succeed, succeed}
			}
			chosen.interleave(calls)
			tried[chosen.String()] = true
		}
		if len(tried) != want {
			t.Errorf("three calls each of %s come in %d orders, want %d", addresses, len(tried), want)
		}
	}
}

func TestOrderDoesNotChangeTheOutcome(t *testing.T) {
	tests := []struct {
		name          string
		before, after configuration
		want          outcome
	}{
		{
			name:  "declared by two new sets",
			after: configuration{"x": setOf("a"), "y": setOf("a")},
			want:  outcome{errors: "plan: Role declared by two sets"},
		},
		{
			name:   "declared by a second set",
			before: configuration{"x": setOf("a"), "y": setOf("b")},
			after:  configuration{"x": setOf("a"), "y": setOf("a b")},
			want:   outcome{"plan: Role declared by two sets", "a b", "x: a; y: b"},
		},
		{
			name:   "pruned by another",
			before: configuration{"x": setOf("a"), "y": setOf("b")},
			after:  configuration{"x": setOf("a"), "y": setOf("b").prune("*")},
			want:   outcome{"plan: Role declared by one set and pruned by another", "a b", "x: a; y: b"},
		},
		{
			name:   "moved",
			before: configuration{"x": setOf("a m=all"), "y": setOf("b")},
			after:  configuration{"x": setOf("a"), "y": setOf("b m=all")},
			want:   outcome{server: "a b m=all", states: "x: a; y: b m=all"},
		},
		{
			name:   "moved with an edit",
			before: configuration{"x": setOf("a m"), "y": setOf("b")},
			after:  configuration{"x": setOf("a"), "y": setOf("b m=all").overwrite("m")},
			want:   outcome{server: "a b m=all", states: "x: a; y: b m=all"},
		},
		{
			name:   "moved with an edit, without overwrite",
			before: configuration{"x": setOf("a m"), "y": setOf("b")},
			after:  configuration{"x": setOf("a"), "y": setOf("b m=all")},
			want:   outcome{"plan: Role already exists", "a b m", "x: a m; y: b"},
		},
		{
			name:   "moved in a circle of three",
			before: configuration{"x": setOf("a"), "y": setOf("b"), "z": setOf("c")},
			after:  configuration{"x": setOf("b"), "y": setOf("c"), "z": setOf("a")},
			want:   outcome{server: "a b c", states: "x: b; y: c; z: a"},
		},
		{
			name:   "a renamed set",
			before: configuration{"old": setOf("a b=all dropped")},
			after:  configuration{"new": setOf("a b=all")},
			want:   outcome{server: "a b=all", states: "new: a b=all"},
		},
		{
			name:   "a set split in two",
			before: configuration{"old": setOf("a b")},
			after:  configuration{"x": setOf("a"), "y": setOf("b")},
			want:   outcome{server: "a b", states: "x: a; y: b"},
		},
		{
			name:   "a replacement beside a new set",
			before: configuration{"x": setOf("a dropped").maxDeletions(1)},
			after:  configuration{"x": setOf("a=all").maxDeletions(1).replaced(), "y": setOf("b")},
			want:   outcome{server: "a=all b", states: "x: a=all; y: b"},
		},
		{
			name:   "a replacement that gives a role away",
			before: configuration{"x": setOf("a m")},
			after:  configuration{"x": setOf("a").replaced(), "y": setOf("m")},
			want:   outcome{server: "a m", states: "x: a; y: m"},
		},
		{
			name:   "a replacement over the limit of its state",
			before: configuration{"x": setOf("a dropped").maxDeletions(0), "y": setOf("b")},
			after:  configuration{"x": setOf("a").replaced(), "y": setOf("b")},
			want:   outcome{"plan: Too many deletions", "a b dropped", "x: a dropped; y: b"},
		},
		{
			name:   "create_before_destroy",
			before: configuration{"x": setOf("a dropped kept")},
			after:  configuration{"x": setOf("a").neverDelete("kept").replaced().createBeforeDestroy(), "y": setOf("b")},
			want:   outcome{server: "a b kept", states: "x: a; y: b"},
		},
		{
			name:   "taint with an edit",
			before: configuration{"x": setOf("a dropped"), "y": setOf("b")},
			after:  configuration{"x": setOf("a=all").tainted(), "y": setOf("b=all")},
			want:   outcome{server: "a=all b=all", states: "x: a=all; y: b=all"},
		},
		{
			name:   "taint with an edit, beside a set with the same prune",
			before: configuration{"x": setOf("a").prune("tmp*"), "y": setOf("b").prune("tmp*")},
			after:  configuration{"x": setOf("a=all").prune("tmp*").tainted(), "y": setOf("b").prune("tmp*")},
			want:   outcome{server: "a=all b", states: "x: a=all; y: b"},
		},
		{
			name:   "taint with a prune of protected roles",
			before: configuration{"x": setOf("a1 a2").neverDelete("a2"), "y": setOf("b")},
			after:  configuration{"x": setOf("a1").prune("a*").tainted(), "y": setOf("b")},
			want:   outcome{"plan: Replacement would delete protected roles", "a1 a2 b", "x: a1 a2; y: b"},
		},
		{
			name:   "a deposed set",
			before: configuration{"x": setOf("a"), "x" + deposed: setOf("a dropped")},
			after:  configuration{"x": setOf("a")},
			want:   outcome{server: "a", states: "x: a"},
		},
		{
			name:   "two states hold one role",
			before: configuration{"x": setOf("a m"), "y": setOf("b m")},
			after:  configuration{"x": setOf("a"), "y": setOf("b m")},
			want:   outcome{server: "a b m", states: "x: a; y: b m"},
		},
		{
			name:   "two states hold one role, and one is destroyed",
			before: configuration{"x": setOf("a m"), "y": setOf("b m")},
			after:  configuration{"y": setOf("b m")},
			want:   outcome{server: "b m", states: "y: b m"},
		},
	}
	for _, test := range tests {
		s := scenario{name: test.name, before: test.before, after: test.after}
		s.inEveryOrder(t, func(d *setsDriver) { d.wantOutcome(test.want) })
	}
}

func TestMoveWhoseGiverFailsLeavesTheRoleInOneState(t *testing.T) {
	const giverFails, takerFails = "apply: Cannot write role", "; apply: Role is still in another set"
	s := scenario{
		name:   "the giver cannot write",
		before: configuration{"x": setOf("a m"), "y": setOf("b")},
		fault: &proxy.Fault{
			Match:  func(r proxy.Request) bool { return slices.Contains(r.Roles(), "a") },
			Effect: proxy.Reject(400, "illegal_argument_exception", "refused"),
		},
		after: configuration{"x": setOf("a=all"), "y": setOf("b m")},
	}
	s.inEveryOrder(t, func(d *setsDriver) {
		d.wantOutcome(
			outcome{giverFails, "a b m", "x: a; y: b m"},
			outcome{giverFails + takerFails, "a b m", "x: a m; y: b"},
		)
		d.sim.ClearFaults()
		d.order = new(order)
		d.run(s.after)
		d.wantOutcome(outcome{server: "a=all b m", states: "x: a=all; y: b m"})
	})
}

func TestOrderThatCannotBeKnownNamesAMovedBlock(t *testing.T) {
	limited := func(words string) declared { return setOf(words).maxDeletions(0) }
	tests := []struct {
		scenario
		ifPlanPasses, ifPlanFails outcome
	}{
		{
			scenario{name: "renamed", before: configuration{"old": limited("a")}, after: configuration{"new": limited("a")}},
			outcome{server: "a", states: "new: a"},
			outcome{"plan: Too many deletions", "a", "old: a"},
		},
		{
			scenario{
				name:   "re-keyed",
				before: configuration{"x[0]": limited("a b")},
				after:  configuration{"x[a]": limited("a"), "x[b]": limited("b")},
			},
			outcome{server: "a b", states: "x[a]: a; x[b]: b"},
			outcome{"plan: Too many deletions", "a b", "x[0]: a b"},
		},
		{
			scenario{
				name:   "forgotten, and edited by a new set",
				before: configuration{"old": setOf("a")},
				after:  configuration{"old": {isForgotten: true}, "new": setOf("a=all")},
			},
			outcome{"apply: Role already exists", "a", ""},
			outcome{"plan: Role already exists", "a", "old: a"},
		},
	}
	for _, test := range tests {
		test.inEveryOrder(t, func(d *setsDriver) {
			d.wantOutcome(test.ifPlanPasses, test.ifPlanFails)
			if d.outcome().errors != "" {
				d.wantAdviceInPlan("use a moved block")
			}
		})
	}
}

// A deposed set that is planned before its successor is refreshed looks like any other that is destroyed.
func TestDeposedSetAtItsLimitNeverDeletesTheRolesOfItsSuccessor(t *testing.T) {
	limited := setOf("a").maxDeletions(0)
	s := scenario{
		name:   "max_deletions is 0",
		before: configuration{"x": limited, "x" + deposed: limited},
		after:  configuration{"x": limited},
	}
	s.inEveryOrder(t, func(d *setsDriver) {
		d.wantOutcome(
			outcome{server: "a", states: "x: a"},
			outcome{"plan: Too many deletions", "a", "x: a; x (deposed): a"},
		)
	})
}
