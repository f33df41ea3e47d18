package sets

import (
	"context"
	"maps"
	"slices"
	"sync"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// roles is the kind of a role set.
type roles struct {
	reader *estate.Reader

	// What the server says of itself is asked once in a process.
	mutex     sync.Mutex
	described *serverFacts
}

// serverFacts are what a server says of itself, and of the account.
type serverFacts struct {
	lint.Server
	caller elastic.Account
	err    error // why some of this is missing
}

func newRoles(provider *Provider) kind[role.Role] { return &roles{reader: provider.Reader} }

func (r *roles) store() reconcile.Store[role.Role] {
	if r.reader == nil {
		return reconcile.Offline[role.Role]{}
	}
	return roleStore{r.reader.Client}
}

// comparer reads what application privileges stand for.
func (r *roles) comparer(
	ctx context.Context, g gate.Gate[role.Role], changes plan.Changes[role.Role],
) (effect.Comparer[role.Role], error) {
	comparer := effect.Roles{ApprovalsFor: g.ApprovalsFor, IsOffline: r.reader == nil}
	if comparer.IsOffline {
		return comparer, nil
	}

	var err error
	comparer.Actions, err = r.reader.Actions(ctx, comparer.NeededPrivileges(changes...))
	return comparer, err
}

func (r *roles) checkServer(
	ctx context.Context, p proposal[role.Role], changes effect.RoleChanges,
) (diag.Problems, error) {
	var facts serverFacts
	if written := changes.MayBeWritten(); r.reader != nil && len(written)+len(changes.With(plan.Deleted)) > 0 {
		facts = r.describeServer(ctx, written)
	}
	return append(facts.check(changes), r.followAliases(ctx, p, changes)...), facts.err
}

func (r *roles) describeServer(ctx context.Context, written effect.RoleChanges) serverFacts {
	r.mutex.Lock()
	defer r.mutex.Unlock()

	if r.described == nil {
		facts := &serverFacts{Server: lint.Server{Kibana: map[string][]string{}}}
		facts.err = elastic.FirstFault(work.All(
			func() (err error) { facts.Privileges, err = r.reader.BuiltinPrivileges(ctx); return err },
			func() (err error) { facts.Version, facts.Serverless, err = r.reader.Version(ctx); return err },
			func() (err error) { facts.InsufficientLicence, err = r.reader.InsufficientLicence(ctx); return err },
			func() (err error) { facts.caller, err = r.reader.Caller(ctx); return err },
		)...)
		r.described = facts
	}

	facts := *r.described
	for _, change := range written {
		for _, application := range lint.KibanaApplications(*change.After) {
			if _, wasAsked := facts.Kibana[application]; !wasAsked {
				// A list that cannot be read counts as empty, since it would lead to no more than a warning.
				facts.Kibana[application], _ = r.reader.ApplicationPrivilegeNames(ctx, application)
			}
		}
	}
	facts.Kibana = maps.Clone(facts.Kibana)
	return facts
}

// followAliases tries forbid_access again, by every name on the cluster. An empty plan does not ask for them.
func (r *roles) followAliases(ctx context.Context, p proposal[role.Role], changes effect.RoleChanges) diag.Problems {
	rules := lists.Filter(p.gate.ForbidAccess, func(rule gate.AccessRule) bool { return rule.IsOnIndices })
	isEmpty := len(changes.With(plan.Noop)) == len(changes) && len(p.guardChanges) == 0 && !p.IsCreate
	if r.reader == nil || len(rules) == 0 || isEmpty {
		return nil
	}

	cluster := r.reader.Read(ctx, estate.Needs{Parts: []estate.Part{estate.IndexNames}})
	problems := report.ForbiddenAccess(gate.FindForbiddenAccess(p.Proposal, rules, cluster.IndexNames))
	// A run that gives nothing cannot open a way, and may be an urgent revocation.
	mayOpenWay := func(c effect.RoleChange) bool { return len(c.Gains) > 0 || c.MayLift || c.IsNewToSet }
	if err := cluster.Incomplete(estate.IndexNames); err != nil && slices.ContainsFunc(changes, mayOpenWay) {
		problems.Fail(diag.AtArgument("forbid_access", rules[0].Label, "access"), "Cannot check forbid_access",
			"forbid_access %q follows aliases and data streams, but the provider %s",
			rules[0].Label, elastic.Explain(err))
	}
	return problems
}
