package access

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

func indexPatterns(texts []string) []pattern.Pattern {
	return pattern.ParseList(texts, pattern.IndexNames)
}

// otherPatterns are of anything but indices, such as fields, users or clusters.
func otherPatterns(texts []string) []pattern.Pattern {
	return pattern.ParseList(texts, pattern.OtherNames)
}

func otherPattern(text string) pattern.Pattern { return otherPatterns([]string{text})[0] }

func doubtAboutPattern(p pattern.Pattern) Doubt {
	if p.IsExact() {
		return Certain
	}
	return AmbiguousPattern
}

// mayShareName reports whether some name may match both patterns, on any server.
func mayShareName(a, b pattern.Pattern, budget *work.Budget) (doubt Doubt, overlaps bool) {
	err := withPartOfBudget(budget, func(share *work.Budget) (err error) {
		_, overlaps, err = pattern.Overlap(a.Widest(), b.Widest(), share)
		return err
	})
	if err != nil {
		return ComplexPatterns, true
	}
	return cmp.Or(doubtAboutPattern(a), doubtAboutPattern(b)), overlaps
}

// mayOverlap is mayShareName, for a caller that has no use for the doubt.
func mayOverlap(a, b pattern.Pattern, budget *work.Budget) bool {
	_, overlaps := mayShareName(a, b, budget)
	return overlaps
}

func mayMatch(p pattern.Pattern, name string) bool {
	matches, err := p.Widest().Matches(name, work.NewBudget(maxStepsPerPattern))
	return matches || err != nil
}

// MayRunAs gives those of the users whom run_as patterns may match.
func MayRunAs(patterns, users []string) []string {
	parsed := otherPatterns(patterns)
	return lists.Filter(users, func(user string) bool {
		return slices.ContainsFunc(parsed, func(p pattern.Pattern) bool { return mayMatch(p, user) })
	})
}

// sharedPatterns match at least the names that both lists do.
func sharedPatterns(held, wanted []pattern.Pattern, budget *work.Budget) (texts []string) {
	for _, h := range held {
		for _, w := range wanted {
			if h.SurelyContains(w) {
				texts = append(texts, w.String())
			} else if mayOverlap(h, w, budget) {
				texts = append(texts, h.String())
			}
		}
	}
	return texts
}
