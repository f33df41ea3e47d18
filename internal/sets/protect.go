package sets

import (
	"context"
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/report"
)

// protect gives an error for each rule that a set breaks, alone or else after the other sets, if there are any.
func (p *Provider) protect(
	ctx context.Context, alone effect.People, afterOthers *effect.People, isWhole bool,
) (problems diag.Problems) {
	var unprotected []gate.Unprotected
	for _, rule := range p.Protect {
		if !isWhole { // an item that is not known yet may give back what another takes
			rule.Always = nil
		}
		broken, err := p.judgeRule(ctx, rule, alone, afterOthers)
		if err != nil {
			problems.Fail(diag.Place{}, "Cannot check a rule in protect",
				"protect[%q] needs to know who holds what, but the provider %s\n\nNothing was changed.",
				rule.Label, elastic.Explain(err))
			continue
		}
		problems = append(problems, broken...)
		unprotected = append(unprotected, unprotectedBy(rule, alone, afterOthers)...)
	}
	return append(problems, report.Unprotected(unprotected)...)
}

// unprotectedBy leaves out those to whom another set gives the access, and those from whom it would take it.
func unprotectedBy(rule gate.Protection, alone effect.People, afterOthers *effect.People) []gate.Unprotected {
	names := rule.Unprotected(alone.Transition)
	if afterOthers == nil || len(names) == 0 {
		return names
	}
	return lists.Filter(rule.Unprotected(afterOthers.Transition), func(later gate.Unprotected) bool {
		return slices.ContainsFunc(names, func(u gate.Unprotected) bool { return u.Name == later.Name })
	})
}

func (p *Provider) judgeRule(
	ctx context.Context, rule gate.Protection, alone effect.People, afterOthers *effect.People,
) (broken diag.Problems, err error) {
	if err := alone.Before.Incomplete(rule.Needs()...); err != nil {
		return nil, err
	}
	keys := func() []estate.Holder {
		read := p.Reader.Read(ctx, estate.Needs{Parts: []estate.Part{estate.Keys}, Proof: true})
		err = read.Incomplete(estate.Keys)
		return read.KeyHolders()
	}

	judge := func(people effect.People) gate.Breach {
		breach := rule.Judge(people.Transition, people.Shifts, keys)
		if len(breach.Gainers) == 0 && len(breach.GainersIfDirectory) > 0 && p.mayHaveDirectory(ctx) {
			breach.Gainers = breach.GainersIfDirectory
		}
		return breach
	}

	broken = report.Breach(judge(alone), false)
	if len(broken) == 0 && afterOthers != nil {
		broken = report.Breach(judge(*afterOthers), true)
	}
	return broken, err
}

// mayHaveDirectory is false only if the realms can be read, and run_as can look up no mapped user in any of them.
func (p *Provider) mayHaveDirectory(ctx context.Context) bool {
	withoutMappedLookup := []string{"native", "file", "jwt", "saml", "oidc", "pki", "kerberos"}
	realms, _ := p.Reader.Realms(ctx)
	for _, realmType := range realms {
		if !slices.Contains(withoutMappedLookup, realmType) {
			return true
		}
	}
	return realms == nil
}

// guardDestroy holds the deletions of a destroy to protect, just before they are made. Terraform does not plan a
// destroy again during apply, and after taint it never tells a plan which items a replacement drops.
func (s *session[B]) guardDestroy(ctx context.Context, id plan.SetID, changes plan.Changes[B]) diag.Problems {
	w, err := s.compare(ctx, proposal[B]{}, changes)
	if err != nil {
		return reconcile.CannotRead[B](err)
	}
	if w.own.Changed.IsEmpty() || s.provider.Reader == nil {
		return nil
	}
	s.provider.addPlan(id, w.own) // so that later sets find the cluster as it was
	if len(s.provider.Protect) == 0 {
		return nil
	}

	// This is the cluster as it is now, where the set's successor may already give the access.
	t := effect.NewTransition(s.provider.Reader.Read(ctx, w.needs.Needs), w.own.Changed, nil)
	problems := s.provider.protect(ctx, effect.People{Transition: t, Shifts: t.Shifts()}, nil, true)
	return lists.Filter(problems, func(problem diag.Problem) bool { return !problem.IsWarning })
}
