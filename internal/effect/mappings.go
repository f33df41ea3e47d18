package effect

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/work"
)

type (
	MappingChange  = Change[mapping.Mapping]
	MappingChanges = Changes[mapping.Mapping]
)

// Mappings is the Comparer of role mappings. It says to whom they give roles, and from whom they take them.
type Mappings struct{}

func (m Mappings) Compare(changes MappingChanges) MappingChanges {
	return work.Map(changes, m.compared)
}

func (Mappings) compared(c MappingChange) MappingChange {
	switch {
	case c.Verdict == plan.Deleted:
		c.Losses = slices.Concat(c.Losses, access.MappingLosses(c.Before.Body, mapping.Mapping{}))
	case c.After == nil, c.Verdict == plan.Undecided, c.IsPostponed: // there is nothing to compare, or not yet
	case c.IsPartial():
		c.IsPostponed = true
	case c.DiffersFromBaseline():
		for _, baseline := range c.Baselines() {
			c.Gains = c.Gains.And(access.MappingGains(baseline, *c.After))
		}
		c.MayLift = len(c.Gains) > 0
		if c.isNew() && len(c.Gains) > 0 {
			c.Gains = slices.Concat(access.Reasons{access.IsNew}, c.Gains)
		}
		if c.Verdict == plan.Updated {
			c.Losses = access.MappingLosses(c.Before.Body, *c.After)
		}
	}
	if c.followsServer() {
		c.AlreadyLost = access.MappingLosses(*c.LastApplied, *c.After)
	}
	return c
}

func (Mappings) GainsAndLosses(before item.Stored[mapping.Mapping], after mapping.Mapping) (_, _ access.Reasons) {
	return access.MappingGains(before.Body, after), access.MappingLosses(before.Body, after)
}

func (Mappings) KnownActions() access.Actions { return nil }

func (Mappings) Overlay(items map[string]*item.Stored[mapping.Mapping]) estate.Overlay {
	return estate.Overlay{Mappings: items}
}

// MayTakeFrom reports whether a change may take a role from an account, whose groups the server does not tell.
func MayTakeFrom(c MappingChange, account elastic.Account) bool {
	theirs := c.Before.Body
	theirs.Rule = theirs.Rule.ForUser(account.Name, account.Realm.Name)
	theirs.Roles = lists.Filter(theirs.Roles, func(name string) bool { return slices.Contains(account.Roles, name) })
	if !slices.ContainsFunc(account.Roles, theirs.CouldGive) {
		theirs.Templates = nil
	}

	var after mapping.Mapping
	if c.After != nil {
		after = *c.After
	}
	return len(access.MappingLosses(theirs, after)) > 0
}
