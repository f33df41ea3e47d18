package report

import (
	"slices"

	"terraform-provider-esroles/internal/audit"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// Audit is an audit's answer in words.
type Audit struct {
	Roles, Users, Mappings, Keys, People WaysIn
	BlindSpots                           []diag.Phrase
	// Rows has the same ways as data: those of the roles, and then those of each kind of holder.
	Rows []Row
}

// WaysIn has the ways of each holder that has any, by its name.
type WaysIn map[string][]diag.Phrase

func NewAudit(answer audit.Answer) Audit {
	words := Audit{Roles: WaysIn{}, Users: WaysIn{}, Mappings: WaysIn{}, Keys: WaysIn{}, People: WaysIn{}}
	byKind := map[estate.Kind]WaysIn{
		roleAlone: words.Roles, estate.User: words.Users, estate.RoleMapping: words.Mappings,
		estate.APIKey: words.Keys, estate.Person: words.People,
	}
	alone := work.Map(lists.SortedKeys(answer.Roles), func(name string) audit.Reach {
		return audit.Reach{Holder: estate.Holder{Kind: roleAlone, Name: name}, Ways: answer.Roles[name]}
	})
	var rows [][]Row
	for _, reach := range work.Map(append(alone, answer.Holders...), inWords) {
		byKind[reach.kind][reach.name], rows = reach.lines, append(rows, reach.rows)
	}
	words.Rows = slices.Concat(rows...)
	for _, spot := range blindSpotsInOrder(answer.BlindSpots) {
		words.BlindSpots = append(words.BlindSpots, blindSpot(spot))
	}
	return words
}

type reachInWords struct {
	kind  estate.Kind
	name  string
	lines []diag.Phrase
	rows  []Row
}

func inWords(reach audit.Reach) reachInWords {
	words, isListed := reachInWords{kind: reach.Kind, name: reach.Name}, map[string]bool{}
	isAdministrator := slices.ContainsFunc(reach.Ways, audit.Way.CanGrantItself)
	for _, way := range waysInOrder(reach.Ways) {
		line := wayOfReach(way, reach)
		if text := line.String(); !isListed[text] {
			isListed[text], words.lines = true, append(words.lines, line)
			words.rows = append(words.rows, rowsOfWay(way, reach.Holder, text, isAdministrator)...)
		}
	}
	return words
}

func wayOfReach(way audit.Way, reach audit.Reach) diag.Phrase {
	if reach.Kind == roleAlone {
		return wayAlone(way)
	}
	return wayOfHolder(way, reach.Holder).And(aboutKey(reach))
}

// waysInOrder sorts ways by their texts. Those by run_as or a template come last, as they were.
func waysInOrder(ways []audit.Way) []audit.Way {
	return lists.SortedByText(ways, func(way audit.Way) string {
		if len(way.RunAs) > 0 || way.Template != "" {
			return "1"
		}
		return "0" + sortKeyOfWay(way.Way)
	})
}

func wayAlone(way audit.Way) diag.Phrase {
	if len(way.RunAs) > 0 {
		return withDoubt(diag.Format("run_as %s, who can reach it", nounAndNames("user", way.RunAs)), way.Doubt)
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
