package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// RolesToExplain names the roles of the mappings that widen, sorted.
func RolesToExplain(changes effect.MappingChanges) (names []string) {
	for _, change := range changes.Widened() {
		names = append(names, change.After.Roles...)
	}
	return lists.SortedSet(names)
}

// RolesGiven explains the roles that mappings newly give. It takes those of the RolesToExplain that exist.
func RolesGiven(changes effect.MappingChanges, roles item.Listing[role.Role]) (problems diag.Problems) {
	if lines := (givenRoles{roles}).explainRolesGiven(changes.Widened()); len(lines) > 0 {
		problems.Warn("Giving roles through "+item.Count[mapping.Mapping](changes.Widened()),
			"People get the roles below at their next sign-in. Each is described as it is before this run:\n\n%s",
			diag.Indented(diag.AtMost(diag.MostLines, lines)))
	}
	return problems
}

type givenRoles struct{ Roles item.Listing[role.Role] }

// explainRolesGiven gives the lifts, the roles that are missing, and then what the others allow, the gravest first.
func (i givenRoles) explainRolesGiven(widened effect.MappingChanges) (lines []string) {
	if i.Roles == nil {
		return nil
	}
	var given []string
	for _, change := range widened {
		newlyGiven := rolesNewlyGiven(change)
		given, lines = append(given, newlyGiven...), append(lines, i.liftLines(change, newlyGiven)...)
	}
	given = lists.SortedSet(given)
	if missing := lists.Filter(given, i.Roles.Lacks); len(missing) > 0 {
		lines = append(lines, explainMissing(missing))
	}
	return append(lines, i.describe(slices.DeleteFunc(given, i.Roles.Lacks))...)
}

func explainMissing(roles []string) string {
	words := "%s do not exist yet, and take effect once they are created"
	if len(roles) == 1 {
		words = "%s does not exist yet, and takes effect once it is created"
	}
	return fmt.Sprintf(words, diag.Names(roles, diag.MostLines, " and "))
}

// rolesNewlyGiven names the roles that someone may get from a mapping and did not.
func rolesNewlyGiven(c effect.MappingChange) []string {
	return lists.Filter(lists.SortedSet(c.After.Roles), func(name string) bool {
		onlyThis := *c.After
		onlyThis.Roles = []string{name}
		return slices.ContainsFunc(c.Baselines(), func(baseline mapping.Mapping) bool {
			return len(access.MappingGains(baseline, onlyThis)) > 0
		})
	})
}

func (i givenRoles) liftLines(c effect.MappingChange, newlyGiven []string) (lines []string) {
	edits := map[string]access.Edit{}
	for _, name := range c.After.Roles {
		edits[name] = access.Edit{Before: i.Roles[name].Body, After: i.Roles[name].Body}
	}
	for _, name := range newlyGiven {
		edits[name] = access.Edit{After: i.Roles[name].Body}
	}
	lifts := effect.EachPairOnce(access.FindLifts(edits, newlyGiven))
	for _, name := range newlyGiven {
		for _, lift := range lifts[name] {
			line := fmt.Sprintf("%s (given by %s), %s", diag.Name(name), diag.Name(c.Name), LiftPhrase(lift))
			lines = append(lines, line)
		}
	}
	return lines
}

func (i givenRoles) describe(names []string) (lines []string) {
	const mostParts = 3
	type description struct {
		line   string
		weight int
	}
	all := work.Map(names, func(name string) description {
		parts := describeRole(i.Roles[name].Body)
		if len(parts) == 0 {
			return description{line: fmt.Sprintf("%s allows nothing", diag.Name(name)), weight: math.MinInt}
		}
		var texts []string
		for _, part := range parts {
			texts = append(texts, accessPhrase(part).String())
		}
		line := fmt.Sprintf("%s allows %s", diag.Name(name), strings.Join(diag.AtMost(mostParts, texts), "; "))
		return description{line, parts[0].Weight()}
	})
	slices.SortStableFunc(all, func(a, b description) int { return cmp.Compare(b.weight, a.weight) })
	for _, d := range all {
		lines = append(lines, d.line)
	}
	return lines
}
