package report

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"

	"terraform-provider-esroles/internal/denial"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/work"
)

// explainLack gives the near misses, and then the least that would mend the lack.
func explainLack(lack denial.Lack, s denial.Subject) (lines []diag.Phrase) {
	for _, miss := range lack.Misses {
		lines = append(lines, missPhrase(miss, s))
	}
	isOfRole := func(miss denial.Miss) bool { return !miss.IsOfDescriptor }
	if lack.RolesLack && !slices.ContainsFunc(lack.Misses, isOfRole) {
		lines = append(lines, diag.Words("None of the roles comes near it."))
	}

	grant := diag.Verbatim(pasteable(lack.Grant.Text()))
	if lack.RolesLack {
		holder := diag.Words("them")
		if s.Key != nil {
			holder = diag.Name(s.Key.Owner)
		} else if s.IsBuiltIn {
			holder = diag.Words("a new user, as the roles of a built-in one are fixed,")
		}
		mend := diag.Format("The least that mends it: give %s a role with %s", holder, grant)
		if name, isFound := roleToEdit(lack.Misses); isFound {
			mend = diag.Format("%s, or add that to role %s for all who hold it", mend, diag.Name(name))
		}
		if s.Key != nil {
			mend = mend.And(diag.Words(". Then update the key"))
		}
		lines = append(lines, mend.And(diag.Words(".")))
	}
	if lack.DescriptorsLack {
		lines = append(lines, diag.Format("The key's own descriptors lack it. Update the key, to add %s.", grant))
	}
	if lack.MayNeedMore && (lack.RolesLack || lack.DescriptorsLack) {
		lines = append(lines, diag.Words("That is enough to add documents. If the request replaces or updates "+
			"them, put index in place of create_doc. If it deletes them too, put write."))
	}
	return lines
}

// roleToEdit gives the role of the nearest miss that is in an entry which can be edited.
func roleToEdit(misses []denial.Miss) (name string, isFound bool) {
	for _, miss := range misses {
		if len(miss.Privileges) > 0 && !miss.IsOfDescriptor && !miss.IsBuiltIn {
			return miss.Role, true
		}
	}
	return "", false
}

func missPhrase(miss denial.Miss, s denial.Subject) diag.Phrase {
	name, mapping := diag.Name(miss.Role), diag.Name(miss.Mapping)
	switch miss.Cause {
	case denial.DisabledUser:
		return diag.Format("The user is disabled, and so gets 401. To enable them, send %s.",
			diag.Verbatim("PUT /_security/user/"+url.PathEscape(s.Name)+"/_enable"))
	case denial.CrossClusterKey:
		return diag.Words("This is a cross-cluster key, which no role reaches. Its owner must change its access.")
	case denial.KeyMadeByKey:
		return diag.Format("This key was made with another key, so it allows nothing and cannot be updated. "+
			"Have %s make a new one, signed in without a key.", diag.Name(s.Key.Owner))
	case denial.StaleCopy:
		return diag.Format("The key's copy of the roles is out of date: %s has this now. Update the key.",
			diag.Name(s.Key.Owner))
	case denial.DisabledRole:
		return diag.Format("Role %s has it, but is disabled, as the licence lacks document or field security. "+
			"Renew the licence.", name)
	case denial.MisspeltRole:
		return diag.Format("Role %s does not exist, but %s does, and has it. Correct the name in %s.",
			name, diag.Name(miss.Name), whereRoleIsNamed(miss.Role, s))
	case denial.MissingRole:
		return diag.Format("Role %s does not exist, unless it is in a roles.yml. Create it, or correct the name in %s.",
			name, whereRoleIsNamed(miss.Role, s))
	case denial.DisabledMapping:
		return diag.Format("Mapping %s matches them and would give role %s, which has it, but is disabled. "+
			"Set its enabled to true.", mapping, name)
	case denial.SkippedMapping:
		return diag.Format("Mapping %s would give role %s, which has it, but native users skip mappings. "+
			"Add the role to the user.", mapping, name)
	case denial.MisspeltCondition, denial.FailedCondition:
		conditions := work.Map(miss.Unmet, func(c rule.Condition) diag.Phrase { return conditionPhrase(c, *s.Person) })
		return diag.Format("Mapping %s would give role %s, which has it, but %s. If they should have that role, "+
			"change this where they sign in, or change the rule.", mapping, name, diag.Join(conditions, ", and "))
	default:
		return entryMissPhrase(miss)
	}
}

func entryMissPhrase(miss denial.Miss) diag.Phrase {
	role := diag.Format("Role %s", diag.Name(miss.Role))
	if miss.IsOfDescriptor {
		role = diag.Format("The key's descriptor %s", diag.Name(miss.Role))
	}
	privileges, name := allNames(miss.Privileges), diag.Name(miss.Name)
	switch {
	case miss.Cause == denial.RestrictedIndex:
		return diag.Format("%s has %s on %s, but an entry reaches a restricted index only with "+
			"allow_restricted_indices.", role, privileges, name)
	case miss.Cause == denial.LimitedEntry:
		return diag.Format("%s has %s on %s, but with a query or field security.", role, privileges, name)
	case miss.Cause == denial.OtherName:
		return diag.Format("%s has it on %s, another name for this data. A request is judged by the name that it "+
			"uses, so that name would work.", role, name)
	case miss.Cause == denial.SimilarPattern:
		return diag.Format("%s has %s on %s, which almost matches.", role, privileges, name)
	case miss.Name == "":
		return diag.Format("%s has only %s on the cluster.", role, privileges)
	default:
		return diag.Format("%s matches the name with %s, but has only %s there.", role, name, privileges)
	}
}

func whereRoleIsNamed(name string, s denial.Subject) diag.Phrase {
	if s.Key != nil {
		return diag.Format("the roles of %s", diag.Name(s.Key.Owner))
	}
	return diag.Join(work.Map(s.Sources[name], sourcePhrase), " and ")
}

func conditionPhrase(c rule.Condition, person rule.Person) diag.Phrase {
	const mostValues = 8
	has := person.Values(c.Field)
	switch {
	case c.IsExcept:
		return diag.Format("it excepts %s", c.Rule.People())
	case c.Field == "":
		return diag.Format("it is for %s", c.Rule.People())
	case len(has) == 0:
		return diag.Format("it is for %s, while they have no %s", c.Rule.People(), diag.Name(c.Field))
	default:
		return diag.Format("it is for %s, while they have %s", c.Rule.People(), diag.Names(has, mostValues, " and "))
	}
}

// pasteable gives JSON with the same meaning that a terminal shows as it is, and in which no spaces are folded.
func pasteable(json string) string {
	var text strings.Builder
	for _, r := range strings.ReplaceAll(json, "  ", ` \u0020`) {
		if unicode.IsPrint(r) && !unicode.IsMark(r) {
			text.WriteRune(r)
			continue
		}
		for _, unit := range utf16.Encode([]rune{r}) {
			fmt.Fprintf(&text, `\u%04x`, unit)
		}
	}
	return text.String()
}
