package modeltest

import (
	"fmt"
	"slices"
	"sync"

	"terraform-provider-esroles/internal/testing/simulator"
)

// story is one user, with one folder and one cluster.
type story struct {
	*teller
	cli     cli
	cluster *cluster

	config         config
	highestApplied map[string]level // of each role, in any run so far
	labels         int
	next           *run // the run that the step is preparing
	keepsClash     bool // the step means its configuration to clash
	unsettled      bool // the server or the state may differ from the configuration
}

func newStory(teller *teller) *story {
	s := &story{teller: teller, highestApplied: map[string]level{}}
	s.cli, s.cluster = newCLI(s.t, s.kind), newCluster(s.t, s.kind)
	s.cli.write("provider.tf", renderProvider(s.cluster.url))
	return s
}

// run is a saved plan and its apply: what was arranged, and what came of it.
type run struct {
	planFlags       []string
	planAs, applyAs simulator.Account
	tainted         string
	afterPlan       func() // changes the server
	sabotaged       bool   // a write, a dependent or the node is made to fail

	config                    config
	plan, apply               output
	planWrites, writes        []write[level]
	stateBefore, stateAfter   state
	serverBefore, serverAfter map[string]level // around the apply
	serverAtPlan              map[string]level
	highestApplied            map[string]level // before this run
	changes                   func() []plannedChange
}

func (r *run) onlyRefreshes() bool { return slices.Contains(r.planFlags, "-refresh-only") }

func (r *run) succeeded() bool { return !r.plan.failed && !r.apply.failed }

func (s *story) takeStep() {
	s.beginStep()
	for _, each := range s.config {
		each.movedFrom, each.hasDependent = "", false
	}
	earlier := s.config.clone()
	r := s.prepare()
	s.execute(r)
	s.cluster.ClearFaults()
	s.cluster.SetRecovered(true)
	s.cluster.refresh()
	s.cli.remove(dependentsFailFile)

	mistaken := s.config.hasClash()
	switch {
	case r.plan.failed:
		s.config = earlier
		if r.tainted != "" {
			s.cli.mustRun("untaint", "-lock=false", r.tainted)
		}
		s.tell("refused plans", "the edits are undone")
	case r.apply.failed || mistaken:
		s.unsettled = true
	case r.afterPlan == nil && !r.onlyRefreshes():
		s.unsettled = false
	}
	s.config.correct()

	// Some failures are left as they are, for the next step to build on.
	mustRecover := r.plan.failed || mistaken || s.step == stepsPerStory || r.apply.failed && !s.oneIn(3)
	if s.unsettled && mustRecover {
		s.recover()
	}
}

// prepare draws what happens in a step. Most of it happens to one set, since faults hide in combinations.
func (s *story) prepare() *run {
	s.next = &run{
		planAs:  pick(s, []simulator.Account{admin, reader}),
		applyAs: pick(s, []simulator.Account{admin, writer}),
	}
	s.keepsClash = false
	if s.step == 1 {
		for range 2 + s.random.IntN(2) {
			s.addSet(nil)
		}
		return s.next
	}

	focus := pick(s, s.config)
	target := func() *set {
		if !slices.Contains(s.config, focus) || s.oneIn(5) {
			return pick(s, s.config)
		}
		return focus
	}
	if s.oneIn(20) {
		s.next.planFlags = []string{"-refresh-only"}
		s.tell("-refresh-only", "no edits")
		pick(s, []func(*set){s.meddleBeforePlan, s.restartNode})(focus)
		return s.next
	}
	for range 1 + s.random.IntN(3) {
		s.perform(edits, target())
	}
	if !s.keepsClash {
		s.config.narrowPrunes()
	}
	s.perform(replacements, target())
	s.perform(troubles, target())
	if s.oneIn(4) {
		s.perform(troubles, target())
	}
	return s.next
}

// execute plans, applies if there is anything to apply, and judges the run.
func (s *story) execute(r *run) {
	text := s.config.render(s.step)
	s.cli.write("main.tf", text)
	r.config, r.stateBefore, r.serverAtPlan = s.config.clone(), s.cli.readState(), s.cluster.levels()
	r.changes = sync.OnceValue(s.cli.showPlan)

	flags := append([]string{"-out=" + planFile}, r.planFlags...)
	r.planWrites = s.cluster.watcher.watch(r.planAs, func() { r.plan = s.cli.stream("plan", flags...) })
	fmt.Fprintf(&s.told, "%s--- plan %s as %s, server %v\n%s",
		text, r.planFlags, r.planAs.Username, r.serverAtPlan, r.plan.text)
	if r.plan.failed {
		s.totals.count("refused: " + summaries(r.plan.errors))
	}

	applies := !r.plan.failed && (len(r.plan.planned) > 0 || r.plan.drifted)
	if applies && r.afterPlan != nil {
		r.afterPlan()
	}
	r.serverBefore = s.cluster.levels()
	if applies {
		r.writes = s.cluster.watcher.watch(r.applyAs, func() { r.apply = s.cli.stream("apply", planFile) })
		fmt.Fprintf(&s.told, "--- apply as %s\n%s--- writes: %q\n", r.applyAs.Username, r.apply.text, r.writes)
		s.totals.count("applies")
	}
	if len(r.writes) > 0 {
		s.totals.count("applies that wrote")
	}
	if r.apply.failed {
		s.totals.count("failed runs")
	}
	r.serverAfter, r.stateAfter = s.cluster.levels(), s.cli.readState()
	r.highestApplied = s.highestApplied
	s.judge(r)
	for _, name := range roleNames {
		for _, owner := range r.config.declaring(name) {
			// A set that leaves a role alone has applied what it declares, even if someone has just changed it.
			if owner.roles[name] == r.serverAfter[name] || owner.roles[name] == r.serverAtPlan[name] {
				s.highestApplied[name] = max(s.highestApplied[name], owner.roles[name])
			}
		}
	}
}

func (s *story) judge(r *run) {
	var breaches []string
	for _, rule := range rules {
		for _, breach := range rule.check(r) {
			breaches = append(breaches, rule.name+": "+breach)
		}
	}
	if len(breaches) > 0 {
		s.report(breaches...)
	}
}
