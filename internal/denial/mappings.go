package denial

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
)

// missedMappings finds the mappings that would give a role which meets the need. Those that the subject comes nearest
// to matching are first, and among them those whose role allows the least.
func (x explainer) missedMappings(n need) (misses []Miss) {
	if x.subject.Key != nil {
		return nil
	}
	suitable := map[string]bool{}
	isSuitable := func(name string) bool {
		if _, isKnown := suitable[name]; !isKnown {
			suitable[name] = n.isMetBy(x.inForce.Roles[name].Body) && !x.administersSecurity(name)
		}
		return suitable[name]
	}
	for _, name := range lists.SortedKeys(x.all.Mappings) {
		body := x.all.Mappings[name].Body
		if i := slices.IndexFunc(body.Roles, isSuitable); i >= 0 {
			if miss, isNear := x.missOfRule(body.Rule, body.Enabled); isNear {
				miss.Mapping, miss.Role = name, body.Roles[i]
				misses = append(misses, miss)
			}
		}
	}
	size := func(miss Miss) int { return len(x.inForce.Roles[miss.Role].Body.OnlyAccess().Text()) }
	slices.SortStableFunc(misses, func(a, b Miss) int { return cmp.Or(len(a.Unmet)-len(b.Unmet), size(a)-size(b)) })
	return misses
}

// administersSecurity keeps a report from offering to make somebody an administrator, which would meet any need.
func (x explainer) administersSecurity(name string) bool {
	isGravest := func(part access.Reason) bool { return part.Gravity == access.AdministersSecurity }
	return slices.ContainsFunc(access.Describe(x.inForce.Roles[name].Body), isGravest)
}

func (x explainer) missOfRule(r rule.Rule, isEnabled bool) (miss Miss, isNear bool) {
	const mostUnmet = 2
	if x.subject.Kind == estate.User {
		matches, _ := r.Matches(rule.Person{Username: x.subject.Name, Realm: rule.NativeRealm})
		return Miss{Cause: SkippedMapping}, matches && isEnabled
	}

	person := *x.subject.Person
	unmet := r.Unmet(person)
	isMisspelt := func(c rule.Condition) bool {
		return !c.IsExcept && slices.ContainsFunc(c.Values(), func(wanted string) bool {
			return slices.ContainsFunc(person.Values(c.Field), func(has string) bool { return isSlip(has, wanted) })
		})
	}
	switch {
	case !isEnabled:
		return Miss{Cause: DisabledMapping}, len(unmet) == 0
	case len(unmet) == 1 && isMisspelt(unmet[0]):
		return Miss{Cause: MisspeltCondition, Unmet: unmet}, true
	default:
		return Miss{Cause: FailedCondition, Unmet: unmet}, 0 < len(unmet) && len(unmet) <= mostUnmet
	}
}
