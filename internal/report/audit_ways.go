package report

import (
	"slices"
	"strconv"

	"terraform-provider-esroles/internal/audit"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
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

// blindSpotsInOrder sorts those that are a way, the unfiltered first, and leaves the others where they are.
func blindSpotsInOrder(spots []audit.BlindSpot) []audit.BlindSpot {
	isWay := func(spot audit.BlindSpot) bool { return spot.Cause == audit.SeveralMappings }
	ways := sortedByText(lists.Filter(spots, isWay), func(spot audit.BlindSpot) string {
		return strconv.FormatBool(spot.Way.Limits.IsFiltered) + sortKeyOfWay(spot.Way.Way)
	})
	spots = slices.Clone(spots)
	for i := range spots {
		if isWay(spots[i]) {
			spots[i], ways = ways[0], ways[1:]
		}
	}
	return spots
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

func blindSpot(spot audit.BlindSpot) diag.Phrase {
	names := allNames(spot.Names)
	switch spot.Cause {
	case audit.UnreadPart:
		return diag.Format(diag.Capitalised(string(spot.Part))+
			" could not be listed, so no way through them is shown: %s",
			diag.Verbatim(elastic.Explain(spot.Err)))
	case audit.UnknownKeys:
		return diag.Format("These "+string(spot.Part)+" have keys that this version of the provider "+
			"does not know: %s. Upgrade the provider.", names)
	case audit.EmptyOnTrust:
		return diag.Words("The server lists no native roles or no role mappings, as a node that is starting would, " +
			"and that could not be confirmed. If there should be some, ask again in a moment.")
	case audit.Template:
		return diag.Format("The template of mapping %s chooses roles at sign-in, so who gets which is not known. "+
			"Try the people who matter in people.", names)
	case audit.SeveralMappings:
		return diag.Format("Someone who matches several mappings may get %s. "+
			"Try such a person in people, or change one of the roles.", wayOfHolder(spot.Way, estate.Holder{}))
	case audit.UnsettledPerson:
		return diag.Format("Only the server can tell what %s gets from these mappings, so the most is assumed: %s. "+
			"Have that person call GET /_security/_authenticate.", diag.Quoted(spot.Person), names)
	case audit.HiddenRoles:
		return diag.Format("Somebody holds these roles, which no API shows: %s. If one is in a roles.yml, "+
			"give its body in roles_json. Otherwise take it from its holders.", names)
	default:
		return diag.Format("The run_as of these roles may also match users of realms that cannot be listed: %s. "+
			"Check those users by hand, or name only native users there.", names)
	}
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
