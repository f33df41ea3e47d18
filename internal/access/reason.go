package access

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// Reason is a Permission that one role or mapping has, and another lacks.
type Reason struct {
	Verb Verb
	Permission
	// Example is a name that the reason holds for, where the pattern does not make that plain.
	Example string
	Doubt   Doubt
	Gravity Gravity

	roleKey string           // where a role has such access, such as "indices"; empty if it could be anywhere
	indices *pattern.Pattern // the one of Names, parsed; nil unless it is a pattern of indices
}

// Verb is what a role or a mapping does in a Reason.
type Verb int

const (
	Has Verb = iota // from Describe and DescribeMapping, which compare nothing
	Gain
	Lose
	Give // of a mapping
	Take // of a mapping
	Be   // Created, Deleted or Enabled
)

// These reasons are about a whole role or mapping.
var (
	IsNew     = Reason{Verb: Be, Permission: Permission{Kind: Created}}
	IsDeleted = Reason{Verb: Be, Permission: Permission{Kind: Deleted}}
	isEnabled = Reason{Verb: Be, Permission: Permission{Kind: Enabled}, Gravity: EveryPrivilege}
)

// ID is equal for reasons with the same Verb and Permission. It is not for display.
func (r Reason) ID() string { return string(append(r.id(), byte(r.Verb))) }

// Reasons have each ID once, in the order in which they were found.
type Reasons []Reason

// And gives the reasons of both.
func (reasons Reasons) And(others Reasons) Reasons {
	var set reasonSet
	for _, reason := range slices.Concat(reasons, others) {
		set.add(reason)
	}
	return set.list()
}

// Overlapping gives the reasons that may be about the same access as one of the others.
func (reasons Reasons) Overlapping(others Reasons) Reasons {
	return lists.Filter(reasons, func(reason Reason) bool { return slices.ContainsFunc(others, reason.mayOverlap) })
}

// mayOverlap is false only if the two reasons surely have no request in common.
func (r Reason) mayOverlap(other Reason) bool {
	if r.roleKey != other.roleKey {
		return r.roleKey == "" || other.roleKey == ""
	}
	arePrivileges := r.Kind == other.Kind && (r.Kind == IndexPrivilege || r.Kind == ClusterPrivilege)
	if arePrivileges && r.Kind.privileges().areDisjoint(r.Privileges[0], other.Privileges[0]) {
		return false
	}
	if r.isIrrelevantTo(other) || other.isIrrelevantTo(r) {
		return false
	}
	if r.indices == nil || other.indices == nil {
		return true
	}
	// A grant on a data stream covers its backing indices, whose names it does not match.
	return r.isOnBackingIndices() != other.isOnBackingIndices() ||
		mayOverlap(*r.indices, *other.indices, work.NewBudget(baseSteps))
}

func (r Reason) isOnBackingIndices() bool { return strings.HasPrefix(r.indices.String(), ".ds-") }

// isIrrelevantTo is true if one reason is about documents or fields, and the other about a privilege that shows none.
func (r Reason) isIrrelevantTo(other Reason) bool {
	aboutWhatIsShown := []Kind{AllDocuments, SomeDocuments, AllFields, OneField, MatchingFields, OtherFields}
	return slices.Contains(aboutWhatIsShown, r.Kind) && other.Kind == IndexPrivilege && showsNoData(other.Privileges[0])
}

// reasonSet keeps one reason for each ID: the first that is certain, or else the first.
type reasonSet struct {
	all  []*Reason
	byID map[string]*Reason
}

func (set *reasonSet) add(reason Reason) {
	if set.byID == nil {
		set.byID = map[string]*Reason{}
	}
	id := reason.ID()
	if kept := set.byID[id]; kept == nil {
		set.byID[id], set.all = &reason, append(set.all, &reason)
	} else if kept.Doubt != Certain && reason.Doubt == Certain {
		*kept = reason
	}
}

func (set *reasonSet) list() Reasons {
	reasons := slices.Grow(Reasons(nil), len(set.all))
	for _, reason := range set.all {
		reasons = append(reasons, *reason)
	}
	return reasons
}
