package report

import (
	"slices"

	"terraform-provider-esroles/internal/audit"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
)

// Audit is an audit's answer in words.
type Audit struct {
	Roles, Users, Mappings, Keys, People WaysIn
	BlindSpots                           []diag.Phrase
}

// WaysIn has the ways of each holder that has any, by its name.
type WaysIn map[string][]diag.Phrase

func NewAudit(answer audit.Answer) Audit {
	words := Audit{Roles: WaysIn{}, Users: WaysIn{}, Mappings: WaysIn{}, Keys: WaysIn{}, People: WaysIn{}}
	for name, ways := range answer.Roles {
		for _, way := range waysInOrder(ways) {
			words.Roles[name] = append(words.Roles[name], wayAlone(way))
		}
	}

	byKind := map[estate.Kind]WaysIn{
		estate.User: words.Users, estate.RoleMapping: words.Mappings,
		estate.APIKey: words.Keys, estate.Person: words.People,
	}
	for _, reach := range answer.Holders {
		var lines []diag.Phrase
		for _, way := range waysInOrder(reach.Ways) {
			lines = append(lines, wayOfHolder(way, reach.Holder).And(aboutKey(reach)))
		}
		byKind[reach.Kind][reach.Name] = lists.DistinctBy(lines, diag.Phrase.String)
	}

	for _, spot := range blindSpotsInOrder(answer.BlindSpots) {
		words.BlindSpots = append(words.BlindSpots, blindSpot(spot))
	}
	return words
}

// waysInOrder sorts ways by their texts. Those by run_as or a template come last, as they were.
func waysInOrder(ways []audit.Way) []audit.Way {
	return sortedByText(ways, func(way audit.Way) string {
		switch {
		case len(way.RunAs) > 0 || way.Template != "":
			return "1"
		case way.OfKey != nil:
			return "0" + sortKeyOfWay(way.OfKey.Descriptors) + "\n" + sortKeyOfWay(way.OfKey.Owner)
		default:
			return "0" + sortKeyOfWay(way.Way)
		}
	})
}

func wayAlone(way audit.Way) diag.Phrase {
	if len(way.RunAs) > 0 {
		return diag.Format("run_as %s, who can reach it", nounAndNames("user", way.RunAs))
	}
	return wayPhrase(way.Way, true)
}

// wayOfHolder names the mappings that give the roles, unless that is only the one that the way is listed under.
func wayOfHolder(way audit.Way, holder estate.Holder) diag.Phrase {
	if way.Template != "" {
		return diag.Format("may get %s from the template of mapping %s",
			nounAndNames("role", way.Roles), diag.Name(way.Template))
	}
	line := diag.Format("%s, by %s", wayAlone(way), nounAndNames("role", way.Roles))
	if way.NeedsAll {
		line = line.And(diag.Words(" together"))
	}

	isOwn := func(mapping string) bool { return holder.Kind == estate.RoleMapping && mapping == holder.Name }
	var mappings []string
	for _, name := range way.Roles {
		if givers := holder.GivenBy[name]; slices.ContainsFunc(givers, isOwn) {
			mappings = lists.SortedSet(mappings, []string{holder.Name})
		} else {
			mappings = lists.SortedSet(mappings, givers)
		}
	}
	if isAllOwn := len(mappings) == 1 && isOwn(mappings[0]); len(mappings) == 0 || isAllOwn {
		return line
	}
	return diag.Format("%s, from %s", line, nounAndNames("mapping", mappings))
}

var aboutKeyOwner = map[audit.OwnerState]string{
	audit.OwnerIsDeleted:  ", who no longer exists",
	audit.OwnerIsDisabled: ", who is disabled",
	audit.CopyIsOutOfDate: ", whose copy of the roles is out of date",
}

func aboutKey(reach audit.Reach) diag.Phrase {
	if reach.Key == nil {
		return nil
	}
	return diag.Format(", with key %s of %s"+aboutKeyOwner[reach.KeyOwner],
		diag.Quoted(reach.Key.Name), diag.Name(reach.Key.Owner))
}

// nounAndNames gives "role a", or "roles a and b".
func nounAndNames(noun string, names []string) diag.Phrase {
	const mostNames = 5
	if len(names) != 1 {
		noun += "s"
	}
	return diag.Format(noun+" %s", diag.Names(names, mostNames, " and "))
}

func allNames(names []string) diag.Phrase { return diag.Names(names, len(names), " and ") }
