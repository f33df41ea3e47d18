// Package lint finds what a server would refuse in a role or a mapping, what would lock people out,
// and what is accepted but rarely meant. Check needs no server; the methods of Server do the rest.
package lint

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
)

// Draft is a role as it is declared. Its gaps are the places that are unknown or malformed,
// where Role holds a zero value that nobody wrote.
type Draft struct {
	Name      string
	Role      role.Role
	Unknown   []diag.Path   // values not known until apply
	Malformed diag.Problems // what role.Parse or the JSON reader found
}

// Check finds all that needs no server. It reports only what holds however the gaps are filled.
func Check(d Draft) (errors, warnings diag.Problems) {
	if slices.ContainsFunc(d.Unknown, diag.Path.IsRoot) {
		return slices.Concat(Name(d.Name), d.Malformed), nil
	}
	malformed := slices.DeleteFunc(slices.Clone(d.Malformed), d.mayComeFromUnknown)
	errors = slices.Concat(Name(d.Name), malformed, brokenRules(d))
	warnings = slices.Concat(likelyMistakes(d), cancelledLimits(d))
	return errors, warnings
}

// ParseValid reads a role from the API's JSON text, and if its shape is right, checks it against the rules.
func ParseValid(text string) (role.Role, diag.Problems) {
	parsed, problems := role.ParseText(text)
	if len(problems) > 0 {
		return parsed, problems
	}
	return parsed, brokenRules(Draft{Role: parsed})
}

// ParseQuestion reads a role body that describes access to look for, and refuses one that nothing could answer.
// The question is nil if it cannot even be asked.
func ParseQuestion(text string) (asked role.Role, question *access.Question, problems diag.Problems) {
	if asked, problems = ParseValid(text); len(problems) > 0 {
		return asked, nil, problems
	}
	question, problems = access.NewQuestion(asked)
	if len(problems) == 0 && !question.CanBeReached() {
		problems.Add(diag.Path{}, "its patterns match no name, so no role can have that access. Correct them.")
	}
	return asked, question, problems
}

// ParseNeeds reads a role body that says what somebody should be able to do.
func ParseNeeds(text string) (role.Role, diag.Problems) {
	needs, problems := ParseValid(text)
	if len(problems) == 0 && len(access.Describe(needs)) == 0 {
		problems.Add(diag.Path{}, `it describes no access. Write one such as `+
			`{"indices": [{"names": ["logs-1"], "privileges": ["read"]}]}, or leave needs out.`)
	}
	isIndexAction := func(privilege string) bool {
		return strings.HasPrefix(privilege, "indices:") && access.KindOfAction(privilege) == access.IndexPrivilege
	}
	if i := slices.IndexFunc(needs.Cluster, isIndexAction); i >= 0 {
		problems.Add(diag.At("cluster").Index(i), "%s is an action on indices. Put it under indices, with the name "+
			"that the request uses.", diag.Quoted(needs.Cluster[i]))
	}
	return needs, problems
}

func (d Draft) gaps() []diag.Path {
	gaps := slices.Clone(d.Unknown)
	for _, problem := range d.Malformed {
		if problem.UnknownKey == "" {
			gaps = append(gaps, problem.Path)
		}
	}
	return gaps
}

// isKnown reports whether the value at path neither lies in a gap nor has one.
func (d Draft) isKnown(path diag.Path) bool {
	return !slices.ContainsFunc(d.gaps(), func(gap diag.Path) bool { return path.Within(gap) || gap.Within(path) })
}

// mayComeFromGap is true of a problem with a value that only seems to be missing or empty.
func (d Draft) mayComeFromGap(problem diag.Problem) bool {
	return slices.ContainsFunc(d.gaps(), problem.Path.Within) || d.mayComeFromUnknown(problem)
}

func (d Draft) mayComeFromUnknown(problem diag.Problem) bool {
	if slices.ContainsFunc(d.Unknown, problem.Path.Within) {
		return true
	}
	// Whether an exception is right depends on the whole of its grant.
	security, isException := problem.Path.Before("except")
	isInGrant := func(path diag.Path) bool { return path.Within(security.Key("grant")) }
	return isException && slices.ContainsFunc(d.Unknown, isInGrant)
}

// checker collects the problems of one draft.
type checker struct {
	diag.Problems
	draft Draft
}

// found gives the problems that the gaps do not explain.
func (c *checker) found() diag.Problems { return slices.DeleteFunc(c.Problems, c.draft.mayComeFromGap) }

const maxProblemsOfList = 5

// addFirstFew keeps one mistake, made throughout a long list, from filling the screen.
func (c *checker) addFirstFew(list diag.Path, problems diag.Problems) {
	problems = slices.DeleteFunc(problems, c.draft.mayComeFromGap)
	if len(problems) <= maxProblemsOfList+1 {
		c.Problems = append(c.Problems, problems...)
		return
	}
	c.Problems = append(c.Problems, problems[:maxProblemsOfList]...)
	c.Add(list, "and %d more such problems in this list.", len(problems)-maxProblemsOfList)
}
