package access

import (
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// MayInterplay reports whether two roles may do more together than each does alone:
// they have entries for the same names, of which one has a filter or a field list.
func MayInterplay(a, b role.Role) bool {
	isLimited := func(e role.IndexEntry) bool { return e.Query != "" || e.FieldSecurity != nil }
	for _, one := range a.Indices {
		for _, other := range b.Indices {
			if (isLimited(one) || isLimited(other)) && mayShareNames(one, other) {
				return true
			}
		}
	}
	return false
}

func mayShareNames(one, other role.IndexEntry) bool {
	budget, others := work.NewBudget(baseSteps), pattern.ParseList(other.Names, pattern.IndexNames)
	return slices.ContainsFunc(pattern.ParseList(one.Names, pattern.IndexNames), func(p pattern.Pattern) bool {
		return slices.ContainsFunc(others, func(q pattern.Pattern) bool { return mayOverlap(p, q, budget) })
	})
}
