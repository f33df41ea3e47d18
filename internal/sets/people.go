package sets

import (
	"cmp"
	"context"
	"fmt"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/work"
)

// needsOf gives what the warning, the gate and protect need to know of who holds what.
func (s *session[B]) needsOf(g gate.Gate[B], changes effect.Changes[B]) estate.Needs {
	needs := estate.Needs{Parts: []estate.Part{estate.Users, estate.Mappings}, Proof: g.MayRefuseLifts(changes)}
	if len(changes.Narrowed()) > 0 {
		needs = needs.And(estate.Keys)
	}
	for _, rule := range s.provider.Protect {
		needs, needs.Proof = needs.And(estate.Roles), true
		if len(rule.Access.Indices) > 0 {
			needs = needs.And(estate.IndexNames)
		}
	}
	return needs
}

// judgePeople says who gains and who loses, and holds that to protect. It takes the set
// alone, since applies are not atomic, and also after the sets that were planned before it.
func (s *session[B]) judgePeople(ctx context.Context, id plan.SetID, w weighed[B]) (problems diag.Problems) {
	if w.own.Changed.IsEmpty() || s.provider.Reader == nil {
		return nil
	}
	number, others := s.provider.addPlan(id, w.own)
	needs := w.needs
	for _, other := range others {
		needs.Proof = needs.Proof || len(other.ForbidWidening)+len(w.own.ForbidWidening) > 0
	}
	cluster := s.provider.readEstate(ctx, needs, w.own, others...)

	actions := w.comparer.KnownActions()
	facts := report.WhoGainsAndLoses{
		Alone:   effect.NewTransition(cluster, w.own.Changed, actions).People(),
		Unknown: w.changes.Where(effect.Change[B].IsPartial).Names(),
		Unread:  cluster.Gaps(),
	}
	if len(others) > 0 {
		changed := work.Map(others, func(other gate.SetPlan) estate.Overlay { return other.Changed })
		facts.AfterOthers = new(effect.NewTransition(cluster.With(changed...), w.own.Changed, actions).People())
		problems = report.JointLifts(gate.JointLifts(facts.Alone, *facts.AfterOthers, append(others, w.own)))
	}
	problems = append(problems, s.protect(ctx, facts, w.changes.AreWhole())...)
	return append(problems, s.warnOfPeople(ctx, facts, number)...)
}

func (s *session[B]) warnOfPeople(ctx context.Context, facts report.WhoGainsAndLoses, number int) (problems diag.Problems) {
	var names estate.Estate
	if facts.Alone.GainIndices() || facts.AfterOthers != nil && facts.AfterOthers.GainIndices() {
		names = s.provider.Reader.Read(ctx, estate.Needs{Parts: []estate.Part{estate.IndexNames}})
		if facts.Alone.Before.Unread[estate.IndexNames] == nil {
			facts.Unread = append(facts.Unread, names.Gaps()...)
		}
	}
	facts.Aliases = access.NewAliases(names.IndexNames)

	summary := "Who gains and who loses"
	if number > 1 { // Terraform shows only the first of the warnings that share a summary
		summary += fmt.Sprintf(" (set %d)", number)
	}
	if message := facts.Message(); message != "" {
		problems.Warn(summary, "%s", message)
	}
	return problems
}

// protect gives an error for each rule that the set breaks, alone or else after the others.
func (s *session[B]) protect(ctx context.Context, facts report.WhoGainsAndLoses, isWhole bool) (problems diag.Problems) {
	var unprotected []gate.Unprotected
	for _, rule := range s.provider.Protect {
		if !isWhole { // an item that is not known yet may give back what another takes
			rule.Always = nil
		}
		unread := facts.Alone.Before.Incomplete(estate.Roles, estate.Users, estate.Mappings)
		if len(rule.Access.Indices) > 0 {
			unread = cmp.Or(unread, facts.Alone.Before.Incomplete(estate.IndexNames))
		}
		keys := func() []estate.Holder {
			read := s.provider.Reader.Read(ctx, estate.Needs{Parts: []estate.Part{estate.Keys}, Proof: true})
			unread = read.Incomplete(estate.Keys)
			return read.KeyHolders()
		}

		if unread == nil {
			last := cmp.Or(facts.AfterOthers, &facts.Alone)
			broken := report.Breach(rule.Judge(facts.Alone.Transition, facts.Alone.Shifts, keys), false)
			if len(broken) == 0 && facts.AfterOthers != nil {
				broken = report.Breach(rule.Judge(last.Transition, last.Shifts, keys), true)
			}
			problems, unprotected = append(problems, broken...), append(unprotected, rule.Unprotected(last.Transition)...)
		}
		if unread != nil {
			problems.Fail(diag.Place{}, "Cannot check a rule in protect",
				"protect[%q] needs to know who holds what, but %s\n\nNothing was changed.", rule.Label, elastic.Explain(unread))
		}
	}
	return append(problems, report.Unprotected(unprotected)...)
}

// guardDestroy holds the deletions of a destroy to protect, just before they are made. Terraform does not plan a
// destroy again during apply, and after taint it never tells a plan which items a replacement drops.
func (s *session[B]) guardDestroy(ctx context.Context, id plan.SetID, changes plan.Changes[B]) diag.Problems {
	if s.provider.Reader == nil {
		return nil
	}
	w, err := s.compare(ctx, proposal[B]{}, changes)
	if err != nil {
		return reconcile.CannotRead[B](err)
	}
	if len(s.provider.Protect) == 0 {
		s.provider.addPlan(id, w.own) // so that later sets find the cluster as it was
		return nil
	}
	return lists.Filter(s.judgePeople(ctx, id, w), func(problem diag.Problem) bool { return !problem.IsWarning })
}
