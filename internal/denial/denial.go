// Package denial says what one holder can do, what they lack, and why: the causes that a 403 does not name. It is pure.
package denial

import (
	"maps"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/audit"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// Answer is what a subject gets, and what they lack of some needs.
type Answer struct {
	Subject
	Grants     estate.Grants
	Lacks      []Lack
	BlindSpots []audit.BlindSpot
	// NewDescriptors is set for an API key whose own descriptors lack something. It has them with that added.
	NewDescriptors item.Bodies[role.Role]
}

// Lack is one privilege on one name that a subject does not have, or not wholly.
type Lack struct {
	Reasons access.Reasons
	// Misses are the nearest first.
	Misses []Miss
	// Grant is the least that allows it.
	Grant role.Role
	// MayNeedMore is for an action that begins any write. It does not say whether a document is to be replaced.
	MayNeedMore bool
	// RolesLack is false if the fault is elsewhere, as when a user is disabled or a key's copy is out of date.
	RolesLack, DescriptorsLack bool
}

// Explain takes needs as a role body, in which an action means that very action.
func Explain(e estate.Estate, subject Subject, needs role.Role, actions access.Actions) Answer {
	x := explainer{all: e, inForce: e.WithoutDisabledRoles(), subject: subject}
	answer := Answer{Subject: subject, Grants: x.inForce.Gets(subject.Holder)}
	answer.BlindSpots = audit.BlindSpotsOf(e, subject.Holder)
	for _, n := range divide(needs, e, actions) {
		lack := x.explain(n, answer.Grants)
		if len(lack.Reasons) == 0 {
			continue
		}
		answer.Lacks = append(answer.Lacks, lack)
		if lack.DescriptorsLack {
			answer.addToDescriptors(lack.Grant)
		}
	}
	return answer
}

type explainer struct {
	all, inForce estate.Estate // the second lacks the roles that the licence disables
	subject      Subject
}

func (x explainer) explain(n need, grants estate.Grants) (lack Lack) {
	// For a key, these are the roles that its owner has now. An update of the key would copy them.
	current := x.inForce.RolesNamed(x.subject.CurrentRoles)
	if x.subject.Key != nil {
		n.otherNames = lists.Filter(n.otherNames, func(name string) bool { return n.on(name).isMetByKey(grants) })
	}
	lack.Grant = n.leastGrant(estate.Merged(current))
	lack.Reasons = n.lackedBy(estate.Merged(grants.Roles))
	_, privilege := n.privilege()
	lack.MayNeedMore = access.PassesOnAnyIndex(privilege) && n.leastPrivilege() == "create_doc"

	switch {
	case len(lack.Reasons) == 0:
	case x.subject.Key != nil && x.subject.Key.IsCrossCluster():
		return Lack{Reasons: lack.Reasons, Misses: []Miss{{Cause: CrossClusterKey}}}
	case x.subject.Key != nil && x.subject.Key.IsMadeByKey():
		return Lack{Reasons: lack.Reasons, Misses: []Miss{{Cause: KeyMadeByKey}}}
	case n.isMetBy(estate.Merged(current)):
		lack.Misses = []Miss{{Cause: StaleCopy}}
	default:
		lack.RolesLack, lack.Misses = true, x.missesOfRoles(n, current)
	}
	ofDescriptors := n.lackedBy(estate.Merged(grants.Descriptors))
	if len(grants.Descriptors) > 0 && len(ofDescriptors) > 0 {
		lack.Reasons, lack.DescriptorsLack = lack.Reasons.And(ofDescriptors), true
		for _, miss := range nearest(n.missesIn(grants.Descriptors)) {
			miss.IsOfDescriptor = true
			lack.Misses = append(lack.Misses, miss)
		}
	}
	if x.subject.IsDisabled {
		lack.Reasons, lack.Misses = n.lackedBy(role.Role{}), append([]Miss{{Cause: DisabledUser}}, lack.Misses...)
	}
	return lack
}

// addedDescriptor names the descriptor that a mend adds to a key.
const addedDescriptor = "needed"

func (a *Answer) addToDescriptors(grant role.Role) {
	if a.NewDescriptors == nil {
		a.NewDescriptors = maps.Clone(a.Grants.Descriptors)
	}
	a.NewDescriptors[addedDescriptor], _ = role.Merge([]role.Role{a.NewDescriptors[addedDescriptor], grant})
}
