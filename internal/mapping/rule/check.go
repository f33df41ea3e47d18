package rule

import (
	"errors"
	"fmt"
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/work"
)

// Check finds what the server refuses in a rule of the right shape, and what is unlikely to be meant.
func (r Rule) Check(at diag.Path) (refusals, warnings diag.Problems) {
	eachField(r.Document(), at, func(field jsontree.Member, at diag.Path) {
		if !isMetadata(field.Key) && !slices.Contains(fixedFields, field.Key) {
			warnings.Add(at, "nobody has the field %s, so only null matches it. %s",
				diag.Quoted(field.Key), suggestField(field.Key))
		}
		eachValue(field, at, func(value jsontree.Value, at diag.Path) {
			if value.Kind != jsontree.String || !isPattern(value.Text) {
				return
			}
			if err := pattern.Check(value.Text, pattern.OtherNames, pattern.AnyLucene); err != nil {
				refusals.Add(at, "%s %s", diag.Quoted(value.Text), explainRefusal(err))
			}
		})
	})
	switch {
	case len(refusals) > 0:
	case isImpossible(r.condition()):
		warnings.Add(at, "it matches nobody. Correct it, or set enabled to false if that is meant.")
	case isImpossible(except(r.condition())):
		warnings.Add(at, "it matches everybody who signs in through a realm that uses mappings. "+
			"Name a group or a realm, unless that is meant.")
	}
	for i := range warnings {
		warnings[i].IsWarning = true
	}
	return refusals, warnings
}

func isImpossible(c *condition) bool {
	_, found := findSomebody(c, work.NewBudget(stepsPerQuestion))
	return found == no
}

func eachField(document jsontree.Value, at diag.Path, visit func(field jsontree.Member, at diag.Path)) {
	member := document.Members[0]
	switch at = at.Key(member.Key); member.Key {
	case fieldKey:
		visit(member.Value.Members[0], at)
	case exceptKey:
		eachField(member.Value, at, visit)
	default:
		for i, item := range member.Value.Items {
			eachField(item, at.Index(i), visit)
		}
	}
}

func suggestField(field string) string {
	if field == "realm" {
		field = realmField // too far off to pass for a slip
	}
	return diag.DidYouMean(field, fixedFields, "Use username, dn, groups, realm.name or metadata.<key>.")
}

func explainRefusal(err error) string {
	_, isMalformed := errors.AsType[*pattern.SyntaxError](err)
	_, hasBadValue := errors.AsType[*pattern.ValueError](err)
	if isMalformed || hasBadValue {
		return fmt.Sprintf(`starts with a slash, so it is a regular expression, but %v. Correct it, or start a `+
			`wildcard with \/ to match a slash.`, err)
	}
	return fmt.Sprintf("cannot be used: %v. Split it into a list of simpler patterns.", err)
}
