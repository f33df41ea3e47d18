package sets

import (
	"context"
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/work"
)

// needs are what a plan needs to know of who holds what.
type needs struct {
	estate.Needs
	// aliases matter only if somebody holds what changes.
	aliases bool
}

// needsOf gives what the warning, the gate and protect need to know of who holds what.
func (s *session[B]) needsOf(g gate.Gate[B], changes effect.Changes[B]) (n needs) {
	n.Parts, n.Proof = []estate.Part{estate.Users, estate.Mappings}, g.MayRefuseLifts(changes)
	n.aliases = slices.ContainsFunc(changes, func(c effect.Change[B]) bool { return len(c.Gains) > 0 || c.MayLift })
	if len(changes.Narrowed()) > 0 {
		n.Needs = n.And(estate.Keys)
	}
	for _, rule := range s.provider.Protect {
		n.Needs, n.Proof = n.And(rule.Needs()...), true
	}
	return n
}

// judgePeople says who gains and who loses, and holds that to protect. It takes the set
// alone, since applies are not atomic, and also after the sets that were planned before it.
func (s *session[B]) judgePeople(ctx context.Context, id plan.SetID, w weighed[B]) (problems diag.Problems) {
	if w.own.Changed.IsEmpty() || s.provider.Reader == nil {
		return nil
	}
	others := s.provider.addPlan(id, w.own)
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
	problems = append(problems, s.provider.protect(ctx, facts.Alone, facts.AfterOthers, w.changes.AreWhole())...)
	if message := facts.Message(); message != "" {
		problems.Warn("Who gains and who loses", "%s", message)
	}
	return problems
}
