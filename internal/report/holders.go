package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// holdersOf puts the people of mappings first if not all fit, since each of them may be many.
func holdersOf(effects []holderEffect) string {
	var mapped []effect.Shift
	userLabels, keys := map[string]string{}, map[string]int{}
	for _, e := range effects {
		for _, s := range e.shifts {
			if s.IsOfMappings() {
				mapped = append(mapped, s)
			} else {
				userLabels[s.ID()] = userLabel(s.After)
			}
		}
		for _, owner := range e.keyOwners {
			keys[owner]++
		}
	}

	people := work.Map(lists.GroupBy(effect.Broadest(lists.DistinctBy(mapped, effect.Shift.ID)), labelID), peopleLabel)
	users := slices.Collect(maps.Values(userLabels))
	for _, owner := range lists.SortedKeys(keys) {
		users = append(users, fmt.Sprintf("%s of %s", diag.Count(keys[owner], "key"), diag.Name(owner)))
	}

	slices.Sort(users)
	names := slices.Concat(users, people)
	if len(names) > mostHolders {
		names = slices.Concat(people, users)
	}
	shown := min(len(names), mostHolders)
	for shown > 1 && len(strings.Join(names[:shown], ", ")) > mostOfHolders {
		shown--
	}
	return strings.Join(diag.AtMost(shown, names), ", ")
}

func userLabel(holder estate.Holder) string {
	if holder.Key != nil {
		return fmt.Sprintf("key %s of %s", diag.Quoted(holder.Key.Name), diag.Name(holder.Key.Owner))
	}
	return fmt.Sprintf("user %s", diag.Name(holder.Name))
}

// labelID is equal for the same people, whichever one role a template is supposed to give them.
func labelID(s effect.Shift) string {
	if len(s.TemplateRoles()) == 1 {
		return "template " + s.After.People.ID()
	}
	return s.ID()
}

// peopleLabel takes shifts with the same labelID.
func peopleLabel(same []effect.Shift) string {
	const mostRoles = 3
	s, roles, conjunction := same[0], same[0].TemplateRoles(), " and "
	for _, other := range same[1:] {
		roles, conjunction = append(roles, other.TemplateRoles()...), " or "
	}

	label := s.After.People.People()
	if s.IsOverlap {
		label = diag.Format("anyone in %s", label)
	}
	if len(roles) > 0 {
		label = diag.Format("%s, if a template gives them %s", label, diag.Names(roles, mostRoles, conjunction))
	}
	if len(s.Mappings) > 0 {
		label = diag.Format("%s (%s)", label, nounAndNames("mapping", s.Mappings))
	}
	return diag.Excerpt(label.String(), 2*diag.RowWidth)
}

// holderOfLift names a whole mapping, and the other mappings whose roles its people hold too.
func holderOfLift(holder estate.Holder) string {
	if holder.Kind == estate.User {
		return fmt.Sprintf("user %q", holder.Name)
	}
	const mostNamed = 3
	var others []string
	for _, givers := range holder.GivenBy {
		if !slices.Contains(givers, holder.Name) {
			others = lists.SortedSet(others, givers[:1])
		}
	}
	if len(others) > 0 {
		return fmt.Sprintf("role mapping %q (whose people also match %s)",
			holder.Name, diag.ListAtMost(mostNamed, others))
	}
	return fmt.Sprintf("role mapping %q", holder.Name)
}
