package reconcile

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lint"
)

// impact is what the server says about a list of changes: whether they can work, and whom they affect.
// It depends on the account's privileges, so it leads to errors and warnings, never to an attribute.
type impact struct {
	server lint.Server
	caller elastic.Holder

	users    map[string]elastic.RoleUsers
	mappings []elastic.Holder

	err error // why some of this is missing
}

// observeImpact asks nothing when nothing changes.
func (r *Reconciler) observeImpact(ctx context.Context, changes Changes) impact {
	if !r.connected() || len(changes.with(Created, Updated, Undecided, Deleted)) == 0 {
		return impact{}
	}
	affected := slices.Concat(changes.with(Deleted).names(), changes.widened().names())
	facts := r.learnServerFacts(ctx)
	found := impact{server: facts.server, caller: facts.caller, err: facts.err}
	found.server.Kibana = r.learnKibanaPrivileges(ctx, changes.mayBeWritten())
	if len(affected) > 0 {
		found.err = cmp.Or(found.err, askAll(
			func() (err error) { found.users, err = r.client.UsersHolding(ctx, affected); return err },
			func() (err error) { found.mappings, err = r.client.RoleMappings(ctx); return err },
		))
	}
	return found
}

// serverFacts is what the server says of itself. It is asked once in a process.
type serverFacts struct {
	once   sync.Once
	server lint.Server
	caller elastic.Holder
	err    error

	kibanaMutex sync.Mutex
	kibana      map[string][]string
}

func (r *Reconciler) learnServerFacts(ctx context.Context) *serverFacts {
	f := &r.facts
	f.once.Do(func() {
		f.err = askAll(
			func() (err error) { f.server.Privileges, err = r.client.BuiltinPrivileges(ctx); return err },
			func() (err error) { f.server.Version, f.server.Serverless, err = r.client.Version(ctx); return err },
			func() (err error) { f.server.InsufficientLicence, err = r.client.InsufficientLicence(ctx); return err },
			func() (err error) { f.caller, err = r.client.Caller(ctx); return err },
		)
	})
	return f
}

// learnKibanaPrivileges asks once in a process for each Kibana that the roles name.
// A list that cannot be read counts as empty, since it would lead to no more than a warning.
func (r *Reconciler) learnKibanaPrivileges(ctx context.Context, written Changes) map[string][]string {
	f := &r.facts
	f.kibanaMutex.Lock()
	defer f.kibanaMutex.Unlock()
	if f.kibana == nil {
		f.kibana = map[string][]string{}
	}
	for _, change := range written {
		for _, application := range lint.KibanaApplications(*change.After) {
			if _, wasAsked := f.kibana[application]; !wasAsked {
				f.kibana[application], _ = r.client.ApplicationPrivilegeNames(ctx, application)
			}
		}
	}
	return maps.Clone(f.kibana)
}

// askAll asks questions at once. One that the credentials may not ask is no error.
func askAll(questions ...func() error) error {
	errs := make([]error, len(questions))
	var group sync.WaitGroup
	for i, ask := range questions {
		group.Go(func() {
			if err := ask(); !elastic.IsUnavailableToCaller(err) {
				errs[i] = err
			}
		})
	}
	group.Wait()
	return cmp.Or(errs...)
}
