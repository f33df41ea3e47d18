package modeltest

import (
	"fmt"
	"slices"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/testing/proxy"
)

// action is something that can happen in a step. It may find nothing to do.
type action struct {
	weight int
	do     func(*story, *set)
}

var edits = []action{
	{5, (*story).editRole},
	{4, (*story).addRole},
	{4, (*story).dropRoles},
	{4, (*story).moveRole},
	{2, (*story).renameSet},
	{2, (*story).removeSet},
	{2, (*story).addSet},
	{6, (*story).changePatterns},
	{2, (*story).changeMaxDeletions},
	{3, (*story).changeApproval},
	{3, (*story).copyOutsideChange},
	{1, (*story).reorder},
	{1, (*story).toggleCreateBeforeDestroy},
	{1, (*story).contestRole},
}

var replacements = []action{
	{6, nil},
	{2, (*story).replace},
	{2, (*story).taint},
}

var troubles = []action{
	{7, nil},
	{4, (*story).hideValue},
	{3, (*story).refuseWrites},
	{2, (*story).failDependent},
	{3, (*story).meddleAfterPlan},
	{2, (*story).meddleBeforePlan},
	{1, (*story).restartNode},
}

func (s *story) perform(actions []action, target *set) {
	var tickets []action
	for _, a := range actions {
		tickets = append(tickets, slices.Repeat([]action{a}, a.weight)...)
	}
	if chosen := pick(s, tickets); chosen.do != nil {
		chosen.do(s, target)
	}
}

func (s *story) anyRole(of *set) string { return pick(s, lists.SortedKeys(of.roles)) }

func (s *story) anotherSet(than *set) *set {
	return pick(s, slices.DeleteFunc(slices.Clone(s.config), func(other *set) bool { return other == than }))
}

// anyName gives a name of the set's family, which it may or may not declare.
func (s *story) anyName(of *set) string { return fmt.Sprint(of.family, 1+s.random.IntN(4)) }

func (s *story) newLabel(family string) string {
	s.labels++
	return fmt.Sprintf("%s_%d", family, s.labels)
}

// declare mostly does what the guards would ask for, so that most steps come as far as writing.
func (s *story) declare(target *set, name string, to level) {
	now := s.cluster.levels()[name]
	if !target.declares(name) && now != absent && now != to && !s.oneIn(4) {
		target.add(overwrite, name)
	}
	if to > max(now, target.approved) && target.matches(forbidWidening, name) && !s.oneIn(3) {
		delete(target.patterns, forbidWidening)
	}
	target.roles[name] = to
}

func (s *story) editRole(target *set) {
	if name := s.anyRole(target); name != "" {
		s.declare(target, name, s.anyLevel())
		s.tell("edit", "%s in %s to %s", name, target.label, target.roles[name])
	}
}

func (s *story) addRole(target *set) {
	if name := s.anyName(target); len(s.config.declaring(name)) == 0 {
		s.declare(target, name, s.anyLevel())
		s.tell("add", "%s to %s", name, target.label)
	}
}

func (s *story) dropRoles(target *set) {
	for range min(1+s.random.IntN(2), len(target.roles)) {
		name := s.anyRole(target)
		delete(target.roles, name)
		if s.oneIn(4) {
			target.add(neverDelete, name)
		}
		s.tell("drop", "%s from %s", name, target.label)
	}
}

func (s *story) moveRole(from *set) {
	name, to := s.anyRole(from), s.anotherSet(from)
	if name == "" || to == nil || len(s.config.declaring(name)) > 1 {
		return
	}
	body := from.roles[name]
	if s.oneIn(3) {
		body = s.anyLevel()
	}
	if s.oneIn(3) {
		from.add(neverDelete, name)
	}
	delete(from.roles, name)
	s.declare(to, name, body)
	s.tell("move", "%s from %s to %s", name, from.label, to.label)
}

func (s *story) renameSet(target *set) {
	if target.movedFrom != "" {
		return
	}
	old, kind := target.label, "rename without moved"
	if target.label = s.newLabel(target.family); s.oneIn(2) {
		target.movedFrom, kind = old, "rename with moved"
	}
	s.tell(kind, "%s to %s", old, target.label)
}

func (s *story) removeSet(target *set) {
	if len(s.config) > 1 {
		s.config = slices.DeleteFunc(s.config, func(other *set) bool { return other == target })
		s.tell("remove set", "%s", target.label)
	}
}

func (s *story) addSet(*set) {
	for _, family := range families {
		if slices.ContainsFunc(s.config, func(other *set) bool { return other.family == family }) {
			continue
		}
		added := &set{
			kind: s.kind, label: s.newLabel(family), family: family,
			roles: map[string]level{}, patterns: map[string][]string{},
			asBlocks: s.oneIn(3), createBeforeDestroy: s.oneIn(3),
		}
		s.config = append(s.config, added)
		s.tell("add set", "%s", added.label)
		if s.oneIn(3) {
			added.add(prune, family+"*")
		}
		for range 4 {
			s.addRole(added)
		}
		if s.step > 1 && s.oneIn(3) {
			s.contestRole(added)
		}
		return
	}
}

func (s *story) changePatterns(target *set) {
	argument := pick(s, s.kind.patternArguments())
	switch {
	case len(target.patterns[argument]) > 0 && s.oneIn(2):
		delete(target.patterns, argument)
	case argument == prune || s.oneIn(2):
		target.add(argument, target.family+"*")
	default:
		target.add(argument, s.anyName(target))
	}
	s.tell("change "+argument, "of %s to %s", target.label, target.patterns[argument])
}

