package roleset

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"sync"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// store is a cluster's roles, with what a plan needs to know about them.
type store struct {
	*elastic.Client

	// What the server says of itself is asked once in a process.
	mutex  sync.Mutex
	known  *plan.Impact
	kibana map[string][]string // the names of the privileges, by application

	// So are the API keys.
	keysOnce sync.Once
	keys     []plan.APIKey
	keysErr  error
}

func newStore(client *elastic.Client) reconcile.Store[role.Role] {
	if client == nil {
		return offline{}
	}
	return &store{Client: client, kibana: map[string][]string{}}
}

type offline struct{ reconcile.Offline[role.Role] }

func (offline) Examine(
	_ context.Context, p plan.Proposal[role.Role], changes plan.RoleChanges, old *plan.Predecessor[role.Role],
) (plan.Findings[role.Role], error) {
	judge := plan.RoleJudge{Proposal: p, IsOffline: true}
	changes = judge.Compare(changes)
	return judge.Findings(changes, old, plan.Impact{Lifters: p.Desired.Lifters(changes)}), nil
}

func (s *store) Get(ctx context.Context, names []string) (elastic.Roles, error) {
	return s.GetRoles(ctx, names)
}

func (s *store) Survey(
	ctx context.Context, expected item.Bodies[role.Role], search reconcile.Search,
) (held, found elastic.Roles, err error) {
	if held, err = s.CheckRoles(ctx, expected); err == nil {
		found, err = s.ListRoles(ctx, search.Patterns, search.Except)
	}
	return held, found, err
}

func (*store) IsPossibleName(name string) bool { return len(lint.Name(name)) == 0 }

func (s *store) Write(
	ctx context.Context, bodies item.Bodies[role.Role], before elastic.Roles, refresh elastic.Refresh,
) elastic.ItemErrors {
	return s.WriteRoles(ctx, bodies, before, refresh)
}

func (s *store) Delete(ctx context.Context, doomed elastic.Roles, refresh elastic.Refresh) elastic.ItemErrors {
	return s.DeleteRoles(ctx, doomed, refresh)
}

func (s *store) ClearCaches(ctx context.Context, names []string) error {
	return s.ClearRoleCaches(ctx, names)
}

func (s *store) Examine(
	ctx context.Context, p plan.Proposal[role.Role], changes plan.RoleChanges, old *plan.Predecessor[role.Role],
) (_ plan.Findings[role.Role], err error) {
	judge := plan.RoleJudge{Proposal: p}
	if judge.Actions, err = s.actions(ctx, judge.NeededPrivileges(changes)); err != nil {
		return plan.Findings[role.Role]{}, err
	}
	changes = judge.Compare(changes)
	impact := s.impact(ctx, old.AddDropped(changes, p), p.Desired.Lifters(changes))
	return judge.Findings(changes, old, impact), nil
}

// actions reads what application privileges stand for.
func (s *store) actions(ctx context.Context, needed access.PrivilegeNames) (access.Actions, error) {
	actions := access.Actions{}
	for _, application := range lists.SortedKeys(needed) {
		names := lists.SortedKeys(needed[application])
		stored, err := s.ApplicationActions(ctx, application, names)
		if elastic.IsUnavailableToCaller(err) { // Serverless
			return nil, nil
		}
		if err != nil {
			return nil, err
		}
		actions[application] = make(map[string][]string, len(names))
		for _, name := range names {
			actions[application][name] = stored[name]
		}
	}
	return actions, nil
}

// impact asks its questions at once, and none when nothing changes.
func (s *store) impact(ctx context.Context, changes plan.RoleChanges, lifters []string) (impact plan.Impact) {
	written, deleted := changes.MayBeWritten(), changes.With(plan.Deleted)
	affected := lists.SortedSet(deleted.Names(), changes.Widened().Names(), lifters)
	var held holders
	var keys []plan.APIKey
	var usersErr, mappingsErr, keysErr, othersErr error
	var asking sync.WaitGroup
	if len(written) > 0 || len(deleted) > 0 {
		asking.Go(func() { impact = s.describeServer(ctx, written) })
	}
	if len(affected) > 0 {
		asking.Go(func() { held.users, usersErr = s.UsersHolding(ctx, affected) })
		asking.Go(func() { held.mappings, mappingsErr = s.mappings(ctx, len(lifters) > 0) })
	}
	if len(plan.Narrowed(changes)) > 0 {
		asking.Go(func() { keys, keysErr = s.apiKeys(ctx) })
	}
	asking.Wait()

	impact.Holders, impact.Keys = held.byRole(), keys
	impact.Lifters, impact.Combinations = lifters, held.combinations(lifters)
	impact.OtherRoles, othersErr = s.readOtherRoles(ctx, impact.Combinations, changes)
	impact.AreHoldersKnown = errors.Join(usersErr, mappingsErr, othersErr) == nil && held.areWhole(lifters)
	impact.Skipped = cmp.Or(impact.Skipped, elastic.ExplainSkipped(usersErr, mappingsErr, othersErr, keysErr))
	return impact
}

func (s *store) describeServer(ctx context.Context, written plan.RoleChanges) plan.Impact {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.known == nil {
		var server lint.Server
		var caller elastic.Account
		errs := work.All(
			func() (err error) { server.Privileges, err = s.BuiltinPrivileges(ctx); return err },
			func() (err error) { server.Version, server.Serverless, err = s.Version(ctx); return err },
			func() (err error) { server.InsufficientLicence, err = s.InsufficientLicence(ctx); return err },
			func() (err error) { caller, err = s.Caller(ctx); return err },
		)
		s.known = &plan.Impact{
			Server: server, Caller: caller.Name, CallerRoles: caller.Roles, Skipped: elastic.ExplainSkipped(errs...),
		}
	}
	for _, change := range written {
		for _, application := range lint.KibanaApplications(*change.After) {
			if _, wasAsked := s.kibana[application]; !wasAsked {
				// A list that cannot be read counts as empty, since it would lead to no more than a warning.
				s.kibana[application], _ = s.ApplicationPrivilegeNames(ctx, application)
			}
		}
	}
	impact := *s.known
	impact.Server.Kibana = maps.Clone(s.kibana)
	return impact
}
