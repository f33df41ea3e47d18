package reconcile

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/role"
)

// facts is what the server says of itself, asked once in a run, and only if a role is to change.
type facts struct {
	once   sync.Once
	server role.Server
	caller elastic.Holder
	err    error
}

func (r *Reconciler) learnFacts(ctx context.Context) *facts {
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

// preflight asks the server whether the plan can work, and whom it affects.
func (p *planner) preflight(ctx context.Context) {
	toWrite := slices.DeleteFunc(sortedKeys(p.Desired.Roles), func(name string) bool {
		return p.verdicts[name] == Noop && !p.replaced.holds(name)
	})
	toDelete := namesWith(p.verdicts, Deleted)
	if !p.connected() || len(toWrite)+len(toDelete) == 0 {
		return
	}

	known := p.learnFacts(ctx)
	p.server = known.server
	for _, name := range toWrite {
		p.report.AddFaults("The server would refuse this role", name, p.server.Check(name, p.Desired.Roles[name]))
	}
	p.warnAboutCaller(known.caller)
	// This is no error: under -replace the roles are already deleted, and the write may well succeed.
	if err := cmp.Or(known.err, p.warnAboutHolders(ctx, toDelete)); err != nil {
		p.report.Warn("Some checks were skipped", "%s\n\nThe server still checks each role when it is written.", elastic.Explain(err))
	}
}

func (p *planner) warnAboutCaller(caller elastic.Holder) {
	own := slices.DeleteFunc(slices.Clone(caller.Roles), func(name string) bool {
		verdict, inRun := p.verdicts[name]
		return !p.replaced.holds(name) && (!inRun || verdict != Updated && verdict != Deleted && verdict != Undecided)
	})
	if len(own) > 0 {
		p.report.Warn("This run changes a role that it signs in with", "User %q holds %s. If that takes away manage_security, "+
			"this run stops halfway and later ones cannot repair it. Make sure that another account can.", caller.Name, quoted(own))
	}
}

func (p *planner) warnAboutHolders(ctx context.Context, toDelete []string) error {
	if len(toDelete) == 0 {
		return nil
	}
	var users, mappings []elastic.Holder
	var moreUsers int
	err := askAll(
		func() (err error) { users, moreUsers, err = p.client.UsersHolding(ctx, toDelete); return err },
		func() (err error) { mappings, err = p.client.RoleMappings(ctx); return err },
	)

	holders := map[string][]string{}
	note := func(kind string, all []elastic.Holder) {
		for _, holder := range all {
			for _, name := range holder.Roles {
				if p.verdicts[name] == Deleted {
					holders[name] = append(holders[name], fmt.Sprintf("%s %q", kind, holder.Name))
				}
			}
		}
	}
	note("user", users)
	note("role mapping", mappings)
	var lines []string
	for _, name := range sortedKeys(holders) {
		lines = append(lines, fmt.Sprintf("%q: %s", name, strings.Join(holders[name], ", ")))
	}
	if moreUsers > 0 {
		lines = append(lines, fmt.Sprintf("and %d more users", moreUsers))
	}
	if len(holders) > 0 {
		p.report.Warn("Deleting "+countRoles(len(holders))+" still in use", "These will lose what the role grants, and keep "+
			"its name, so they gain whatever is given that name later:\n\n%s", indented(lines))
	}
	return err
}
