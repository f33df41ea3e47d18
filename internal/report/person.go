package report

import (
	"fmt"
	"net/url"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/denial"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// Person is the answer about one holder, in words.
type Person struct {
	Roles             map[string][]diag.Phrase
	Lacks, BlindSpots []diag.Phrase
	Markdown          string
}

func NewPerson(answer denial.Answer) Person {
	words := Person{Roles: map[string][]diag.Phrase{}, BlindSpots: work.Map(answer.BlindSpots, blindSpot)}
	for name, sources := range answer.Sources {
		words.Roles[name] = work.Map(sources, sourcePhrase)
	}

	var page markdownPage
	page.add("# %s\n", subjectPhrase(answer.Subject))
	for _, lack := range answer.Lacks {
		lacked := work.Map(inOrder(lack.Reasons), lackPhrase)
		words.Lacks = append(words.Lacks, lacked...)
		page.addList(diag.Format("Lacks %s", diag.Join(lacked, "; ")), explainLack(lack, answer.Subject))
	}
	copiesRoles := answer.Key != nil && !answer.Key.IsCrossCluster() && !answer.Key.IsMadeByKey()
	if copiesRoles && len(answer.Lacks) > 0 {
		page.addKeyUpdate(answer)
	}
	page.addList(diag.Words("Blind spots"), words.BlindSpots)
	page.addList(diag.Words("Roles"), roleLines(answer, words.Roles))

	page.addAbilities("Can", answer.Grants.Roles)
	if len(answer.Grants.Descriptors) > 0 {
		page.addAbilities("But only as far as the key's own descriptors allow", answer.Grants.Descriptors)
	}
	words.Markdown = page.String()
	return words
}

func subjectPhrase(s denial.Subject) diag.Phrase {
	switch {
	case s.Key != nil:
		return diag.Format("API key %s of %s", diag.Quoted(s.Key.Name), diag.Name(s.Key.Owner))
	case s.Person != nil && s.Name == "":
		return diag.Words("Someone who signs in")
	case s.Person != nil:
		return diag.Format("%s, who signs in", diag.Name(s.Name))
	case s.IsDisabled:
		return diag.Format("User %s, who is disabled", diag.Name(s.Name))
	default:
		return diag.Format("User %s", diag.Name(s.Name))
	}
}

func sourcePhrase(source denial.Source) diag.Phrase {
	switch source.Kind {
	case denial.FromUser:
		return diag.Format("user %s", diag.Name(source.Name))
	case denial.FromMapping:
		return diag.Format("mapping %s", diag.Name(source.Name))
	case denial.FromAnonymousAccess:
		return diag.Words("anonymous access")
	case denial.FromKeysCopy:
		return diag.Format("the key's copy of the roles of %s", diag.Name(source.Name))
	default:
		return diag.Words("the key's own descriptors")
	}
}

func lackPhrase(r access.Reason) diag.Phrase {
	return withDoubt(withExample(permissionPhrase(r.Permission, r.Verb), r.Example), r.Doubt)
}

func roleLines(answer denial.Answer, sources map[string][]diag.Phrase) (lines []diag.Phrase) {
	for _, name := range lists.SortedKeys(sources) {
		line := diag.Format("%s, from %s", diag.Name(name), diag.Join(sources[name], " and "))
		if _, isInForce := answer.Grants.Roles[name]; !isInForce && answer.Key == nil {
			line = line.And(diag.Words(". No such role is in force, unless it is in a roles.yml"))
		}
		lines = append(lines, line)
	}
	return lines
}

type markdownPage struct{ strings.Builder }

func (page *markdownPage) add(words string, arguments ...diag.Phrase) {
	page.WriteString(diag.Format(words, arguments...).Markdown())
}

func (page *markdownPage) addList(heading diag.Phrase, lines []diag.Phrase) {
	if len(lines) > 0 {
		page.add("\n## %s\n\n", heading)
	}
	for _, line := range lines {
		page.add("- %s\n", line)
	}
}

func (page *markdownPage) addAbilities(heading string, roles item.Bodies[role.Role]) {
	lines := work.Map(describeRole(estate.Merged(roles)), accessPhrase)
	if len(lines) == 0 {
		lines = []diag.Phrase{diag.Words("nothing but ask who they are")}
	}
	page.addList(diag.Words(heading), lines)
}

// addKeyUpdate gives one request for all that a key lacks, since each update replaces the descriptors of the last.
func (page *markdownPage) addKeyUpdate(answer denial.Answer) {
	page.add("\n## Updating the key\n\n")
	var descriptors []jsontree.Member
	for _, name := range lists.SortedKeys(answer.NewDescriptors) {
		descriptors = append(descriptors, jsontree.Member{Key: name, Value: answer.NewDescriptors[name].Document()})
	}
	body := jsontree.NewObject(jsontree.Optional("role_descriptors", jsontree.NewObject(descriptors...)))
	page.add("A key keeps a copy of its owner's roles, which no edit reaches. This request renews the copy. "+
		"Only %s can send it, with the cluster privilege manage_own_api_key and not with a key. "+
		"Otherwise make a new key.\n\n", diag.Name(answer.Key.Owner))
	fmt.Fprintf(page, "    PUT /_security/api_key/%s\n", url.PathEscape(answer.Key.ID))
	fmt.Fprintf(page, "    %s\n", pasteable(body.String()))
}
