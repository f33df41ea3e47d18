// Package review puts a plan into words, as Markdown that also reads well in a terminal.
package review

import (
	"fmt"
	"strings"

	"terraform-provider-esroles/internal/plan"
)

// A review must fit a GitHub comment, with room for a heading around it.
const (
	maxLines = 200
	maxBytes = 64_000
)

const (
	nothingChanges = "Nothing changes on the server."
	mayReplace     = "The set is new. If it replaces another, it also deletes the roles that it no longer declares."
	leftOut        = "Left out, as the least grave: %d more lines. The attributes widened and narrowed have every role."
)

// Text gives the review of a plan in which every role has its verdict.
func Text(changes plan.Changes, isCreate bool) string {
	count := map[plan.Verdict]int{}
	for _, change := range changes {
		count[change.Verdict]++
	}
	paragraphs := []string{totals(count)}
	if count[plan.Noop] == len(changes) && !isCreate {
		paragraphs = append(paragraphs, nothingChanges)
	}
	// A replacement cannot be told from a first create, but some of its roles are most often there already.
	if isCreate && count[plan.Noop]+count[plan.Updated] > 0 {
		paragraphs = append(paragraphs, mayReplace)
	}

	all := bullets(statements(changes, isCreate))
	shown := gravestThatFit(all)
	for _, section := range sections {
		lines := []string{string(section) + ":"}
		for _, b := range shown {
			if b.section == section {
				lines = append(lines, b.text)
			}
		}
		if len(lines) > 1 {
			paragraphs = append(paragraphs, strings.Join(lines, "\n"))
		}
	}
	if len(shown) < len(all) {
		paragraphs = append(paragraphs, fmt.Sprintf(leftOut, len(all)-len(shown)))
	}
	return strings.Join(paragraphs, "\n\n") + "\n"
}

func totals(count map[plan.Verdict]int) string {
	text := fmt.Sprintf("%d created, %d updated, %d deleted, ",
		count[plan.Created], count[plan.Updated], count[plan.Deleted])
	if released := count[plan.Released]; released > 0 {
		text += fmt.Sprintf("%d released, ", released)
	}
	return text + fmt.Sprintf("%d unchanged.", count[plan.Noop])
}

// gravestThatFit takes bullets that are in order within each section. The
// sections take turns, so that a flood of gains cannot hide every loss.
func gravestThatFit(all []bullet) (shown []bullet) {
	const frameLines, frameBytes = 14, 500 // totals, headings and notes
	queues := map[section][]bullet{}
	for _, b := range all {
		queues[b.section] = append(queues[b.section], b)
	}
	room := maxBytes - frameBytes
	for turn := 0; len(shown) < len(all); turn++ {
		for _, section := range sections {
			if turn >= len(queues[section]) {
				continue
			}
			next := queues[section][turn]
			if room -= len(next.text) + len("\n"); room < 0 || len(shown) == maxLines-frameLines {
				return shown
			}
			shown = append(shown, next)
		}
	}
	return shown
}
