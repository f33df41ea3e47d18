package review

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/phrase"
	"terraform-provider-esroles/internal/work"
)

// bullet is one line of a section.
type bullet struct {
	section section
	gravity access.Gravity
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
	for _, same := range groupBy(statements, func(s statement) string { return s.key(s.detail.one.String()) }) {
		detail := shared{statement: same[0]}
		for _, s := range same {
			detail.roles = append(detail.roles, s.role)
		}
		detail.roles = slices.Compact(detail.roles)
		details = append(details, detail)
	}
	slices.SortStableFunc(details, func(a, b shared) int { return cmp.Compare(b.gravity, a.gravity) })

	const detailsPerLine = 5
	var lines [][]shared
	for _, ofSameRoles := range groupBy(details, func(d shared) string { return d.key(strings.Join(d.roles, "\n")) }) {
		lines = slices.AppendSeq(lines, slices.Chunk(ofSameRoles, detailsPerLine))
	}
	all := work.Map(lines, newBullet)
	slices.SortStableFunc(all, func(a, b bullet) int { return cmp.Compare(b.gravity, a.gravity) })
	return all
}

func (s statement) key(rest string) string {
	return string(s.section) + "\n" + s.lead.one + "\n" + rest
}

// newBullet takes details of the same roles, the gravest first.
func newBullet(details []shared) bullet {
	const mostNames = 3
	first := details[0]
	lead, texts := first.lead.one, make([]phrase.Phrase, len(details))
	for i, d := range details {
		texts[i] = d.detail.one
		if len(first.roles) > 1 {
			lead, texts[i] = first.lead.several, d.detail.several
		}
	}
	line := phrase.Names(first.roles, mostNames, " and ").And(phrase.Words(lead), phrase.Join(texts, "; "))
	return bullet{first.section, first.gravity, "- " + line.Markdown()}
}

// groupBy keeps the order in which keys first appear.
func groupBy[T any](items []T, key func(T) string) (groups [][]T) {
	position := map[string]int{}
	for _, item := range items {
		k := key(item)
		if _, found := position[k]; !found {
			position[k], groups = len(groups), append(groups, nil)
		}
		groups[position[k]] = append(groups[position[k]], item)
	}
	return groups
}
