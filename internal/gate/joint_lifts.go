package gate

import (
	"iter"
	"slices"

	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/wildcard"
)

// SetPlan is what one set's plan does to the estate.
type SetPlan struct {
	// Before has the set's items as they were before the run, and Changed those whose access it alters.
	Before, Changed estate.Overlay
	ForbidWidening  wildcard.List
	// NeedCodes are the items that can be applied only by a code, sorted.
	NeedCodes []string
}

// JointLift is a lift that only several sets together bring about.
type JointLift struct {
	Lift
	// Roles and Mappings are the changes that have a part in it.
	Roles, Mappings []string
}

// JointLifts gives those that are under some set's gate, and of which no part is approved by a code.
// It takes a set's transition alone, and its transition after the other sets.
func JointLifts(alone, afterOthers effect.People, sets []SetPlan) (refused []JointLift) {
	isFoundAlone := map[string]bool{}
	for holder, lift := range heldLifts(alone) {
		isFoundAlone[holder+lift.pair()] = true
	}

	for holder, lift := range heldLifts(afterOthers) {
		joint, isRefused := judgeJointLift(lift, afterOthers.Transition, sets)
		if isRefused && !isFoundAlone[holder+lift.pair()] {
			refused = append(refused, joint)
		}
	}
	return lists.DistinctBy(refused, JointLift.pair)
}

// heldLifts gives each lift once for each holder, with the holder's ID. For unread holders it gives the possible ones.
func heldLifts(people effect.People) iter.Seq2[string, Lift] {
	return func(yield func(string, Lift) bool) {
		if people.Before.Incomplete(estate.Users, estate.Mappings) != nil {
			for _, lift := range people.PossibleLifts(lists.SortedKeys(people.After.Roles)) {
				if !yield("", Lift{Lift: lift}) {
					return
				}
			}
		}
		for _, outcome := range people.Outcomes {
			for _, lift := range outcome.Lifts {
				for _, s := range outcome.Shifts {
					if !s.IsOverlap && !yield(s.ID(), Lift{lift, []estate.Holder{s.After}}) {
						return
					}
				}
			}
		}
	}
}

func judgeJointLift(lift Lift, t effect.Transition, sets []SetPlan) (joint JointLift, isRefused bool) {
	joint.Lift = lift
	var giving []string
	for _, name := range []string{lift.Role, lift.With} {
		if len(lift.Holders) == 0 {
			giving = lists.SortedSet(giving, t.NewlyGiving(name))
		} else {
			giving = lists.SortedSet(giving, lift.Holders[0].GivenBy[name])
		}
	}

	isGated, isApproved := false, false
	for _, set := range sets {
		roles := changedAmong(set.Changed.Roles, []string{lift.Role, lift.With})
		mappings := changedAmong(set.Changed.Mappings, giving)
		for _, name := range slices.Concat(roles, mappings) {
			isGated = isGated || set.ForbidWidening.Matches(name)
			isApproved = isApproved || lists.HasSorted(set.NeedCodes, name)
		}
		joint.Roles, joint.Mappings = lists.SortedSet(joint.Roles, roles), lists.SortedSet(joint.Mappings, mappings)
	}
	return joint, isGated && !isApproved
}

func changedAmong[V any](changed map[string]V, names []string) []string {
	return lists.Filter(names, func(name string) bool { _, isChanged := changed[name]; return isChanged })
}
