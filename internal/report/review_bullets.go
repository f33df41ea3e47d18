package report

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

// sharedStatement has all the items that it holds for.
type sharedStatement struct {
	statement
	items []string
}

// bullets says each detail once, for all its items, and puts the details of the same items on one line.
func bullets(statements []statement) []bullet {
	var details []sharedStatement
	for _, same := range lists.GroupBy(statements, func(s statement) string { return s.key(s.detail.one.String()) }) {
		detail := sharedStatement{statement: same[0]}
		for _, s := range same {
			detail.items = append(detail.items, s.name)
		}
		detail.items = slices.Compact(detail.items)
		details = append(details, detail)
	}
	slices.SortStableFunc(details, func(a, b sharedStatement) int { return cmp.Compare(b.weight, a.weight) })

	const detailsPerLine = 5
	var lines [][]sharedStatement
	itemsOf := func(d sharedStatement) string { return d.key(strings.Join(d.items, "\n")) }
	for _, ofSameItems := range lists.GroupBy(details, itemsOf) {
		lines = slices.AppendSeq(lines, slices.Chunk(ofSameItems, detailsPerLine))
	}
	all := work.Map(lines, newBullet)
	slices.SortStableFunc(all, func(a, b bullet) int { return cmp.Compare(b.weight, a.weight) })
	return all
}

func (s statement) key(rest string) string {
	return string(s.section) + "\n" + s.lead.one + "\n" + rest
}

// newBullet takes details of the same items, the gravest first.
func newBullet(details []sharedStatement) bullet {
	const mostNames = 3
	first := details[0]
	lead, texts := first.lead.one, make([]diag.Phrase, len(details))
	for i, d := range details {
		texts[i] = d.detail.one
		if len(first.items) > 1 {
			lead, texts[i] = first.lead.several, d.detail.several
		}
	}
	line := diag.Names(first.items, mostNames, " and ").And(diag.Words(lead), diag.Join(texts, "; "))
	return bullet{first.section, first.weight, "- " + line.Markdown()}
}
