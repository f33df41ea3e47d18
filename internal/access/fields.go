package access

import "slices"

func (c *comparison) fieldExcesses(grant *indexGrant, limit []*indexGrant) (found []reason) {
	var allowed []fieldSet
	for _, g := range limit {
		allowed = append(allowed, g.fields...)
	}
	for _, set := range grant.fields {
		for _, field := range set.grant {
			escapes, why := c.fieldsEscape(field, set.except, allowed)
			switch {
			case !escapes:
			case field.text == "*" && len(set.except) == 0:
				return []reason{{"lose", "its field restrictions", why}}
			default:
				found = append(found, reason{"gain", "fields matching " + shown(field.text), why})
			}
		}
	}
	return found
}

// fieldsEscape reports whether a field that matches granted and not except may be outside all the allowed sets.
func (c *comparison) fieldsEscape(granted pattern, except patterns, allowed []fieldSet) (bool, doubt) {
	// What the candidate hides as well makes no difference, even if it is opaque.
	allowed = slices.Clone(allowed)
	others := slices.Clone(except)
	for i, set := range allowed {
		allowed[i].except = where(set.except, func(p pattern) bool { return !except.contain(p) })
		if len(allowed[i].except) == 0 && set.grant.contain(granted) {
			return false, certain
		}
		others = append(append(others, set.grant...), allowed[i].except...)
	}

	var found uncovered
	finished := c.eachRegion(granted, others, func(r region) {
		shownBy := func(granted, hidden func(patterns) bool) bool {
			return slices.ContainsFunc(allowed, func(set fieldSet) bool { return granted(set.grant) && !hidden(set.except) })
		}
		found.surely = found.surely || !r.possiblyIn(except) && !shownBy(r.possiblyIn, r.surelyIn) && !granted.opaque
		found.possibly = found.possibly || !r.surelyIn(except) && !shownBy(r.surelyIn, r.mayBeIn)
	})
	return found.conclude(finished)
}
