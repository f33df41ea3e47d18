package sets

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
)

// Provider is what all the sets of one provider configuration share, in one process.
type Provider struct {
	// Reader is nil while the provider's connection is not known.
	Reader  *estate.Reader
	Protect []gate.Protection

	mutex sync.Mutex
	ids   []plan.SetID
	plans []gate.SetPlan // of the ids
	// warnings are those that the sets have given so far.
	warnings diag.Problems
}

// addPlan records a set's plan in place of any earlier one of it, and gives those of the other sets.
func (p *Provider) addPlan(id plan.SetID, own gate.SetPlan) (others []gate.SetPlan) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	i := slices.Index(p.ids, id)
	if i < 0 {
		i, p.ids, p.plans = len(p.ids), append(p.ids, id), append(p.plans, own)
	}
	p.plans[i] = own
	return slices.Concat(p.plans[:i], p.plans[i+1:])
}

// plannedRoles gives the roles that the sets which were planned so far create or change.
// One that is new and has unknown values is there with an empty body.
func (p *Provider) plannedRoles() item.Listing[role.Role] {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	planned := item.Listing[role.Role]{}
	for _, set := range p.plans {
		for name, before := range set.Before.Roles {
			if after := set.Changed.Roles[name]; after != nil {
				planned[name] = *after
			} else if before == nil {
				planned[name] = role.Stored{}
			}
		}
	}
	return planned
}

// distinctSummary numbers the warnings that share a summary and say different things. Terraform would show only one.
func (p *Provider) distinctSummary(warning diag.Problem) string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	alike := lists.Filter(p.warnings, func(earlier diag.Problem) bool { return earlier.Summary == warning.Summary })
	position := slices.IndexFunc(alike, func(earlier diag.Problem) bool { return earlier.Message == warning.Message })
	if position < 0 {
		position, p.warnings = len(alike), append(p.warnings, warning)
	}
	if position == 0 {
		return warning.Summary
	}
	return fmt.Sprintf("%s (set %d)", warning.Summary, position+1)
}

// readEstate gives the cluster as it was before the run, with the roles that are held beside what the plans change.
// Some sets may have been applied by now. Undoing them makes the plan during apply find what the first one did.
func (p *Provider) readEstate(
	ctx context.Context, needs needs, own gate.SetPlan, others ...gate.SetPlan,
) estate.Estate {
	var changed []estate.Overlay
	known := map[string]*role.Stored{}
	for _, set := range append(others, own) {
		changed = append(changed, set.Changed)
		maps.Copy(known, set.Before.Roles)
	}

	cluster := p.Reader.Read(ctx, needs.Needs)
	before := p.asBeforeRun(cluster, own)
	held := effect.RolesNeeded(before, changed...)
	// A template may give any role, and holders who could not be read may hold any.
	areHoldersUnread := needs.Proof && cluster.Incomplete(estate.Users, estate.Mappings) != nil
	mayHoldAny := areHoldersUnread || hasTemplates(before) || hasTemplates(before.With(changed...))
	if mayHoldAny {
		needs.Needs = needs.And(estate.Roles)
	}
	if needs.aliases && (mayHoldAny || len(held) > 0) {
		needs.Needs = needs.And(estate.IndexNames)
	}

	if cluster = p.Reader.Read(ctx, needs.Needs); !slices.Contains(needs.Parts, estate.Roles) {
		isKnown := func(name string) bool { _, found := known[name]; return found }
		cluster = p.Reader.AddRoles(ctx, cluster, slices.DeleteFunc(held, isKnown))
	}
	return p.asBeforeRun(cluster, own)
}

func hasTemplates(e estate.Estate) bool {
	for _, stored := range e.Mappings {
		if len(stored.Body.Templates) > 0 {
			return true
		}
	}
	return false
}

// asBeforeRun lets the earliest plan of an item have the last word: a later one may have seen it changed.
func (p *Provider) asBeforeRun(cluster estate.Estate, own gate.SetPlan) estate.Estate {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	cluster = cluster.With(own.Before)
	for _, set := range slices.Backward(p.plans) {
		cluster = cluster.With(set.Before)
	}
	return cluster
}
