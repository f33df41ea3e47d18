package report

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/work"
)

// statement is one detail about one item.
type statement struct {
	name    string
	section section
	lead    lead
	detail  wording[diag.Phrase]
	weight  int
}

func (k Kind[B]) statements(changes effect.Changes[B], isCreate bool) []statement {
	oldNames, isOldName := findRenames(changes)
	alone := func(change effect.Change[B]) []statement {
		if oldName, isNewName := oldNames[change.Name]; isNewName {
			return []statement{{change.Name, sameAccess, isRenamed, sameForSeveral(diag.Name(oldName)), 0}}
		}
		if isOldName[change.Name] {
			return nil
		}
		return k.aboutChange(change, isCreate)
	}
	about := func(change effect.Change[B]) []statement {
		return slices.Concat(aboutLifts(change), aboutOwner(change), alone(change))
	}
	return slices.Concat(work.Map(changes, about)...)
}

func aboutLifts[B item.Body[B]](change effect.Change[B]) (all []statement) {
	for _, lift := range change.Lifts {
		detail := sameForSeveral(LiftPhrase(lift))
		all = append(all, statement{change.Name, allowsMore, isHeldWith, detail, access.WeightOfLift})
	}
	return all
}

func aboutOwner[B item.Body[B]](change effect.Change[B]) []statement {
	say := func(in section, lead lead, detail diag.Phrase) []statement {
		return []statement{{change.Name, in, lead, sameForSeveral(detail), 0}}
	}
	switch {
	case change.Verdict == plan.Released && change.OtherOwner != "":
		return say(sameAccess, isLeftTo, diag.Name(change.OtherOwner))
	case change.Verdict != plan.Updated, change.Before.Owner == change.Owner:
		return nil
	// Not every plan of a replacement knows the old set's owner, and all must read the same.
	case change.OtherOwner != "", change.IsNewToSet && change.Before.Owner != "":
		return say(takenOver, isTakenFrom, diag.Name(change.Before.Owner))
	case change.Owner == "":
		return say(sameAccess, isUnmarked, diag.Name(change.Before.Owner))
	default:
		return say(sameAccess, isMarked, diag.Name(change.Owner))
	}
}

func (k Kind[B]) aboutChange(change effect.Change[B], isCreate bool) []statement {
	switch change.Verdict {
	case plan.Created:
		if change.LastApplied != nil {
			return k.aboutWhole(change.Name, allowsMore, isRecreated.then(k.has), *change.After)
		}
		return k.aboutWhole(change.Name, allowsMore, isNew.then(k.has), *change.After)
	case plan.Deleted:
		return k.aboutWhole(change.Name, allowsLess, leadOfDeletion(change, isCreate).and(k.had), change.Before.Body)
	case plan.Updated, plan.Noop:
		return k.aboutExisting(change)
	case plan.Released:
		stays := wording[diag.Phrase]{diag.Words("stays on the server"), diag.Words("stay on the server")}
		return []statement{{change.Name, sameAccess, isReleased, stays, 0}}
	default:
		return nil
	}
}

func leadOfDeletion[B item.Body[B]](change effect.Change[B], isCreate bool) lead {
	switch {
	case change.IsStray() && isCreate: // it may be an item of the set that this one replaces
		return isPrunedByNewSet
	case change.IsStray():
		return isPruned
	case change.LastApplied != nil:
		return isDeletedAsEdited
	default:
		return isDeleted
	}
}

func (k Kind[B]) aboutWhole(name string, in section, lead lead, body B) (all []statement) {
	for _, part := range k.describe(body) {
		all = append(all, statement{name, in, lead, sameForSeveral(accessPhrase(part)), part.Weight()})
	}
	if all == nil {
		return []statement{{name, in, lead, sameForSeveral(diag.Words(k.nothing)), 0}}
	}
	return all
}

// aboutExisting is about an item that is on the server, and is declared.
func (k Kind[B]) aboutExisting(change effect.Change[B]) []statement {
	switch {
	case change.WasStray:
		return k.aboutWhole(change.Name, allowsMore, isAdopted.then(k.has), *change.After)
	case change.IsNewToSet:
		return append(k.aboutUpdate(change), k.aboutWhole(change.Name, takenOver, k.allows, *change.After)...)
	default:
		return k.aboutUpdate(change)
	}
}

func (k Kind[B]) aboutUpdate(change effect.Change[B]) (all []statement) {
	lead, keepsContent := isEdited, change.Verdict == plan.Noop || change.ChangesOnlyOwner
	switch {
	case keepsContent:
		lead = isKept
	case change.LastApplied != nil:
		lead = isRestored
	}
	add := func(in section, reasons access.Reasons) {
		for _, reason := range inOrder(reasons) {
			detail := wording[diag.Phrase]{reasonPhrase(reason, false), reasonPhrase(reason, true)}
			all = append(all, statement{change.Name, in, lead, detail, reason.Weight()})
		}
	}
	add(allowsMore, change.Gains)
	add(allowsLess, change.Losses)
	for _, reason := range inOrder(change.AlreadyLost) {
		detail := sameForSeveral(pastPhrase(reason))
		all = append(all, statement{change.Name, alreadyRevoked, isEdited, detail, reason.Weight()})
	}
	if keepsContent {
		return all
	}
	if change.Before.Disabled {
		for _, part := range k.describe(*change.After) {
			gained := accessPhrase(part)
			detail := wording[diag.Phrase]{diag.Format("gains %s", gained), diag.Format("gain %s", gained)}
			all = append(all, statement{change.Name, allowsMore, lead, detail, part.Weight()})
		}
	}
	if all == nil && len(change.Lifts) == 0 {
		rewritten := "rewritten, with no effect on access"
		if change.MayLift { // with an item from outside the set
			rewritten = "rewritten, with no effect on what it allows alone"
		}
		return []statement{{change.Name, sameAccess, lead, sameForSeveral(diag.Words(rewritten)), 0}}
	}
	return all
}

// findRenames pairs each created item with a deleted one that had the same privileges. One that
// came from outside Terraform is never paired: nobody has reviewed what it allows.
func findRenames[B item.Body[B]](changes effect.Changes[B]) (oldNames map[string]string, isOldName map[string]bool) {
	deleted := map[string][]string{}
	for _, change := range changes {
		isAsApplied := change.Verdict == plan.Deleted && !change.IsStray() && change.LastApplied == nil
		if isAsApplied && change.Before.Flags.IsEmpty() {
			key := change.Before.Body.AccessKey()
			deleted[key] = append(deleted[key], change.Name)
		}
	}
	oldNames, isOldName = map[string]string{}, map[string]bool{}
	for _, change := range changes {
		if change.Verdict != plan.Created || change.LastApplied != nil || len(deleted) == 0 {
			continue
		}
		if key := (*change.After).AccessKey(); len(deleted[key]) > 0 {
			oldNames[change.Name], isOldName[deleted[key][0]] = deleted[key][0], true
			deleted[key] = deleted[key][1:]
		}
	}
	return oldNames, isOldName
}
