package plan

import (
	"fmt"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
)

// Claim is what one set's plan means for the others.
type Claim[B item.Body[B]] struct {
	Proposal[B]
	// kept are the items that the set has already, and still declares or may turn out to.
	kept []string
	// dropped are the set's own items that it deletes.
	dropped []string
	// owned are the declared items that bear the set's owner for as long as they exist in this run.
	owned map[string]bool
}

func NewClaim[B item.Body[B]](p Proposal[B], old *Predecessor[B], changes Changes[B]) Claim[B] {
	c := Claim[B]{Proposal: p, owned: map[string]bool{}}
	for _, change := range changes {
		if change.Owner != "" {
			isMarked := change.Before != nil && change.Before.Owner == change.Owner
			c.owned[change.Name] = isMarked || change.Verdict == Created
		}
		wasHeld := p.Prior.Has(change.Name) || old.Held(change.Name)
		switch {
		case change.After != nil && change.Before != nil:
			c.kept = append(c.kept, change.Name)
		case change.Verdict == Deleted && wasHeld:
			c.dropped = append(c.dropped, change.Name)
		}
	}
	if p.Unknown.Names {
		c.kept = lists.SortedSet(c.kept, p.Prior.Names(), lists.SortedKeys(p.Prior.Memory.Yielded))
		if old != nil {
			c.kept = lists.SortedSet(c.kept, old.Names())
		}
	}
	return c
}

// A clash is a way in which two sets have plans for one item. Its message takes the items.
type clash struct{ summary, message string }

var (
	declaredTwice = clash{"{Item} declared by two sets",
		"Two sets of this provider configuration declare %s. Remove each from one of them."}
	prunedByAnother = clash{"{Item} declared by one set and pruned by another",
		"One set declares %s, which the prune of another would delete. " +
			"Narrow that prune, or add the names to that set's never_delete."}
	mayBePruned = clash{"Unknown values could prune another set's {item}s",
		"One set holds %s. Whether the prune of another deletes them depends on values that are not known until " +
			"apply, when the two sets no longer see each other.\n\nAdd the names to the never_delete of the pruning " +
			"set, as known values. Or apply what the sets depend on first, with -target."}
	mayBeOverwritten = clash{"Unknown names could overwrite another set's {item}s",
		"One set holds %s, which the overwrite of another matches. The names of that set are not known until " +
			"apply, when the two sets no longer see each other.\n\nNarrow that overwrite. Or apply what the set " +
			"depends on first, with -target."}
	heldTwice = clash{"{Item} deleted by one set and held by another",
		"The state of two sets holds %s, and one of them would delete it. Plan without -refresh=false, which " +
			"settles that. If an import put them there, " +
			"add the names to the never_delete of the set that no longer declares them."}
	moved = clash{"Moving %s between sets",
		"One set deletes %s, and another declares it. Terraform may apply them in that order, and the {item} is then " +
			"absent until the new set has written it: for a moment, or until a later run if that set fails." +
			"\n\nTo avoid that, add the names to the never_delete of the old set. " +
			"To rename a whole set, use a moved block."}
)

// GuardClaims compares a set's claim with those of the sets that were planned before it.
// Sets come in any order, so a clash is reported by whichever of its two sets comes second.
func GuardClaims[B item.Body[B]](claim Claim[B], earlier []Claim[B]) (problems diag.Problems) {
	found := clashes[B]{}
	for _, other := range earlier {
		found.between(claim, other)
		found.between(other, claim)
	}
	for _, c := range []clash{declaredTwice, prunedByAnother, mayBePruned, mayBeOverwritten, heldTwice} {
		if names := lists.SortedSet(found[c]); len(names) > 0 {
			item.Fail[B](&problems, diag.Place{}, c.summary, c.message, diag.Some(names))
		}
	}
	if names := lists.SortedSet(found[moved]); len(names) > 0 {
		item.Warn[B](&problems, fmt.Sprintf(moved.summary, item.Count[B](names)), moved.message, diag.Some(names))
	}
	return problems
}

// clashes are the names of the items, by clash.
type clashes[B item.Body[B]] map[clash][]string

func (found clashes[B]) add(c clash, name string) { found[c] = append(found[c], name) }

// between adds what the rival would do to the holder's items.
func (found clashes[B]) between(holder, rival Claim[B]) {
	ownersDiffer := !rival.Unknown.Owner && rival.Desired.Owner != holder.Desired.Owner
	isSafeFromPrune := func(name string) bool { return ownersDiffer && holder.owned[name] }
	for name := range holder.Desired.Items {
		if rival.Desired.Has(name) {
			found.add(declaredTwice, name)
		}
		if rival.surelyPrunes(name) && !isSafeFromPrune(name) {
			found.add(prunedByAnother, name)
		}
	}
	// Only the plan process sees every set, so what unknown values could do must be refused here.
	for _, name := range holder.kept {
		isReported := holder.Desired.Has(name) && rival.surelyPrunes(name) && !isSafeFromPrune(name)
		switch {
		case isReported, rival.Desired.Has(name):
		case rival.mayPrune(name) && !isSafeFromPrune(name):
			found.add(mayBePruned, name)
		case rival.Unknown.Names && rival.mayOverwrite(name):
			found.add(mayBeOverwritten, name)
		}
	}
	for _, name := range lists.Filter(rival.dropped, holder.Desired.Has) {
		if holder.Prior.Has(name) {
			found.add(heldTwice, name)
		} else {
			found.add(moved, name)
		}
	}
}

func (c Claim[B]) surelyPrunes(name string) bool {
	return c.Desired.Prunes(name) && !c.Unknown.NeverDelete
}

func (c Claim[B]) mayPrune(name string) bool {
	mayMatch := c.Desired.Prune.Matches(name) || c.Unknown.Prune.Matches(name)
	return mayMatch && !c.Desired.NeverDelete.Matches(name)
}
