package sets

import (
	"math"
	"slices"
	"strconv"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/tfvalue"
	"terraform-provider-esroles/internal/wildcard"
)

// guardChanges says how the guards of a configuration differ from those of its state.
func guardChanges(before, after Settings, beyondApproval beyond) []report.GuardChange {
	changes := slices.Concat(
		patternChanges("forbid_widening", report.Tightens, before.ForbidWidening, after.ForbidWidening),
		patternChanges("never_delete", report.Tightens, before.NeverDelete, after.NeverDelete),
		patternChanges("overwrite", report.Loosens, before.Overwrite, after.Overwrite),
		patternChanges("prune", report.PrunesMore, before.Prune, after.Prune),
		ownerChanges(before.Owner.V, after.Owner.V),
		limitChange(before.MaxDeletions, after.MaxDeletions),
		patternChanges("allow_restoring", report.Loosens, before.AllowRestoring, after.AllowRestoring),
	)
	for _, key := range keysOfBoth(before.AllowWidening.V, after.AllowWidening.V) {
		subject := diag.Format("allow_widening for %s", diag.Name(key))
		old, now := before.AllowWidening.V[key], after.AllowWidening.V[key]
		changes = append(changes, bodyChanges(subject, report.Loosens, old, now, beyondApproval)...)
	}
	return changes
}

func keysOfBoth[V any](a, b map[string]V) []string {
	return lists.SortedSet(lists.SortedKeys(a), lists.SortedKeys(b))
}

// beyond gives what one body covers and another does not.
type beyond func(wider, narrower text) []diag.Phrase

// bodyChanges is for an approval or a rule. It takes the way in which more access in it changes the guard.
func bodyChanges(
	subject diag.Phrase, more report.Direction, before, after text, beyond beyond,
) (changes []report.GuardChange) {
	note := func(direction report.Direction, words string, parts []diag.Phrase) {
		if len(parts) > 0 {
			const mostParts = 5
			what := diag.Format("%s "+words+" %s", subject, diag.Join(parts[:min(len(parts), mostParts)], "; "))
			if len(parts) > mostParts {
				what = what.And(diag.Words("; and more"))
			}
			changes = append(changes, report.GuardChange{Direction: direction, What: what})
		}
	}
	if before != after {
		note(more, "now covers", beyond(after, before))
		note(more.Reversed(), "no longer covers", beyond(before, after))
	}
	return changes
}

// patternChanges takes the way in which one more pattern changes the guard.
func patternChanges(argument string, more report.Direction, before, after textList) (changes []report.GuardChange) {
	note := func(direction report.Direction, verb string, patterns, others wildcard.List) {
		var texts []string
		for _, pattern := range lists.Filter(patterns, func(p wildcard.Pattern) bool { return !others.Contains(p) }) {
			texts = append(texts, pattern.String())
		}
		if len(texts) > 0 {
			const mostPatterns = 8
			what := diag.Format(argument+" "+verb+" %s", diag.Names(texts, mostPatterns, " and "))
			changes = append(changes, report.GuardChange{Direction: direction, What: what})
		}
	}
	note(more, "now covers", knownPatterns(after), knownPatterns(before))
	note(more.Reversed(), "no longer covers all of", knownPatterns(before), knownPatterns(after))
	return changes
}

func ownerChanges(before, after string) (changes []report.GuardChange) {
	note := func(direction report.Direction, words, owner string) {
		if before != after && owner != "" {
			what := diag.Format(words, diag.Name(owner))
			changes = append(changes, report.GuardChange{Direction: direction, What: what})
		}
	}
	note(report.Loosens, "owner is no longer %s", before)
	note(report.Tightens, "owner is now %s", after)
	return changes
}

func limitChange(before, after tfvalue.Value[tfvalue.Number]) []report.GuardChange {
	limit := func(value tfvalue.Value[tfvalue.Number]) (int, string) {
		if count, isSet := value.V.Count(); isSet {
			return count, strconv.Itoa(count)
		}
		return math.MaxInt, "no limit"
	}
	old, oldText := limit(before)
	now, nowText := limit(after)
	change := report.GuardChange{What: diag.Words("max_deletions goes from " + oldText + " to " + nowText)}
	switch {
	case now == old:
		return nil
	case now > old:
		change.Direction = report.Loosens
	default:
		change.Direction = report.Tightens
	}
	return []report.GuardChange{change}
}
