package diag

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// However large a change is, a message about it fits on two screens: 60 rows.
const (
	RowWidth = 100
	// MostRows is for the lists of one message. The rest is for its sentences, and for the CLI's frame.
	MostRows = 36

	wrapWidth = 76 // where the CLI breaks sentences, unless it has a terminal
)

// Rows says how much of a screen some lines take.
func Rows(lines ...string) int { return rowsAt(RowWidth, lines...) }

func rowsAt(width int, texts ...string) (rows int) {
	for _, text := range texts {
		for line := range strings.SplitSeq(text, "\n") {
			rows += 1 + len(line)/width
		}
	}
	return rows
}

// fitting counts the first texts that fit in some room. That is at least one.
func fitting(room int, texts []string, size func(string) int) int {
	for i, text := range texts {
		if room -= size(text); room < 0 {
			return max(i, 1)
		}
	}
	return len(texts)
}

// Fit cuts a list of lines after some rows.
func Fit(rows int, lines []string) []string {
	shown := fitting(rows, lines, func(line string) int { return Rows(line) })
	if shown == len(lines) {
		return lines
	}
	return append(lines[:shown:shown], "and "+Count(len(lines)-shown, "more line"))
}

// Share cuts lists so that together they fit. The shortest goes first, and leaves what it does not need to the others.
func Share(rows int, all ...*[]string) {
	slices.SortStableFunc(all, func(a, b *[]string) int { return Rows(*a...) - Rows(*b...) })
	for turn, lines := range all {
		*lines = Fit(rows/(len(all)-turn), *lines)
		rows -= Rows(*lines...)
	}
}

// Paragraphs joins as many as fit in one message.
func Paragraphs(all []string) string {
	return strings.Join(AtMost(fitting(MostRows, all, paragraphRows), all), "\n\n")
}

func paragraphRows(paragraph string) int { return rowsAt(wrapWidth, paragraph) + 1 }

// Some quotes as many names as fit in a few rows of a sentence.
func Some(names []string) string {
	const room = 6 * wrapWidth
	return ListAtMost(fitting(room, names, func(name string) int { return len(name) + len(`"", `) }), names)
}

// Folded makes one problem of those that share a summary. A few short errors stay apart,
// so that each points at its line. Warnings never do, since Terraform would show only the first.
func (p Problems) Folded() (folded Problems) {
	const mostApart, mostRowsApart = 12, 44
	for _, group := range lists.GroupBy(p, func(problem Problem) string { return problem.Summary }) {
		alike := Problems(group)
		areFew := len(alike) <= mostApart && rowsAt(wrapWidth, alike.messages()...) <= mostRowsApart
		if len(alike) == 1 || areFew && alike.HasError() {
			folded = append(folded, alike...)
		} else {
			folded = append(folded, fold(alike))
		}
	}
	return folded
}

func (p Problems) messages() []string {
	return work.Map(p, func(problem Problem) string { return problem.Message })
}

// fold shows one problem of each cause first, so that a mistake that was made a thousand times cannot hide another.
func fold(alike Problems) Problem {
	var firsts, repeats Problems
	for _, ofOneCause := range lists.GroupBy(alike, Problem.withoutName) {
		firsts, repeats = append(firsts, ofOneCause[0]), append(repeats, ofOneCause[1:]...)
	}
	all := append(firsts, repeats...)
	messages := all.messages()

	var leftOut []string
	for _, problem := range all[fitting(MostRows, messages, paragraphRows):] {
		if problem.Item != nil {
			leftOut = append(leftOut, *problem.Item)
		}
	}
	one := all[0]
	if one.Message = Paragraphs(messages); len(leftOut) > 0 {
		one.Message += fmt.Sprintf(". They are about %s.", Some(lists.SortedSet(leftOut)))
	}
	return one
}

func (p Problem) withoutName() string {
	if p.Item == nil {
		return p.Message
	}
	return strings.ReplaceAll(p.Message, strconv.Quote(*p.Item), "")
}
