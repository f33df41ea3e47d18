package access

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// Gains gives the reasons why a role may allow more of the access in question after a change than before.
func (q *Question) Gains(before, after role.Role, actions Actions) Reasons {
	return q.beyond(Gain, after, before, actions)
}

// Losses gives the reasons why a role may allow less of the access in question after a change than before.
func (q *Question) Losses(before, after role.Role, actions Actions) Reasons {
	return q.beyond(Lose, before, after, actions)
}

// beyond cuts the candidate down to the access in question, and compares that with the baseline.
func (q *Question) beyond(verb Verb, candidate, baseline role.Role, actions Actions) (reasons Reasons) {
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
	budget := q.budgetWith(role.Role{Indices: grant.entries})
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
	for _, wanted := range asked.privileges {
		if grant.grants(wanted) {
			privileges = append(privileges, wanted)
			continue
		}
		overlaps := func(held string) bool { return indexPrivileges.mayOverlap(held, wanted) }
		privileges = append(privileges, lists.Filter(grant.privileges, overlaps)...)
	}

	for _, e := range grant.entries {
		e.Names, e.Privileges, e.AllowRestrictedIndices = names, privileges, grant.restricted && asked.restricted
		if asked.fields != nil {
			own := cmp.Or(e.FieldSecurity, &role.FieldSecurity{Grant: []string{"*"}})
			e.FieldSecurity = &role.FieldSecurity{
				Grant:  sharedPatterns(otherPatterns(own.Grant), asked.fields.named, budget),
				Except: slices.Concat(own.Except, work.Map(asked.fields.except, pattern.Pattern.String)),
			}
		}
		entries = append(entries, e)
	}
	return entries
}

// readsNoField is true of a part that only reads, and surely hides every field in question.
func readsNoField(part role.Role) bool {
	return lists.All(part.Indices, func(e role.IndexEntry) bool {
		onlyReads := lists.All(e.Privileges, func(privilege string) bool { return privilege == "read" })
		return onlyReads && e.FieldSecurity != nil && exceptsAllItGrants(e.FieldSecurity)
	})
}

func exceptsAllItGrants(security *role.FieldSecurity) bool {
	except := otherPatterns(security.Except)
	return lists.All(otherPatterns(security.Grant), func(granted pattern.Pattern) bool {
		return slices.ContainsFunc(except, func(p pattern.Pattern) bool { return p.SurelyContains(granted) })
	})
}
