package denial

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/role"
)

// Miss is something that nearly meets a need. Its Cause says which of the other fields it has.
type Miss struct {
	Cause Cause
	// Role is one that the subject holds, or that the Mapping gives.
	Role           string
	IsOfDescriptor bool // the Role is one of a key's own descriptors
	IsBuiltIn      bool
	// Privileges and Name are what the Role has. Name is a pattern, or the name of another role.
	Privileges []string
	Name       string

	Mapping string
	Unmet   []rule.Condition
}

// Cause is why a Miss does not meet the need. The nearest are first.
type Cause int

const (
	DisabledUser Cause = iota
	CrossClusterKey
	KeyMadeByKey
	StaleCopy       // a key's owner has the access now
	RestrictedIndex // the entry lacks allow_restricted_indices
	LimitedEntry    // it has a query or field security
	DisabledRole    // by the licence
	MisspeltRole    // the Role does not exist, and the one with the Name would do
	DisabledMapping
	MisspeltCondition // the person has nearly the value that the Mapping wants
	OtherName         // the Role has the privilege on another Name of the same data
	SimilarPattern
	LesserPrivilege
	SkippedMapping // it matches a native user
	FailedCondition
	MissingRole
)

// nearest keeps the first miss of each cause, and at most three of those.
func nearest(misses []Miss) []Miss {
	const most = 3
	slices.SortStableFunc(misses, func(a, b Miss) int { return cmp.Compare(a.Cause, b.Cause) })
	misses = slices.CompactFunc(misses, func(a, b Miss) bool { return a.Cause == b.Cause })
	return misses[:min(len(misses), most)]
}

func (x explainer) missesOfRoles(n need, held item.Bodies[role.Role]) []Miss {
	return nearest(slices.Concat(n.missesIn(held), x.absentRoles(n), x.missedMappings(n)))
}

// missesIn finds the privileges and entries of some roles that nearly meet the need.
func (n need) missesIn(roles item.Bodies[role.Role]) (misses []Miss) {
	for _, name := range lists.SortedKeys(roles) {
		found := append(n.missesOnCluster(roles[name].Cluster), n.missesInApplications(roles[name].Applications)...)
		for _, e := range roles[name].Indices {
			if miss, isNear := n.missOf(e); isNear {
				found = append(found, miss)
			}
		}
		for _, miss := range found {
			miss.Role, miss.IsBuiltIn = name, roles[name].IsBuiltIn()
			misses = append(misses, miss)
		}
	}
	return misses
}

func (n need) missesOnCluster(held []string) []Miss {
	if len(n.body.Cluster) == 0 {
		return nil
	}
	enough := role.Role{Cluster: []string{n.leastPrivilege()}}
	lesser := lists.Filter(held, func(privilege string) bool {
		return len(access.Exceeds(role.Role{Cluster: []string{privilege}}, enough)) == 0
	})
	if len(lesser) == 0 {
		return nil
	}
	return []Miss{{Cause: LesserPrivilege, Privileges: lesser}}
}

// missesInApplications finds the entries that have other privileges on the needed resources.
func (n need) missesInApplications(held []role.ApplicationEntry) (misses []Miss) {
	for _, needed := range n.body.Applications {
		for _, e := range held {
			for _, resource := range e.Resources {
				raised := e
				raised.Privileges, raised.Resources = needed.Privileges, []string{resource}
				if n.isMetBy(role.Role{Applications: []role.ApplicationEntry{raised}}) {
					misses = append(misses, Miss{Cause: LesserPrivilege, Privileges: e.Privileges, Name: resource})
				}
			}
		}
	}
	return misses
}

func (n need) missOf(e role.IndexEntry) (miss Miss, isNear bool) {
	if len(n.body.Indices) == 0 {
		return Miss{}, false
	}
	meets := func(n need, e role.IndexEntry) bool { return n.isMetBy(role.Role{Indices: []role.IndexEntry{e}}) }
	for _, name := range e.Names {
		one := e
		one.Names = []string{name}
		opened, renamed := one, one
		opened.AllowRestrictedIndices = true
		renamed.Names, renamed.AllowRestrictedIndices = []string{n.name}, true

		found := Miss{Privileges: e.Privileges, Name: name}
		other := slices.IndexFunc(n.otherNames, func(other string) bool { return meets(n.on(other), one) })
		switch {
		case meets(n, opened):
			found.Cause = RestrictedIndex
		case meets(n, unlimited(one, e.Privileges...)):
			found.Cause = LimitedEntry
		case meets(n, unlimited(one, "all")):
			found.Cause = LesserPrivilege
		case other >= 0:
			found.Cause, found.Name = OtherName, n.otherNames[other]
		case meets(n, renamed) && almostMatches(name, n.name):
			found.Cause = SimilarPattern
		default:
			continue
		}
		if !isNear || found.Cause < miss.Cause {
			miss, isNear = found, true
		}
	}
	return miss, isNear
}

// absentRoles finds the held names that give nothing.
func (x explainer) absentRoles(n need) (misses []Miss) {
	for _, name := range lists.Filter(x.subject.CurrentRoles, x.inForce.Roles.Lacks) {
		if disabled, exists := x.all.Roles[name]; exists {
			if n.isMetBy(disabled.Body) {
				misses = append(misses, Miss{Cause: DisabledRole, Role: name})
			}
			continue
		}
		miss := Miss{Cause: MissingRole, Role: name}
		for _, meant := range lists.SortedKeys(x.inForce.Roles) {
			if isSlip(name, meant) && n.isMetBy(x.inForce.Roles[meant].Body) {
				miss.Cause, miss.Name = MisspeltRole, meant
			}
		}
		misses = append(misses, miss)
	}
	return misses
}
