package access

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// Way is one way in which a role may allow part of what a question asks.
type Way struct {
	what        diag.Phrase // such as "read on hr-*"
	limits      Limits
	explanation diag.Phrase
	doubt       Doubt

	// A way to indices has the pattern that a request must match, and the grants that make it possible.
	name   pattern.Pattern
	grants []*indexGrant
	// isByUpdating is true of reading through _update.
	isByUpdating bool
}

func (w Way) isToIndices() bool { return len(w.grants) > 0 }

// Phrase gives the way in full.
func (w Way) Phrase() diag.Phrase {
	phrase := w.what.And(diag.Words(string(w.limits)), w.explanation)
	if w.doubt != certain {
		phrase = phrase.And(diag.Words(" (could not be compared: " + string(w.doubt) + ")"))
	}
	return phrase
}

// String is shorter: it names a filter, but not the lack of one.
func (w Way) String() string {
	w.limits = Limits(strings.TrimPrefix(string(w.limits), string(unfiltered)))
	return w.Phrase().String()
}

// IsFiltered is true of a way to only some documents.
func (w Way) IsFiltered() bool { return w.limits == filtered || w.limits == filteredSomeFields }

// HasPartIn reports whether the role has an entry that is needed for a way of several roles together.
func (p *PreparedRole) HasPartIn(way Way) bool {
	return slices.ContainsFunc(slices.Concat(p.indices, p.remote), func(own *indexGrant) bool {
		return slices.ContainsFunc(way.grants, func(needed *indexGrant) bool { return needed.key == own.key })
	})
}

// MayRunAs gives those of the users whom run_as patterns may match.
func MayRunAs(patterns, users []string) []string {
	parsed := pattern.ParseList(patterns, pattern.OtherNames)
	return lists.Filter(users, func(user string) bool {
		return slices.ContainsFunc(parsed, func(p pattern.Pattern) bool { return mayMatch(p, user) })
	})
}

func mayMatch(p pattern.Pattern, name string) bool {
	matches, err := p.Widest().Matches(name, work.NewBudget(maxStepsPerPattern))
	return matches || err != nil
}
