package plan

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// Verdict is what one run does to one role.
type Verdict string

const (
	Created   Verdict = "created"
	Updated   Verdict = "updated"
	Noop      Verdict = "noop"
	Deleted   Verdict = "deleted"
	Released  Verdict = "released"  // dropped from the set, and left on the server
	Undecided Verdict = "undecided" // until the values are known
)

// Change is what one run does to one role.
type Change struct {
	Name    string
	Verdict Verdict
	// Before is the role on the server. It is nil if there is none, or it could not be looked up.
	Before *role.Stored
	// After is the role as it is declared, or nil.
	After *role.Role
	// Unknown are the places in After whose values are not known yet.
	Unknown []diag.Path
	// IsForeign means that the role exists and was not the set's: it is a takeover or a stray.
	IsForeign bool
	// IsNewToSet means that the state does not hold the role. Unlike IsForeign, it is the same in every plan of a run.
	IsNewToSet bool
	// Owner is the declaring set's. OtherOwner is the one from whom the role is taken, or to whom it is left.
	Owner, OtherOwner string
	// ChangesOnlyOwner means that the role is updated for no other reason.
	ChangesOnlyOwner bool
	// LastApplied is what the set last applied, if the role has since been changed or deleted outside Terraform.
	LastApplied *role.Role
	// The gate judges against what the run would otherwise have left. That is LastApplied if the role KeepsOutsideEdit,
	// and nothing if it IsJudgedAsNew, because prune would have deleted it.
	KeepsOutsideEdit, IsJudgedAsNew bool
	// Gains and Losses are the reasons why the role may allow more, and less, than before.
	Gains, Losses access.Reasons
	// IsPostponed means that Gains and Losses are not known yet. The plan made
	// during apply compares the role and puts it to the gate, before any write.
	IsPostponed bool
	// MayLift means that the change could lift a filter or a field list together with some other role.
	// Lifts are those with the set's own.
	MayLift bool
	Lifts   []access.Lift
}

// IsStray reports whether the role is deleted by prune.
func (c Change) IsStray() bool { return c.IsForeign && c.After == nil }

func (c Change) isTakeover() bool { return c.IsForeign && c.After != nil }

// isEdited reports whether the run gives the role other content.
func (c Change) isEdited() bool {
	return c.Verdict == Created || c.Verdict == Updated && !c.ChangesOnlyOwner
}

func (c Change) isPartial() bool { return len(c.Unknown) > 0 }

// Changes are sorted by name.
type Changes []Change

func (changes Changes) sorted() Changes {
	slices.SortFunc(changes, func(a, b Change) int { return strings.Compare(a.Name, b.Name) })
	return changes
}

func (changes Changes) With(verdicts ...Verdict) Changes {
	return lists.Filter(changes, func(c Change) bool { return slices.Contains(verdicts, c.Verdict) })
}

func (changes Changes) Names() []string {
	names := make([]string, len(changes))
	for i, change := range changes {
		names[i] = change.Name
	}
	return names
}

func (changes Changes) Has(name string) bool {
	_, found := changes.find(name)
	return found
}

func (changes Changes) find(name string) (Change, bool) {
	i, found := slices.BinarySearchFunc(changes, name, func(c Change, name string) int {
		return strings.Compare(c.Name, name)
	})
	if !found {
		return Change{}, false
	}
	return changes[i], true
}

// MayBeWritten gives the changes that send a role to the server, or might once their values are known.
func (changes Changes) MayBeWritten() Changes { return changes.With(Created, Updated, Undecided) }

func (changes Changes) Widened() Changes {
	return lists.Filter(changes, func(c Change) bool { return len(c.Gains) > 0 })
}

// AreWhole reports whether every role has been compared, and has all its values.
func (changes Changes) AreWhole() bool {
	return changes.AreCompared() && !slices.ContainsFunc(changes, Change.isPartial)
}

// AreCompared reports whether every role has its verdict, and its gains and losses.
func (changes Changes) AreCompared() bool {
	return !slices.ContainsFunc(changes, func(c Change) bool { return c.Verdict == Undecided || c.IsPostponed })
}

// Verdicts are those of a plan, by the role's name.
type Verdicts map[string]Verdict

func (changes Changes) Verdicts() Verdicts {
	verdicts := make(Verdicts, len(changes))
	for _, change := range changes {
		verdicts[change.Name] = change.Verdict
	}
	return verdicts
}

// NamesWith gives the roles that have a verdict, sorted.
func (v Verdicts) NamesWith(wanted Verdict) []string {
	return lists.Filter(lists.SortedKeys(v), func(name string) bool { return v[name] == wanted })
}
