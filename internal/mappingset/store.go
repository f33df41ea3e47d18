package mappingset

import (
	"context"
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/reconcile"
)

type (
	proposal    = plan.Proposal[mapping.Mapping]
	predecessor = plan.Predecessor[mapping.Mapping]
	findings    = plan.Findings[mapping.Mapping]
)

// store is a cluster's role mappings. The server reads all of them for any question, so it is asked for all.
type store struct{ *elastic.Client }

func newStore(client *elastic.Client) reconcile.Store[mapping.Mapping] {
	if client == nil {
		return offline{}
	}
	return store{client}
}

type offline struct {
	reconcile.Offline[mapping.Mapping]
}

func (offline) Examine(_ context.Context, p proposal, changes plan.MappingChanges, old *predecessor) (findings, error) {
	judge := plan.MappingJudge{Proposal: p}
	return judge.Findings(judge.Compare(changes), old, plan.MappingImpact{}), nil
}

func (s store) Get(ctx context.Context, names []string) (elastic.Mappings, error) {
	named, _, err := s.read(ctx, names, reconcile.Search{})
	return named, err
}

func (s store) Survey(
	ctx context.Context, expected bodies, search reconcile.Search,
) (held, found elastic.Mappings, err error) {
	return s.read(ctx, lists.SortedKeys(expected), search)
}

func (s store) read(
	ctx context.Context, names []string, search reconcile.Search,
) (named, found elastic.Mappings, err error) {
	named, found = elastic.Mappings{}, elastic.Mappings{}
	if len(names) == 0 && len(search.Patterns) == 0 {
		return named, found, nil
	}
	all, err := s.ListMappings(ctx)
	for _, name := range names {
		if stored, exists := all[name]; exists {
			named[name] = stored
		}
	}
	for name, stored := range all {
		if search.Patterns.Matches(name) && !lists.HasSorted(search.Except, name) && !stored.Body.IsBuiltIn() {
			found[name] = stored
		}
	}
	return named, found, err
}

// IsPossibleName is true of every name, since none is part of a read's request.
func (store) IsPossibleName(string) bool { return true }

func (s store) Write(ctx context.Context, sent bodies, before elastic.Mappings, _ elastic.Refresh) elastic.ItemErrors {
	revokes := func(name string) bool { return len(access.MappingLosses(before[name].Body, sent[name])) > 0 }
	return s.WriteMappings(ctx, sent, revokes)
}

func (s store) Delete(ctx context.Context, doomed elastic.Mappings, _ elastic.Refresh) elastic.ItemErrors {
	return s.DeleteMappings(ctx, lists.SortedKeys(doomed))
}

func (s store) ClearCaches(ctx context.Context, _ []string) error { return s.ClearRealmCaches(ctx) }

func (s store) Examine(
	ctx context.Context, p proposal, changes plan.MappingChanges, old *predecessor,
) (findings, error) {
	judge := plan.MappingJudge{Proposal: p}
	changes = judge.Compare(changes)
	return judge.Findings(changes, old, s.impact(ctx, old.AddDropped(changes, p))), nil
}

// impact asks nothing when nobody gains or loses a role.
func (s store) impact(ctx context.Context, changes plan.MappingChanges) (impact plan.MappingImpact) {
	var rolesErr, callerErr error
	if names := plan.RolesToExplain(changes); len(names) > 0 {
		impact.Roles, rolesErr = s.GetRoles(ctx, lists.Filter(names, lint.CanBeRead))
	}
	if slices.ContainsFunc(changes, func(c plan.MappingChange) bool { return len(c.Losses) > 0 }) {
		var caller elastic.Account
		if caller, callerErr = s.Caller(ctx); callerErr == nil && caller.IsMapped() {
			impact.Caller = &plan.MappedUser{Name: caller.Name, Realm: caller.Realm.Name, Roles: caller.Roles}
		}
	}
	impact.Skipped = elastic.ExplainSkipped(rolesErr, callerErr)
	return impact
}