func (s *story) changeMaxDeletions(target *set) {
	if target.maxDeletions != nil && s.oneIn(2) {
		target.maxDeletions = nil
	} else {
		target.maxDeletions = new(s.random.IntN(3))
	}
	s.tell("change max_deletions", "of %s", target.label)
}

func (s *story) changeApproval(target *set) {
	target.add(forbidWidening, target.family+"*")
	if !s.kind.hasStandingApprovals {
		s.tell("change "+forbidWidening, "of %s to its family", target.label)
		return
	}
	target.approved = pick(s, []level{absent, s.anyLevel(), highest})
	if s.oneIn(2) {
		target.add(allowRestoring, "*")
	}
	s.tell("change "+allowWidening, "of %s to %s", target.label, target.approved)
}

// copyOutsideChange makes or edits a role by hand, and repeats that in a gated configuration.
func (s *story) copyOutsideChange(target *set) {
	name, to := s.anyName(target), s.anyLevel()
	if target.declares(name) || len(s.config.declaring(name)) == 0 {
		s.cluster.change(name, to)
		target.roles[name], s.unsettled = to, true
		target.add(forbidWidening, name)
		s.tell("copy outside change", "%s becomes %s, in %s too", name, to, target.label)
	}
}

func (s *story) reorder(target *set) {
	target.isReordered = !target.isReordered
	s.tell("reorder", "the lists of %s", target.label)
}

func (s *story) toggleCreateBeforeDestroy(target *set) {
	target.createBeforeDestroy = !target.createBeforeDestroy
	s.tell("toggle create_before_destroy", "of %s", target.label)
}

// contestRole makes a set reach for the role of another, mostly in a way that the plan cannot see.
func (s *story) contestRole(target *set) {
	owner := s.anotherSet(target)
	if owner == nil || len(owner.roles) == 0 || s.config.hasClash() {
		return
	}
	name := s.anyRole(owner)
	hidden := pick(s, []string{prune, neverDelete, allBodies})
	if hidden == allBodies {
		target.roles[name], target.borrowed = s.anyLevel(), name
		if !s.oneIn(3) {
			target.add(overwrite, name)
		}
	} else {
		target.add(prune, name)
	}
	if !s.oneIn(5) {
		target.unknown = hidden
	}
	s.keepsClash = true
	s.tell("contest", "%s reaches for %s of %s", target.label, name, owner.label)
}

func (s *story) replace(target *set) {
	if _, exists := s.cli.readState().current(target.address()); exists {
		s.next.planFlags = append(s.next.planFlags, "-replace="+target.address())
		s.tell("-replace", "%s", target.label)
	}
}

func (s *story) taint(target *set) {
	if _, exists := s.cli.readState().current(target.address()); exists {
		s.cli.mustRun("taint", "-lock=false", target.address())
		s.next.tainted = target.address()
		s.tell("taint", "%s", target.label)
	}
}

func (s *story) hideValue(target *set) {
	name := s.anyRole(target)
	if target.unknown != "" || name == "" {
		return
	}
	values := []string{name, name, allBodies, allBodies, prune, neverDelete}
	if s.kind.hasStandingApprovals {
		values = append(values, allowWidening, allowRestoring)
	}
	target.unknown = pick(s, values)
	s.tell("unknown", "%s of %s", target.unknown, target.label)
	if hidesBody := target.unknown == name || target.unknown == allBodies; hidesBody && s.oneIn(3) {
		target.misspelt = name
		s.tell("misspelt", "%s", name)
	}
}

func (s *story) refuseWrites(target *set) {
	const errorType, reason = "cluster_block_exception", "read-only"
	fault := proxy.Fault{Skip: s.random.IntN(2), Effect: s.kind.failWrites(errorType, reason)}
	which := fmt.Sprintf("all, after %d", fault.Skip)
	if s.oneIn(2) {
		names := []string{s.anyName(target), s.anyName(target), pick(s, roleNames)}
		fault = proxy.Fault{Effect: s.kind.failWrites(errorType, reason, names...)}
		which = fmt.Sprint(names)
	}
	s.cluster.Inject(fault)
	s.next.sabotaged = true
	s.tell("refuse writes", "%s", which)
}

func (s *story) failDependent(target *set) {
	target.hasDependent, s.next.sabotaged = true, true
	s.cli.write(dependentsFailFile, "")
	s.tell("fail dependent", "of %s", target.label)
}

func (s *story) meddle(kind string, target *set) {
	name, to := s.anyName(target), pick(s, []level{absent, absent, disabled, s.anyLevel(), s.anyLevel()})
	s.cluster.change(name, to)
	s.unsettled = true
	s.tell(kind, "%s becomes %s", name, to)
}

func (s *story) meddleBeforePlan(target *set) { s.meddle("change outside before plan", target) }

func (s *story) meddleAfterPlan(target *set) {
	s.next.afterPlan = func() { s.meddle("change outside after plan", target) }
}

func (s *story) restartNode(*set) {
	s.next.planAs, s.next.applyAs, s.next.sabotaged = admin, admin, true
	restart := func() {
		s.cluster.SetRecovered(false)
		s.tell("unrecovered node", "until the end of the run")
	}
	if s.oneIn(2) {
		restart()
	} else {
		s.next.afterPlan = restart
	}
}
