package audit

import (
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/mapping/rule"
)

// askMappings judges the people of each mapping, who also get the roles of those that follow from its rule.
func (a *auditor) askMappings(reachingRoles WaysIn) WaysIn {
	found, alsoMatched := WaysIn{}, mapping.AlsoMatched(a.Mappings)
	var heldTogether [][]string
	for _, name := range lists.SortedKeys(a.Mappings) {
		own := a.Mappings[name]
		if !own.Enabled {
			continue
		}
		sources := map[string][]string{}
		for _, other := range alsoMatched[name] {
			for _, given := range a.Mappings[other].Roles {
				sources[given] = append(sources[given], other)
			}
		}
		for _, given := range own.Roles {
			sources[given] = []string{name}
		}
		held := lists.SortedSet(lists.SortedKeys(sources), a.everybodys)
		heldTogether = append(heldTogether, held)
		found.add(name, a.explain(held, sources, name))
		if len(own.Templates) > 0 {
			found.add(name, a.waysByTemplate(name, held, reachingRoles))
			a.noteBlindSpot("The template of mapping %s chooses roles at sign-in, so who gets which is not known. "+
				"Try the people who matter in people.", diag.Name(name))
		}
	}
	a.findCombinations(heldTogether)
	return found
}

// waysByTemplate says which roles that get there, alone or beside the held ones, a mapping's templates could give.
func (a *auditor) waysByTemplate(name string, held []string, reachingRoles WaysIn) []diag.Phrase {
	couldGive := a.Mappings[name].CouldGive
	reaching := lists.Filter(lists.SortedKeys(reachingRoles), couldGive)
	if len(reaching) == 0 {
		candidates := lists.Filter(lists.SortedKeys(a.Roles), couldGive)
		for _, found := range a.waysOf(lists.SortedSet(candidates, held)) {
			reaching = lists.SortedSet(reaching, lists.Filter(found.by, couldGive))
		}
	}
	if len(reaching) == 0 {
		return nil
	}
	return []diag.Phrase{diag.Format("may get %s from the template of mapping %s",
		nounAndNames("role", reaching), diag.Name(name))}
}

// findCombinations takes the roles of each mapping's people. It names the ways of someone who matches several
// mappings, none of which has a way, and the unfiltered ways where each has at most filtered ones.
func (a *auditor) findCombinations(heldTogether [][]string) {
	var ofClosed, ofFiltered []string
	for _, held := range heldTogether {
		if len(a.waysOf(held)) == 0 {
			ofClosed = append(ofClosed, held...)
		}
		if a.getsAtMostFiltered(held) {
			ofFiltered = append(ofFiltered, held...)
		}
	}
	unfiltered := lists.Filter(a.waysOf(lists.SortedSet(ofFiltered)), way.isUnfiltered)
	for _, found := range lists.DistinctBy(append(unfiltered, a.waysOf(lists.SortedSet(ofClosed))...), way.String) {
		a.noteBlindSpot("Someone who matches several mappings may get %s%s. "+
			"Try such a person in people, or change one of the roles.", found.Phrase(), found.byRoles())
	}
}

// mappedRoles names those that enabled mappings give without a template, sorted.
func (a *auditor) mappedRoles() (names []string) {
	for _, m := range a.Mappings {
		if m.Enabled {
			names = append(names, m.Roles...)
		}
	}
	return lists.SortedSet(names)
}

func (a *auditor) askPeople(people map[string]rule.Person, reachingRoles WaysIn) WaysIn {
	found, mappings := WaysIn{}, lists.SortedKeys(a.Mappings)
	for _, label := range lists.SortedKeys(people) {
		sources := map[string][]string{}
		var unsettled []string
		for _, name := range mappings {
			roles, isCertain := a.Mappings[name].RolesFor(people[label])
			for _, given := range roles {
				sources[given] = append(sources[given], name)
			}
			if !isCertain {
				unsettled = append(unsettled, name)
			}
		}
		held := lists.SortedSet(lists.SortedKeys(sources), a.everybodys)
		found.add(label, a.explain(held, sources, ""))
		for _, name := range unsettled {
			found.add(label, a.waysByTemplate(name, held, reachingRoles))
		}
		if len(unsettled) > 0 {
			a.noteBlindSpot("Only the server can tell what %s gets from these mappings, so the most is assumed: %s. "+
				"Have that person call GET /_security/_authenticate.", diag.Quoted(label), allNames(unsettled))
		}
	}
	return found
}
