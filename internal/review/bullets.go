package review

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// bullet is one line of a section.
type bullet struct {
	section section
	weight  int
	text    string
}

// shared is a statement with all the roles that it holds for.
type shared struct {
	statement
	roles []string
}

// bullets says each detail once, for all its roles, and puts the details of the same roles on one line.
func bullets(statements []statement) []bullet {
	var details []shared
	for _, same := range lists.GroupBy(statements, func(s statement) string { return s.key(s.detail.one.String()) }) {
		detail := shared{statement: same[0]}
		for _, s := range same {
			detail.roles = append(detail.roles, s.role)
		}
		detail.roles = slices.Compact(detail.roles)
		details = append(details, detail)
	}
	slices.SortStableFunc(details, func(a, b shared) int { return cmp.Compare(b.weight, a.weight) })

	const detailsPerLine = 5
	var lines [][]shared
	rolesOf := func(d shared) string { return d.key(strings.Join(d.roles, "\n")) }
	for _, ofSameRoles := range lists.GroupBy(details, rolesOf) {
		lines = slices.AppendSeq(lines, slices.Chunk(ofSameRoles, detailsPerLine))
	}
	all := work.Map(lines, newBullet)
	slices.SortStableFunc(all, func(a, b bullet) int { return cmp.Compare(b.weight, a.weight) })
	return all
}

func (s statement) key(rest string) string {
	return string(s.section) + "\n" + s.lead.one + "\n" + rest
}

// newBullet takes details of the same roles, the gravest first.
func newBullet(details []shared) bullet {
	const mostNames = 3
	first := details[0]
	lead, texts := first.lead.one, make([]diag.Phrase, len(details))
	for i, d := range details {
		texts[i] = d.detail.one
		if len(first.roles) > 1 {
			lead, texts[i] = first.lead.several, d.detail.several
		}
	}
	line := diag.Names(first.roles, mostNames, " and ").And(diag.Words(lead), diag.Join(texts, "; "))
	return bullet{first.section, first.weight, "- " + line.Markdown()}
}
