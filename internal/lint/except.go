package lint

import (
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// exceptions chooses the items of except to check. Check takes those where no regular expression is involved,
// and reads them as plain wildcards. Lockouts takes the rest, and finds only what holds on every reading.
type exceptions bool

const (
	withoutRegex exceptions = false
	withRegex    exceptions = true
)

const (
	stepsForExceptions = 2_000_000
	stepsPerException  = 5_000

	exceptionRemedy = "Remove it, or grant what it is an exception to."
)

// checkExceptions leaves to the server what is too complex to compare.
func (c *checker) checkExceptions(path diag.Path, security role.FieldSecurity, which exceptions) {
	grantHasRegex := slices.ContainsFunc(security.Grant, pattern.IsRegex)
	isChosen := func(except string) bool { return exceptions(grantHasRegex || pattern.IsRegex(except)) == which }
	if !slices.ContainsFunc(security.Except, isChosen) {
		return
	}
	readGrant, readExcept := pattern.Pattern.AsWildcard, pattern.Pattern.AsWildcard
	if which == withRegex {
		readGrant, readExcept = pattern.Pattern.Widest, pattern.Pattern.Narrowest
	}
	granted := []pattern.Pattern{metaFields}
	for _, grant := range pattern.ParseList(security.Grant, pattern.OtherNames) {
		granted = append(granted, readGrant(grant))
	}
	index := pattern.NewIndex(granted)
	budget := work.NewBudget(stepsForExceptions + stepsPerException*len(security.Except))

	var problems diag.Problems
	for i, except := range pattern.ParseList(security.Except, pattern.OtherNames) {
		if !isChosen(except.String()) || budget.Left() == 0 {
			continue
		}
		except = readExcept(except)
		var nearby []pattern.Pattern
		for _, position := range index.Candidates(except) {
			nearby = append(nearby, granted[position])
		}
		field, found := fieldOutside(except, nearby, budget)
		if !found {
			continue
		}
		problem := "is not within grant"
		if field != except.String() {
			problem += ", which lacks " + diag.Quoted(field).String()
		}
		problems.Add(path.Index(i), "%s %s. %s", diag.Quoted(except.String()), problem, exceptionRemedy)
	}
	c.addFirstFew(path, problems)
}

func fieldOutside(except pattern.Pattern, granted []pattern.Pattern, budget *work.Budget) (field string, found bool) {
	if slices.ContainsFunc(granted, func(grant pattern.Pattern) bool { return grant.SurelyContains(except) }) {
		return "", false
	}
	err := pattern.Regions(except, granted, budget, func(region pattern.Region) bool {
		field, found = region.Example, len(region.Matching) == 0
		return !found
	})
	return field, found && err == nil
}

// metaFields are the fields that an exception may name whatever the grant.
var metaFields = pattern.ParseList([]string{"_*"}, pattern.OtherNames)[0]
