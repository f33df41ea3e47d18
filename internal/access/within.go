package access

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// Beyond gives what a candidate allows of the access in question, and a baseline does not.
func (q *Question) Beyond(verb Verb, candidate, baseline role.Role, actions Actions) (reasons Reasons) {
	compare := func(candidate role.Role) Reasons {
		return (&comparison{verb: verb, actions: actions}).compare(candidate, []role.Role{baseline})
	}
	var parts []role.Role
	for _, grant := range pool(inEffect(candidate.Indices), fromCandidate) {
		parts = append(parts, q.partsOf(grant)...)
	}
	// The server joins filters and field lists apart, so a reader of other fields adds documents to a filtered one.
	isFiltered := func(e role.IndexEntry) bool { return e.Query != "" }
	showsFiltered := func(part role.Role) bool {
		return !readsNoField(part) && slices.ContainsFunc(part.Indices, isFiltered)
	}
	if !slices.ContainsFunc(parts, showsFiltered) {
		parts = slices.DeleteFunc(parts, readsNoField)
	}
	for _, part := range parts {
		reasons = reasons.And(compare(part))
	}

	asked := q.body
	candidate.Indices, asked.Indices = nil, nil
	return reasons.And(compare(candidate).Overlapping(compare(asked)))
}

// partsOf gives roles that together allow at least what a grant and the question have in common.
// They are apart because the server would pool parts of different grants that come to have the same names.
func (q *Question) partsOf(grant *indexGrant) (parts []role.Role) {
	budget := budgetFor([]role.Role{q.body, {Indices: grant.entries}})
	for _, name := range grant.names {
		for _, r := range q.indices.candidates(name, budget) {
			shared := sharedPatterns([]pattern.Pattern{name}, []pattern.Pattern{r.Pattern}, budget)
			for _, asked := range r.entries {
				if len(shared) > 0 {
					parts = append(parts, role.Role{Indices: asked.cutDown(grant, shared, budget)})
				}
			}
		}
	}
	return parts
}

// cutDown gives a grant's entries on some of its names, with only the privileges and fields in question.
func (asked *askedIndices) cutDown(grant *indexGrant, names []string, budget *work.Budget) (entries []role.IndexEntry) {
	var privileges []string
	for _, held := range grant.privileges.sorted() {
		for _, wanted := range asked.privileges {
			if indexPrivileges.implies(held, wanted) {
				privileges = append(privileges, wanted)
			} else if indexPrivileges.mayOverlap(held, wanted) {
				privileges = append(privileges, held)
			}
		}
	}

	for _, e := range grant.entries {
		e.Names, e.Privileges, e.AllowRestrictedIndices = names, privileges, grant.restricted && asked.restricted
		if asked.fields != nil {
			own := cmp.Or(e.FieldSecurity, &role.FieldSecurity{Grant: []string{"*"}})
			e.FieldSecurity = &role.FieldSecurity{
				Grant:  sharedPatterns(fieldPatterns(own.Grant), asked.fields.named, budget),
				Except: slices.Concat(own.Except, work.Map(asked.fields.except, pattern.Pattern.String)),
			}
		}
		entries = append(entries, e)
	}
	return entries
}

// readsNoField is true of a part that only reads, and surely hides every field in question.
func readsNoField(part role.Role) bool {
	return !slices.ContainsFunc(part.Indices, func(e role.IndexEntry) bool {
		if e.FieldSecurity == nil || slices.ContainsFunc(e.Privileges, func(p string) bool { return p != "read" }) {
			return true
		}
		excepted := fieldPatterns(e.FieldSecurity.Except)
		return slices.ContainsFunc(fieldPatterns(e.FieldSecurity.Grant), func(granted pattern.Pattern) bool {
			return !slices.ContainsFunc(excepted, func(p pattern.Pattern) bool { return p.SurelyContains(granted) })
		})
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

// IsWithin reports whether a way is of the same sort as an old one, and surely goes no further.
func (w Way) IsWithin(old Way) bool {
	if w.Detour == ByAdministering || old.Detour == ByAdministering {
		isNew := func(means string) bool { return !slices.Contains(old.Means, means) }
		return w.Detour == old.Detour && !slices.ContainsFunc(w.Means, isNew)
	}
	isAlike := w.Detour == old.Detour && w.Leak == old.Leak && w.Limits == old.Limits && w.Through == old.Through
	return w.ID() == old.ID() || isAlike && w.isToIndices() && old.isToIndices() && old.name.SurelyContains(w.name)
}

// CanGrantItself is true of a way by which a holder can surely get anything at all.
func (w Way) CanGrantItself() bool {
	return w.Doubt == Certain && (w.Detour == ByGrantingItself || w.Detour == ByWritingSecurityIndex)
}
