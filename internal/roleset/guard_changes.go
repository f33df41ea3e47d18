package roleset

import (
	"math"
	"slices"
	"strconv"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/review"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/tfvalue"
	"terraform-provider-esroles/internal/wildcard"
)

// guardChanges says how the guards of a configuration differ from those of its state. Both must be wholly known.
func guardChanges(before, after arguments) (changes []review.GuardChange) {
	changes = slices.Concat(
		patternChanges("forbid_widening", review.Tightens, before.ForbidWidening, after.ForbidWidening),
		patternChanges("never_delete", review.Tightens, before.NeverDelete, after.NeverDelete),
		patternChanges("allow_restoring", review.Loosens, before.AllowRestoring, after.AllowRestoring),
		patternChanges("overwrite", review.Loosens, before.Overwrite, after.Overwrite),
		patternChanges("prune", review.Loosens, before.Prune, after.Prune),
		ownerChanges(before.Owner.V, after.Owner.V),
		limitChange(before.MaxDeletions, after.MaxDeletions),
	)
	for _, key := range keysOfBoth(before.AllowWidening.V, after.AllowWidening.V) {
		subject := diag.Format("allow_widening for %s", diag.Name(key))
		changes = append(changes,
			bodyChanges(subject, review.Loosens, before.AllowWidening.V[key], after.AllowWidening.V[key])...)
	}
	for _, label := range keysOfBoth(before.ForbidAccess.V, after.ForbidAccess.V) {
		old, now := before.ForbidAccess.V[label], after.ForbidAccess.V[label]
		subject := diag.Format("forbid_access %s", diag.Quoted(label))
		changes = append(changes, bodyChanges(subject, review.Tightens, old.V.Access, now.V.Access)...)
		if old.IsKnown && now.IsKnown {
			for _, change := range patternChanges("its except", review.Loosens, old.V.Except, now.V.Except) {
				change.What = diag.Format("%s: %s", subject, change.What)
				changes = append(changes, change)
			}
		}
	}
	return changes
}

func keysOfBoth[V any](a, b map[string]V) []string {
	return lists.SortedSet(lists.SortedKeys(a), lists.SortedKeys(b))
}

// patternChanges takes the way in which one more pattern changes the guard.
func patternChanges(argument string, more review.Direction, before, after textList) (changes []review.GuardChange) {
	note := func(direction review.Direction, verb string, patterns, others wildcard.List) {
		var texts []string
		for _, pattern := range lists.Filter(patterns, func(p wildcard.Pattern) bool { return !others.Contains(p) }) {
			texts = append(texts, pattern.String())
		}
		if len(texts) > 0 {
			const mostPatterns = 8
			what := diag.Format(argument+" "+verb+" %s", diag.Names(texts, mostPatterns, " and "))
			changes = append(changes, review.GuardChange{Direction: direction, What: what})
		}
	}
	note(more, "now covers", knownPatterns(after), knownPatterns(before))
	note(more.Reversed(), "no longer covers all of", knownPatterns(before), knownPatterns(after))
	return changes
}

func ownerChanges(before, after string) (changes []review.GuardChange) {
	note := func(direction review.Direction, words, owner string) {
		if before != after && owner != "" {
			what := diag.Format(words, diag.Name(owner))
			changes = append(changes, review.GuardChange{Direction: direction, What: what})
		}
	}
	note(review.Loosens, "owner is no longer %s", before)
	note(review.Tightens, "owner is now %s", after)
	return changes
}

func limitChange(before, after tfvalue.Value[tfvalue.Number]) []review.GuardChange {
	limit := func(value tfvalue.Value[tfvalue.Number]) (int, string) {
		if count, isSet := value.V.Count(); isSet {
			return count, strconv.Itoa(count)
		}
		return math.MaxInt, "no limit"
	}
	old, oldText := limit(before)
	now, nowText := limit(after)
	change := review.GuardChange{What: diag.Words("max_deletions goes from " + oldText + " to " + nowText)}
	switch {
	case now == old:
		return nil
	case now > old:
		change.Direction = review.Loosens
	default:
		change.Direction = review.Tightens
	}
	return []review.GuardChange{change}
}

// bodyChanges is for an approval or a rule. It takes the way in which more access in it changes the guard.
func bodyChanges(subject diag.Phrase, more review.Direction, before, after text) (changes []review.GuardChange) {
	note := func(direction review.Direction, words string, wider, narrower text) {
		var parts []diag.Phrase
		for _, reason := range access.Beyond(parseBody(wider), parseBody(narrower)) {
			if more == review.Tightens {
				reason.Limits = "" // a rule forbids a read whatever its filter
			}
			parts = append(parts, reason.Access())
		}
		if len(parts) > 0 {
			const mostParts = 5
			what := diag.Format("%s "+words+" %s", subject, diag.Join(parts[:min(len(parts), mostParts)], "; "))
			if len(parts) > mostParts {
				what = what.And(diag.Words("; and more"))
			}
			changes = append(changes, review.GuardChange{Direction: direction, What: what})
		}
	}
	if before != after {
		note(more, "now covers", after, before)
		note(more.Reversed(), "no longer covers", before, after)
	}
	return changes
}

// parseBody reads a null value as no access. Any problem in it has been reported with the configuration.
func parseBody(body text) role.Role {
	parsed, _ := role.ParseText(body.V)
	return parsed
}
