package access

import (
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// Lift is a filter or a field list that no longer holds for someone who has two roles.
type Lift struct {
	// Role brings it about, by being edited or newly given. With is the other role.
	Role, With string
	// IsOwn means that the limit is that of Role, and not that of With.
	IsOwn bool
	// The limit is a filter, a field list or both, of the entry with these Names.
	LiftsFilter, LiftsFieldList bool
	Names                       []string
	Doubt                       Doubt
}

// Edit is a role before and after a run. One that is missing allows nothing.
type Edit struct{ Before, After role.Role }

// MayLift reports whether the edit could lift a limit, together with some role or other.
func (e Edit) MayLift() bool { return !e.keepsIndices() && len(e.newAmong(summarise(e.After))) > 0 }

// Lifted gives what someone may read with some roles merged, and neither could before nor can with one of them alone.
func Lifted(before, merged role.Role, each []role.Role) Reasons {
	return Unapproved(onlyIndices(before), onlyIndices(merged), each, nil)
}

func onlyIndices(r role.Role) role.Role {
	return role.Role{Indices: r.Indices, RemoteIndices: r.RemoteIndices}
}

// MayCombine reports whether two roles may do more together than each does alone:
// they have entries for the same names, of which one has a filter or a field list.
func MayCombine(a, b role.Role) bool {
	for _, one := range a.Indices {
		for _, other := range b.Indices {
			if (hasLimit(one) || hasLimit(other)) && mayShareIndexName(one, other) {
				return true
			}
		}
	}
	return false
}

func mayShareIndexName(one, other role.IndexEntry) bool {
	budget, others := work.NewBudget(baseSteps), indexPatterns(other.Names)
	return slices.ContainsFunc(indexPatterns(one.Names), func(p pattern.Pattern) bool {
		return slices.ContainsFunc(others, func(q pattern.Pattern) bool { return mayOverlap(p, q, budget) })
	})
}
