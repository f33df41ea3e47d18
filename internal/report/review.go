// Package report has the sentences: reviews, refusals, warnings about people, and audit reports.
package report

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
)

// A review must fit a GitHub comment, with room for a heading around it.
const (
	maxLines = 200
	maxBytes = 64_000
)

const (
	nothingChanges    = "Nothing changes on the server."
	recordsRevocation = "What is already revoked needs no write. This run records it, " +
		"and clears the server's caches, which may still grant it."
	clearsCaches = "An earlier run could not clear the server's caches, which may still grant what it revoked. " +
		"This run clears them."
	mayReplace = "The set is new. If it replaces another, it also deletes the {item}s that it no longer declares."
	leftOut    = "Left out, as the least grave: %s. " +
		"The attributes widened and narrowed have every {item}."
)

// Run is a plan with its effects.
type Run[B item.Body[B]] struct {
	plan.Plan[B]
	Effects  effect.Changes[B]
	Kind     Kind[B]
	IsCreate bool
	Guards   []GuardChange
	// ApprovedFor are the reasons in approve_once under which the plan passes the gate.
	ApprovedFor []string
	// MayBeApprovedLater means that the plan made during apply may use further entries.
	MayBeApprovedLater bool
}

// isServerAhead reports whether the server has already lost access that the configuration takes away. The set did
// not see that write succeed, so the run must be applied to remember it, and to clear the caches.
func (r Run[B]) isServerAhead() bool {
	hasLost := func(c effect.Change[B]) bool { return len(c.AlreadyLost) > 0 }
	return len(r.Gone) > 0 || slices.ContainsFunc(r.Effects, hasLost)
}

// NeedsApply reports whether the run has work to do, even if the set's arguments are as in its state.
func (r Run[B]) NeedsApply() bool {
	isChange := func(c effect.Change[B]) bool { return c.Verdict != plan.Noop || len(c.Gains) > 0 || len(c.Lifts) > 0 }
	return r.IsCreate || r.isServerAhead() || r.MustClearCaches || len(r.ApprovedFor) > 0 ||
		slices.ContainsFunc(r.Effects, isChange)
}

// GuardChange is a change to one of the set's guards, or to its prune.
type GuardChange struct {
	Direction Direction
	What      diag.Phrase
}

// Direction is whether a guard now lets more through or less, or whether prune deletes more or less.
type Direction int

const (
	Loosens, Tightens      Direction = 1, -1
	PrunesMore, PrunesLess Direction = 2, -2
)

func (d Direction) Reversed() Direction { return -d }

var sectionOf = map[Direction]section{
	Loosens: guardsLoosened, Tightens: guardsTightened, PrunesMore: prunesMore, PrunesLess: prunesLess,
}

// Review is for a run in which every item has its verdict.
func Review[B item.Body[B]](run Run[B]) string {
	count := map[plan.Verdict]int{}
	for _, change := range run.Effects {
		count[change.Verdict]++
	}
	statements := run.Kind.statements(run.Effects, run.IsCreate)
	for _, name := range lists.SortedKeys(run.Gone) {
		count[run.Gone[name]]++
		statements = append(statements, statement{name, alreadyRevoked, isGone, sameForSeveral(diag.Words("gone")), 0})
	}
	all := slices.Concat(aboutGuards(run), bullets(statements))
	paragraphs := []string{totals(count)}
	switch {
	case run.isServerAhead():
		paragraphs = append(paragraphs, recordsRevocation)
	case run.MustClearCaches:
		paragraphs = append(paragraphs, clearsCaches)
	case len(all) == 0 && !run.IsCreate:
		paragraphs = append(paragraphs, nothingChanges)
	}
	// A replacement cannot be told from a first create, but some of its items are most often there already.
	if run.IsCreate && count[plan.Noop]+count[plan.Updated] > 0 {
		paragraphs = append(paragraphs, item.Say[B](mayReplace))
	}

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
		lines := diag.Count(len(all)-len(shown), "more line")
		paragraphs = append(paragraphs, fmt.Sprintf(item.Say[B](leftOut), lines))
	}
	return strings.Join(paragraphs, "\n\n") + "\n"
}

func aboutGuards[B item.Body[B]](run Run[B]) (all []bullet) {
	for _, reason := range run.ApprovedFor {
		all = append(all, bullet{section: approvedOnce, text: "- " + diag.Quoted(reason).Markdown()})
	}
	for _, change := range run.Guards {
		all = append(all, bullet{section: sectionOf[change.Direction], text: "- " + change.What.Markdown()})
	}
	return all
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
	const frameLines, frameBytes = 30, 850 // totals, headings and notes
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
