package plan

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/work"
)

// The files named mapping_ have all that the planner knows of role mappings alone.

type (
	MappingChange  = Change[mapping.Mapping]
	MappingChanges = Changes[mapping.Mapping]
)

// MappingJudge says to whom the changes of one plan give roles, and from whom they take them.
type MappingJudge struct{ Proposal Proposal[mapping.Mapping] }

// Compare gives the changes with their gains and losses.
func (j MappingJudge) Compare(changes MappingChanges) MappingChanges {
	return work.Map(changes, j.compared)
}

func (j MappingJudge) compared(c MappingChange) MappingChange {
	switch {
	case c.Verdict == Deleted:
		c.Losses = slices.Concat(c.Losses, access.MappingLosses(c.Before.Body, mapping.Mapping{}))
	case c.After == nil, c.Verdict == Undecided:
	case c.isPartial(), c.mayBeUngated(j.Proposal.Unknown):
		c.IsPostponed = true
	case c.differsFromBaseline():
		for _, baseline := range c.baselines() {
			c.Gains = c.Gains.And(access.MappingGains(baseline, *c.After))
		}
		if c.isNew() && len(c.Gains) > 0 {
			c.Gains = slices.Concat(access.Reasons{access.IsNew}, c.Gains)
		}
		if c.Verdict == Updated {
			c.Losses = access.MappingLosses(c.Before.Body, *c.After)
		}
	}
	if c.followsServer() {
		c.AlreadyLost = access.MappingLosses(*c.LastApplied, *c.After)
	}
	return c
}

// Findings takes compared changes, and the set that they replace or nil.
func (j MappingJudge) Findings(
	changes MappingChanges, old *Predecessor[mapping.Mapping], impact MappingImpact,
) Findings[mapping.Mapping] {
	found := Findings[mapping.Mapping]{
		Changes: changes, Problems: impact.warnings(old.AddDropped(changes, j.Proposal)), judge: j,
	}
	for _, change := range changes.Widened() {
		if j.Proposal.Desired.ForbidWidening.Matches(change.Name) {
			found.refusals = append(found.refusals, refusal[mapping.Mapping]{Change: change, unapproved: change.Gains})
		}
	}
	return found
}

func (MappingJudge) GainsAndLosses(before item.Stored[mapping.Mapping], after mapping.Mapping) (_, _ access.Reasons) {
	return access.MappingGains(before.Body, after), access.MappingLosses(before.Body, after)
}

// StandingRemedies has none to offer: a mapping passes the gate only by approve_once.
func (MappingJudge) StandingRemedies([]refusal[mapping.Mapping]) []string { return nil }
