package sets

import (
	"context"
	"fmt"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/plan"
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
		needs, needs.Proof = needs.And(rule.Needs()...), true
	}
	return needs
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
	return append(problems, s.warnOfPeople(ctx, id, facts)...)
}

func (s *session[B]) warnOfPeople(
	ctx context.Context, id plan.SetID, facts report.WhoGainsAndLoses,
) (problems diag.Problems) {
	var names estate.Estate
	if facts.Alone.GainIndices() || facts.AfterOthers != nil && facts.AfterOthers.GainIndices() {
		names = s.provider.Reader.Read(ctx, estate.Needs{Parts: []estate.Part{estate.IndexNames}})
		if facts.Alone.Before.Unread[estate.IndexNames] == nil {
			facts.Unread = append(facts.Unread, names.Gaps()...)
		}
	}
	facts.Aliases = access.NewAliases(names.IndexNames)

	summary, message := "Who gains and who loses", facts.Message()
	if message == "" {
		return nil
	}
	if number := s.provider.numberWarning(id); number > 1 { // Terraform hides warnings that share a summary
		summary += fmt.Sprintf(" (set %d)", number)
	}
	problems.Warn(summary, "%s", message)
	return problems
}
