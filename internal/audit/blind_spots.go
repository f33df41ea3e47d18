package audit

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// BlindSpot is something that could hide a way in. Its Cause says which of the other fields it has.
type BlindSpot struct {
	Cause  Cause
	Names  []string
	Part   estate.Part
	Err    error
	Person string
	Way    Way
}

type Cause int

const (
	UnreadPart      Cause = iota // the Part, for the Err
	UnknownKeys                  // in the Names of the Part
	EmptyOnTrust                 // a listing that could not be confirmed
	Template                     // of the one mapping in Names
	SeveralMappings              // which together give the Way
	UnsettledPerson              // the Person, for the mappings in Names
	HiddenRoles                  // the Names are held, and no API shows them
	RunAsUnlisted                // the roles in Names may act as users who cannot be listed
)

// blindSpotsOfEstate are the same for every question.
func blindSpotsOfEstate(e estate.Estate) (spots blindSpots) {
	for _, part := range estate.Parts {
		if err := e.Unread[part]; err != nil {
			spots = append(spots, BlindSpot{Cause: UnreadPart, Part: part, Err: err})
		}
	}
	spots.addIfAny(BlindSpot{Cause: UnknownKeys, Part: estate.Roles, Names: withUnknownKeys(e.Roles)})
	spots.addIfAny(BlindSpot{Cause: UnknownKeys, Part: estate.Mappings, Names: withUnknownKeys(e.Mappings)})
	if len(e.EmptyOnTrust) > 0 {
		spots = append(spots, BlindSpot{Cause: EmptyOnTrust})
	}
	return spots
}

// BlindSpotsOf gives what could hide some access of one holder.
func BlindSpotsOf(e estate.Estate, holder estate.Holder) []BlindSpot {
	spots := blindSpotsOfEstate(e)
	spots.addIfAny(BlindSpot{Cause: UnsettledPerson, Person: holder.Name, Names: holder.Unsettled})
	if holder.Key == nil {
		spots.addIfAny(BlindSpot{Cause: HiddenRoles, Names: lists.Filter(holder.Roles, e.Roles.Lacks)})
	}
	return spots
}

type blindSpots []BlindSpot

func (spots *blindSpots) addIfAny(spot BlindSpot) {
	if len(spot.Names) > 0 {
		*spots = append(*spots, spot)
	}
}

func (a *Auditor) blindSpots(holders, tried []estate.Holder) []BlindSpot {
	spots := blindSpotsOfEstate(a.estate)
	mapped := lists.Filter(holders, func(holder estate.Holder) bool { return holder.Kind == estate.RoleMapping })
	for _, people := range mapped {
		if slices.Contains(people.Unsettled, people.Name) {
			spots = append(spots, BlindSpot{Cause: Template, Names: []string{people.Name}})
		}
	}
	for _, way := range a.waysBySeveralMappings(mapped) {
		spots = append(spots, BlindSpot{Cause: SeveralMappings, Way: way})
	}
	for _, person := range tried {
		spots.addIfAny(BlindSpot{Cause: UnsettledPerson, Person: person.Name, Names: person.Unsettled})
	}

	held := estate.HeldRoles(holders)
	spots.addIfAny(BlindSpot{Cause: HiddenRoles, Names: lists.Filter(held, a.estate.Roles.Lacks)})
	spots.addIfAny(BlindSpot{Cause: RunAsUnlisted, Names: a.rolesRunningAsUnlisted(held)})
	return spots
}

func withUnknownKeys[B item.Body[B]](listing item.Listing[B]) []string {
	return lists.Filter(lists.SortedKeys(listing), func(name string) bool { return len(listing[name].UnknownKeys) > 0 })
}

// rolesRunningAsUnlisted names those of the held roles, and of the keys' copies, whose holders may gain by run_as.
func (a *Auditor) rolesRunningAsUnlisted(held []string) []string {
	runsAsUnlisted := func(body role.Role) bool {
		return slices.ContainsFunc(body.RunAs, func(user string) bool { return a.estate.Users[user].Name == "" })
	}
	names := lists.Filter(held, func(name string) bool {
		return runsAsUnlisted(a.estate.Roles[name].Body) && a.getsAtMostFiltered([]string{name})
	})
	isFullWithoutRunAs := func(way Way) bool { return way.isUnfiltered() && len(way.RunAs) == 0 }
	for _, key := range a.estate.KeyHolders() {
		grants := a.estate.Gets(key)
		running := lists.Filter(key.Roles, func(name string) bool { return runsAsUnlisted(grants.Roles[name]) })
		if len(running) == 0 || slices.ContainsFunc(a.waysOfKey(key), isFullWithoutRunAs) {
			continue
		}
		if len(grants.Descriptors) == 0 || runsAsUnlisted(estate.Merged(grants.Descriptors)) {
			names = append(names, running...)
		}
	}
	return lists.SortedSet(names)
}

// waysBySeveralMappings gives the ways of someone who matches several mappings,
// none of which has a way, and the unfiltered ways where each has at most filtered ones.
func (a *Auditor) waysBySeveralMappings(mapped []estate.Holder) []Way {
	withNoWay := lists.Filter(mapped, func(h estate.Holder) bool { return len(a.waysOfRoles(h.Roles)) == 0 })
	withFilters := lists.Filter(mapped, func(h estate.Holder) bool { return a.getsAtMostFiltered(h.Roles) })
	unfiltered := lists.Filter(a.waysOfRoles(estate.HeldRoles(withFilters)), Way.isUnfiltered)
	return lists.DistinctBy(append(unfiltered, a.waysOfRoles(estate.HeldRoles(withNoWay))...), Way.ID)
}

// getsAtMostFiltered is also true of roles that have no way at all.
func (a *Auditor) getsAtMostFiltered(roles []string) bool {
	return !slices.ContainsFunc(a.waysOfRoles(roles), Way.isUnfiltered)
}

// isUnfiltered is false of an administrator's means, which may show less than another way would.
func (w Way) isUnfiltered() bool { return !w.Limits.IsFiltered && w.Detour != access.ByAdministering }
