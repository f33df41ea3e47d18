package modeltest

import (
	"regexp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/lists"
)

// recover holds a story to rule 4: with the trouble gone, one apply converges. It may first ask for consent.
func (s *story) recover() {
	s.tell("recoveries", "the same configuration, without faults or mistakes")
	for {
		r := &run{planAs: admin, applyAs: admin}
		if s.execute(r); r.succeeded() {
			break
		}
		if !s.followRemedies(slices.Concat(r.plan.errors, r.apply.errors)) {
			s.report(convergence + ": stuck on " + summaries(slices.Concat(r.plan.errors, r.apply.errors)))
			s.t.FailNow()
		}
	}

	var again output
	s.cluster.watcher.watch(reader, func() { again = s.cli.stream("plan") })
	if again.failed || len(again.planned) > 0 {
		s.report(convergence + ": the plan after the recovery is not empty:\n" + again.text)
	}
	s.unsettled = false
	for _, each := range s.config {
		each.codes, each.approvedOnce = nil, nil
	}
}

// followRemedies reports whether there was any consent left to give.
func (s *story) followRemedies(refusals []diagnostic) (followed bool) {
	for _, refusal := range refusals {
		if s.followRemedy(refusal) {
			s.tell("remedies", "for %q", refusal.Summary)
			followed = true
		}
	}
	return followed
}

func (s *story) followRemedy(refusal diagnostic) (followed bool) {
	target := s.config.at(refusal.Address)
	if refusal.Summary == "Too many deletions" && s.deleteDeposedRoles(refusal) {
		return true
	}
	switch {
	case target == nil && refusal.Summary == "Too many deletions": // a destroy's error may have no address
		followed = slices.ContainsFunc(s.config, s.untaint)
	case target == nil:
	case refusal.is(alreadyExists):
		for _, name := range lists.SortedKeys(target.roles) {
			if refusal.names(name) && !target.matches(overwrite, name) {
				target.add(overwrite, name)
				followed = true
			}
		}
	case strings.Contains(refusal.Summary, "widened"):
		followed = target.approveOnce(refusal)
	case strings.Contains(refusal.Detail, "max_deletions") && target.maxDeletions != nil:
		target.maxDeletions, followed = nil, true
	case strings.Contains(refusal.Detail, "max_deletions"):
		// A replacement reads the limit from state too, so only an ordinary update can raise it.
		followed = s.untaint(target)
	}
	return followed
}

var offeredCode = regexp.MustCompile(`\n *"REASON" = "(\w+)"$`)

// approveOnce pastes the line that ends a refusal of the gate. It is no remedy if it was pasted before.
func (s *set) approveOnce(refusal diagnostic) (followed bool) {
	offer := offeredCode.FindStringSubmatch(refusal.Detail)
	if offer == nil || slices.Contains(s.codes, offer[1]) {
		return false
	}
	s.codes = append(s.codes, offer[1])
	refused := diagnostic{Detail: strings.Split(refusal.Detail, "\n\n")[1]} // later paragraphs name other roles too
	s.approvedOnce = append(s.approvedOnce, lists.Filter(roleNames, refused.names)...)
	return true
}

// deleteDeposedRoles does by hand what the limit of a deposed set will not let it do.
func (s *story) deleteDeposedRoles(refusal diagnostic) (followed bool) {
	for _, o := range s.cli.readState() {
		for _, name := range roleNames {
			isDropped := o.Deposed != "" && o.holds(name) && len(s.config.declaring(name)) == 0
			if isDropped && refusal.names(name) && s.cluster.levels()[name] != absent {
				s.cluster.change(name, absent)
				followed = true
			}
		}
	}
	return followed
}

func (s *story) untaint(target *set) bool {
	current, _ := s.cli.readState().current(target.address())
	if current.Status != "tainted" {
		return false
	}
	s.cli.mustRun("untaint", "-lock=false", target.address())
	return true
}

func summaries(diagnostics []diagnostic) string {
	var all []string
	for _, d := range diagnostics {
		all = append(all, d.Summary)
	}
	slices.Sort(all)
	return strings.Join(slices.Compact(all), "; ")
}
