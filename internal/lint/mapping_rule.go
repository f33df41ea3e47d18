package lint

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/mapping/rule"
)

// Rule finds what the server refuses in a mapping's rule of the right shape, and what is unlikely to be meant.
func Rule(r rule.Rule, at diag.Path) (refusals, warnings diag.Problems) {
	r.EachField(at, func(field jsontree.Member, at diag.Path) {
		if !strings.HasPrefix(field.Key, rule.MetadataPrefix) && !slices.Contains(rule.FixedFields, field.Key) {
			warnings.Add(at, "nobody has the field %s, so only null matches it. %s",
				diag.Quoted(field.Key), suggestField(field.Key))
		}
		rule.EachValue(field, at, func(value jsontree.Value, at diag.Path) {
			if value.Kind != jsontree.String || !rule.IsPattern(value.Text) {
				return
			}
			if err := pattern.Check(value.Text, pattern.OtherNames, pattern.AnyLucene); err != nil {
				refusals.Add(at, "%s %s", diag.Quoted(value.Text), explainRefusedValue(err))
			}
		})
	})
	switch {
	case len(refusals) > 0:
	case r.MatchesNobody():
		warnings.Add(at, "it matches nobody. Correct it, or set enabled to false if that is meant.")
	case r.MatchesEverybody():
		warnings.Add(at, "it matches everybody who signs in through a realm that uses mappings. "+
			"Name a group or a realm, unless that is meant.")
	}
	return refusals, warnings
}

func suggestField(field string) string {
	if field == "realm" {
		field = "realm.name" // too far off to pass for a slip
	}
	return diag.DidYouMean(field, rule.FixedFields, "Use username, dn, groups, realm.name or metadata.<key>.")
}

func explainRefusedValue(err error) string {
	_, isMalformed := errors.AsType[*pattern.SyntaxError](err)
	_, hasBadValue := errors.AsType[*pattern.ValueError](err)
	if isMalformed || hasBadValue {
		return fmt.Sprintf(`starts with a slash, so it is a regular expression, but %v. Correct it, or start a `+
			`wildcard with \/ to match a slash.`, err)
	}
	return fmt.Sprintf("cannot be used: %v. Split it into a list of simpler patterns.", err)
}
