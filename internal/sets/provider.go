package sets

import (
	"context"
	"maps"
	"slices"
	"sync"

	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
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
	plans []gate.SetPlan
}

// addPlan records a set's plan in place of any earlier one of it. It gives the
// set's number, from 1, and the plans of the other sets that alter access.
func (p *Provider) addPlan(id plan.SetID, own gate.SetPlan) (number int, others []gate.SetPlan) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	i := slices.Index(p.ids, id)
	if i < 0 {
		i, p.ids, p.plans = len(p.ids), append(p.ids, id), append(p.plans, own)
	}
	p.plans[i] = own
	return i + 1, slices.Concat(p.plans[:i], p.plans[i+1:])
}

// readEstate gives the cluster as it was before the run, with the roles that are held beside what the plans change.
// Some sets may have been applied by now. Undoing them makes the plan during apply find what the first one did.
func (p *Provider) readEstate(ctx context.Context, needs estate.Needs, own gate.SetPlan, others ...gate.SetPlan) estate.Estate {
	var changed []estate.Overlay
	known := map[string]*role.Stored{}
	for _, set := range append(others, own) {
		changed = append(changed, set.Changed)
		maps.Copy(known, set.Before.Roles)
		// Only the names of the roles say what a changed template could give.
		if slices.ContainsFunc(lists.SortedKeys(set.Changed.Mappings), func(name string) bool {
			return hasTemplates(set.Before.Mappings[name]) || hasTemplates(set.Changed.Mappings[name])
		}) {
			needs = needs.And(estate.Roles)
		}
	}

	cluster := p.Reader.Read(ctx, needs)
	hasTemplated := slices.ContainsFunc(lists.SortedKeys(cluster.Mappings), func(name string) bool {
		return len(cluster.Mappings[name].Body.Templates) > 0
	})
	switch mayHoldAny := needs.Proof && cluster.Incomplete(estate.Users, estate.Mappings) != nil; {
	case slices.Contains(needs.Parts, estate.Roles):
	case mayHoldAny, hasTemplated:
		cluster = p.Reader.Read(ctx, needs.And(estate.Roles))
	default:
		isUnread := func(name string) bool { _, isKnown := known[name]; return !isKnown }
		cluster = p.Reader.AddRoles(ctx, cluster, lists.Filter(effect.RolesNeeded(p.asBeforeRun(cluster, own), changed...), isUnread))
	}
	return p.asBeforeRun(cluster, own)
}

func hasTemplates(stored *item.Stored[mapping.Mapping]) bool {
	return stored != nil && len(stored.Body.Templates) > 0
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
