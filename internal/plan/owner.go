package plan

import (
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
)

// IsAnotherOwner reports whether an item's owner is someone, and is none of a set's own.
func IsAnotherOwner(owner string, own ...string) bool {
	return owner != "" && !slices.Contains(own, owner)
}

// Owners are those of items, by name. An empty one is none.
type Owners map[string]string

func OwnersOf[B item.Body[B]](stored map[string]item.Stored[B]) Owners {
	owners := make(Owners, len(stored))
	for name, s := range stored {
		owners[name] = s.Owner
	}
	return owners
}

// Except leaves out the items of one owner, as a set's memory does its own.
func (owners Owners) Except(own string) Owners {
	others := Owners{}
	for name, owner := range owners {
		if owner != own {
			others[name] = owner
		}
	}
	return others
}

// OwnerOf gives the owner that an item of a state had at the last refresh.
func (s Set[B]) OwnerOf(name string) string {
	if owner, isNotOwn := s.Memory.Owners[name]; isNotOwn {
		return owner
	}
	return s.Owner
}

// IsAnothers reports whether an item that has this owner is another's. A set
// that changes its owner takes nothing by rewriting the items that it holds.
func (p Proposal[B]) IsAnothers(name, owner string, old *Predecessor[B]) bool {
	own := []string{p.Desired.Owner}
	if _, wasYielded := p.Prior.Memory.Yielded[name]; p.Prior.Has(name) || wasYielded {
		own = append(own, p.Prior.Owner)
	}
	if old.Held(name) {
		own = append(own, old.Owner)
	}
	return !p.Unknown.Owner && IsAnotherOwner(owner, own...)
}

// keepsWrongOwner is true of an item that would be rewritten for its owner's sake, if it could be.
func (c Change[B]) keepsWrongOwner() bool { return c.Verdict == Noop && c.Before.Owner != c.Owner }

// guardOwners refuses to take an item from another owner without overwrite.
func guardOwners[B item.Body[B]](changes Changes[B], p Proposal[B]) (problems diag.Problems) {
	taken := lists.Filter(changes, func(c Change[B]) bool {
		isLeftAsItIs := c.keepsWrongOwner() && p.Prior.Has(c.Name)
		return c.After != nil && c.OtherOwner != "" && !isLeftAsItIs && !p.mayOverwrite(c.Name)
	})
	remedy := "To leave a {item} to that owner, remove it from this set, which does not delete it. " +
		"To take it, add its name to overwrite, and then drop it from their set."
	if p.IsCreate { // Terraform may hide the set that it replaces
		remedy += "\n\nIf this set replaces one that had that owner, the {item}s are its own: " +
			"keeping one takes overwrite, and removing one deletes it."
	}
	for _, ofOneOwner := range lists.GroupBy(taken, func(c Change[B]) string { return c.OtherOwner }) {
		names := Changes[B](ofOneOwner).Names()
		item.Fail[B](&problems, diag.InItem(names[0], diag.Path{}), "{Item} belongs to another owner",
			"This set declares %s of the owner %q: %s.\n\n%s",
			item.Count[B](names), ofOneOwner[0].OtherOwner, diag.Some(names), item.Say[B](remedy))
	}
	return append(problems, WarnOfWrongOwners[B](lists.Filter(changes, Change[B].keepsWrongOwner).Names())...)
}

// WarnOfWrongOwners is for the items that cannot be rewritten as they are.
func WarnOfWrongOwners[B item.Body[B]](names []string) (problems diag.Problems) {
	if len(names) > 0 {
		item.Warn[B](&problems, "Cannot change the owner of "+item.Count[B](names),
			"The licence has disabled these {item}s, or they have keys that this version of the provider would drop. "+
				"So they are not rewritten, and stay unmarked, or marked as they are: %s. "+
				"Renew the licence, or upgrade the provider.", diag.Some(names))
	}
	return problems
}
