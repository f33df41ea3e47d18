package audit

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// mostNames is as many as one way lists.
const mostNames = 5

// way is a way in for someone who holds several roles, with those that give it.
type way struct {
	access.Way
	by       []string
	needsAll bool // no one of them gives it alone
}

// waysOf takes sorted names of the cluster's roles. The server skips a name that has no role.
func (a *auditor) waysOf(names []string) []way {
	key := diag.List(names)
	ways, isKnown := a.waysByRoles[key]
	if !isKnown {
		ways = a.waysAmong(names, a.Roles)
		a.waysByRoles[key] = ways
	}
	return ways
}

func (a *auditor) getsAtMostFiltered(names []string) bool {
	return !slices.ContainsFunc(a.waysOf(names), way.isUnfiltered)
}

// waysAmong judges roles together, since one can lift the limits of another.
func (a *auditor) waysAmong(names []string, bodies map[string]role.Role) (ways []way) {
	for _, found := range access.Prepare(merge(names, bodies)).Ways(a.question) {
		ways = append(ways, way{Way: found})
	}
	if len(ways) == 0 {
		return nil
	}
	parts := make([][]string, len(ways))
	for _, name := range names {
		prepared := access.Prepare(bodies[name])
		alone := prepared.Reaches(a.question)
		for i, together := range ways {
			if slices.Contains(alone, together.String()) {
				ways[i].by = append(ways[i].by, name)
			} else if prepared.HasPartIn(together.Way) {
				parts[i] = append(parts[i], name)
			}
		}
	}
	for i := range ways {
		if len(ways[i].by) == 0 {
			ways[i].by, ways[i].needsAll = parts[i], true
		}
		if len(ways[i].by) == 0 {
			ways[i].by = names
		}
	}
	return ways
}

func merge(names []string, bodies map[string]role.Role) role.Role {
	all := make([]role.Role, len(names))
	for i, name := range names {
		all[i] = bodies[name]
	}
	merged, _ := role.Merge(all) // a category of global that cannot be merged counts as a way in
	return merged
}

func (w way) isUnfiltered() bool { return !w.IsFiltered() }

func (w way) byRoles() diag.Phrase {
	if w.needsAll {
		return diag.Format(", by %s together", nounAndNames("role", w.by))
	}
	return diag.Format(", by %s", nounAndNames("role", w.by))
}

// explain gives every way of someone with these roles, which are sorted. Sources has the mappings that give each.
// They are named, unless all that a way needs comes from the mapping that it is listed under.
func (a *auditor) explain(names []string, sources map[string][]string, listedUnder string) (lines []diag.Phrase) {
	add := func(what diag.Phrase, found way) {
		var mappings []string
		for _, name := range found.by {
			mappings = lists.SortedSet(mappings, sources[name])
		}
		line := what.And(found.byRoles())
		if len(mappings) > 0 && !slices.Equal(mappings, []string{listedUnder}) {
			line = diag.Format("%s, from %s", line, nounAndNames("mapping", mappings))
		}
		lines = append(lines, line)
	}
	for _, found := range a.waysOf(names) {
		add(found.Phrase(), found)
	}
	for _, name := range names {
		if users := a.usersToRunAs(a.Roles[name].RunAs); len(users) > 0 {
			add(runningAs(users), way{by: []string{name}})
		}
	}
	return lines
}

// usersToRunAs gives the users who get there and whom the patterns match, sorted. A request can act as only one.
func (a *auditor) usersToRunAs(patterns []string) []string {
	if len(patterns) == 0 {
		return nil
	}
	key := diag.List(patterns)
	users, isKnown := a.usersByPatterns[key]
	if !isKnown {
		users = access.MayRunAs(patterns, a.reachingUsers)
		a.usersByPatterns[key] = users
	}
	return users
}

func runningAs(users []string) diag.Phrase {
	return diag.Format("run_as %s, who can reach it", nounAndNames("user", users))
}

// nounAndNames gives "role a", or "roles a and b".
func nounAndNames(noun string, names []string) diag.Phrase {
	if len(names) != 1 {
		noun += "s"
	}
	return diag.Format(noun+" %s", diag.Names(names, mostNames, " and "))
}
