package gate

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/audit"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// onlyJudge looks for those outside a list who gain.
type onlyJudge struct {
	effect.Transition
	comparison *audit.Comparison
	listed     People
	listedRule rule.Rule
}

func (j onlyJudge) gainers(shifts []effect.Shift, keys func() []estate.Holder) []Gainer {
	gainers := j.outsidersWhoGain(slices.Concat(shifts, j.runningAsGainers(shifts, keys)))
	if len(gainers) == 0 { // people who match several mappings would only repeat those
		gainers = j.overlapsWhoGain(shifts)
	}
	return gainers
}

func (j onlyJudge) outsidersWhoGain(shifts []effect.Shift) []Gainer {
	return j.outsidersWith(j.comparison.Gained, shifts)
}

func (j onlyJudge) outsidersWith(
	gained func(before, after estate.Holder) []audit.Way, shifts []effect.Shift,
) (gainers []Gainer) {
	for _, s := range lists.DistinctBy(shifts, effect.Shift.ID) {
		if j.isListed(s.After) {
			continue
		}
		if ways := gained(s.Before, s.After); len(ways) > 0 {
			gainers = append(gainers, Gainer{s, ways})
		}
	}
	return gainers
}

func (j onlyJudge) isListed(holder estate.Holder) bool {
	switch holder.Kind {
	case estate.RoleMapping:
		return rule.Follows(holder.People, j.listedRule)
	case estate.APIKey:
		return j.listed.Users.Matches(holder.Key.Owner)
	default:
		return j.listed.Users.Matches(holder.Name)
	}
}

// runningAsGainers gives those whose own roles may not change, but who can run as a user who gains.
func (j onlyJudge) runningAsGainers(shifts []effect.Shift, keys func() []estate.Holder) []effect.Shift {
	var users []string
	for _, s := range shifts {
		if s.After.Kind == estate.User && len(j.comparison.Gained(s.Before, s.After)) > 0 {
			users = append(users, s.After.Name)
		}
	}
	if len(users) == 0 {
		return nil
	}

	runsAsGainer := func(body role.Role) bool {
		return len(body.RunAs) > 0 && len(access.MayRunAs(body.RunAs, users)) > 0
	}
	running := j.Shifts(lists.Filter(lists.SortedKeys(j.After.Roles), func(name string) bool {
		return runsAsGainer(j.After.Roles[name].Body)
	})...)
	for _, key := range keys() {
		for _, body := range j.After.Gets(key).Roles {
			if runsAsGainer(body) {
				running = append(running, effect.Shift{Before: key, After: key})
			}
		}
	}
	return running
}

// overlapsWhoGain tries the people who match further mappings, whose roles open a way only together with their own.
func (j onlyJudge) overlapsWhoGain(shifts []effect.Shift) (gainers []Gainer) {
	isOutsider := func(s effect.Shift) bool { return s.IsOfMappings() && !j.isListed(s.After) }
	outsiders := lists.Filter(shifts, isOutsider)
	if len(outsiders) == 0 {
		return nil
	}
	combining := j.comparison.Combining(lists.SortedSet(j.MappedRoles(), j.After.AnonymousRoles()))
	for _, s := range outsiders {
		lacking := lists.Filter(combining, func(name string) bool { return !lists.HasSorted(s.After.Roles, name) })
		if holdsNone := len(lacking) == len(combining); holdsNone {
			continue
		}
		pairs := work.Map(lacking, func(name string) []effect.Shift { return j.AlsoHolding(s, name) })
		withMost := j.AlsoHoldingMost(s, lacking, isOutsider) // a way may need three roles or more
		gainers = append(gainers, j.outsidersWhoGain(append(slices.Concat(pairs...), withMost))...)
	}
	return lists.DistinctBy(gainers, Gainer.ID)
}
