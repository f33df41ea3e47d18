package roleset

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/reconcile"
)

// store is a cluster's roles, with what a plan needs to know about them.
type store struct {
	*elastic.Client

	// What the server says of itself is asked once in a process.
	mutex  sync.Mutex
	known  *plan.Impact
	kibana map[string][]string // the names of the privileges, by application
}

func newStore(client *elastic.Client) reconcile.Store {
	if client == nil {
		return reconcile.Offline{}
	}
	return &store{Client: client, kibana: map[string][]string{}}
}

// Actions reads what application privileges stand for.
func (s *store) Actions(ctx context.Context, needed access.PrivilegeNames) (access.Actions, error) {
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

// Impact asks nothing when nothing changes.
func (s *store) Impact(ctx context.Context, changes plan.Changes) plan.Impact {
	written, deleted := changes.MayBeWritten(), changes.With(plan.Deleted)
	if len(written) == 0 && len(deleted) == 0 {
		return plan.Impact{}
	}
	impact := s.describeServer(ctx, written)
	if affected := slices.Concat(deleted, changes.Widened()).Names(); len(affected) > 0 {
		var skipped string
		impact.Holders, skipped = s.holdersOf(ctx, affected)
		impact.Skipped = cmp.Or(impact.Skipped, skipped)
	}
	return impact
}

func (s *store) describeServer(ctx context.Context, written plan.Changes) plan.Impact {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.known == nil {
		var server lint.Server
		var caller elastic.Holder
		skipped := askAll(
			func() (err error) { server.Privileges, err = s.BuiltinPrivileges(ctx); return err },
			func() (err error) { server.Version, server.Serverless, err = s.Version(ctx); return err },
			func() (err error) { server.InsufficientLicence, err = s.InsufficientLicence(ctx); return err },
			func() (err error) { caller, err = s.Caller(ctx); return err },
		)
		s.known = &plan.Impact{Server: server, Caller: caller.Name, CallerRoles: caller.Roles, Skipped: skipped}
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

func (s *store) holdersOf(ctx context.Context, roles []string) (holders map[string]plan.Holders, skipped string) {
	var users map[string]elastic.RoleUsers
	var mappings []elastic.Holder
	skipped = askAll(
		func() (err error) { users, err = s.UsersHolding(ctx, roles); return err },
		func() (err error) { mappings, err = s.RoleMappings(ctx); return err },
	)
	holders = map[string]plan.Holders{}
	for name, found := range users {
		holders[name] = plan.Holders{Users: found.Names, MayHaveMoreUsers: found.IsPartial}
	}
	for _, mapping := range mappings {
		for _, name := range lists.SortedSet(mapping.Roles) {
			ofRole := holders[name]
			ofRole.Mappings = append(ofRole.Mappings, mapping.Name)
			holders[name] = ofRole
		}
	}
	return holders, skipped
}

// askAll asks questions at once, and explains the first failure. One that the credentials may not ask is none.
func askAll(questions ...func() error) (skipped string) {
	failures := make([]string, len(questions))
	var group sync.WaitGroup
	for i, ask := range questions {
		group.Go(func() {
			if err := ask(); err != nil && !elastic.IsUnavailableToCaller(err) {
				failures[i] = elastic.Explain(err)
			}
		})
	}
	group.Wait()
	return cmp.Or(failures...)
}
