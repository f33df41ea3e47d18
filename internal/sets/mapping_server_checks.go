package sets

import (
	"context"
	"maps"
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

const unintendedMappings = "Mapping settings that look unintended"

func (m mappings) checkServer(
	ctx context.Context, _ proposal[mapping.Mapping], changes effect.MappingChanges,
) (diag.Problems, error) {
	problems := guardValues(changes)
	if m.Reader == nil {
		return problems, nil
	}
	ofOwnRoles, err := m.warnOfOwnRoles(ctx, changes)

	// A mapping that is being disabled gives nothing, whatever it names.
	written := changes.MayBeWritten().Where(func(c effect.MappingChange) bool { return c.After.Enabled })
	cluster, errOfCluster := m.describeCluster(ctx, written)
	warnings := work.Map(written, func(c effect.MappingChange) diag.Problems { return cluster.Warnings(*c.After) })
	byName := map[string]diag.Problems{}
	for i, change := range written {
		byName[change.Name] = warnings[i]
	}
	problems.WarnOfAll(unintendedMappings+" on this cluster", "mapping", byName)
	return append(problems, ofOwnRoles...), elastic.FirstFault(err, errOfCluster)
}

// guardValues refuses to write a rule with a value that can match nobody. One that
// is on the server already is only warned of, so that other changes can go on.
func guardValues(changes effect.MappingChanges) (problems diag.Problems) {
	stored := map[string]diag.Problems{}
	for _, change := range changes.With(plan.Created, plan.Updated, plan.Noop, plan.Undecided) {
		if found := lint.ValuesThatAreNotText(*change.After); change.IsEdited() {
			problems.FailEach("This mapping would not work", "mapping", change.Name, found)
		} else {
			stored[change.Name] = found
		}
	}
	problems.WarnOfAll("Mapping values that match nobody", "mapping", stored,
		"This is an error as soon as the mapping is to be written.")
	return problems
}

// describeCluster asks only about the kinds of things that the mappings name.
func (m mappings) describeCluster(ctx context.Context, written effect.MappingChanges) (c lint.Cluster, err error) {
	bodies := work.Map(written, func(c effect.MappingChange) mapping.Mapping { return *c.After })
	var roles []string
	for _, body := range bodies {
		roles = append(roles, body.Roles...)
	}
	if slices.ContainsFunc(bodies, lint.NamesUser) { // a failure is reported with who gains and who loses
		c.Users = lists.SortedKeys(m.Read(ctx, estate.Needs{Parts: []estate.Part{estate.Users}}).Users)
	}
	if len(roles) > 0 {
		c.Roles = m.readRoles(ctx, lists.SortedSet(roles))
	}
	if slices.ContainsFunc(bodies, lint.NamesRealm) {
		c.Realms, err = m.Realms(ctx)
	}
	return c, err
}

// readRoles lists all roles only if one of the names is missing. It counts those that this run creates.
func (m mappings) readRoles(ctx context.Context, names []string) item.Listing[role.Role] {
	cluster := m.AddRoles(ctx, m.Read(ctx, estate.Needs{}), names)
	planned := m.provider.plannedRoles()
	if slices.ContainsFunc(lists.Filter(names, cluster.Roles.Lacks), planned.Lacks) {
		cluster = m.Read(ctx, estate.Needs{Parts: []estate.Part{estate.Roles}})
		planned = m.provider.plannedRoles() // a role set may have been planned meanwhile
	}
	if cluster.Incomplete(estate.Roles) != nil {
		return nil
	}
	maps.Copy(planned, cluster.Roles)
	return planned
}

// warnOfOwnRoles warns if the run may lock itself out.
func (m mappings) warnOfOwnRoles(
	ctx context.Context, changes effect.MappingChanges,
) (problems diag.Problems, _ error) {
	if len(changes.Narrowed()) == 0 {
		return nil, nil
	}
	caller, err := m.Caller(ctx)
	if err != nil || !caller.IsMapped() {
		return nil, err
	}

	own := changes.Narrowed().Where(func(c effect.MappingChange) bool { return effect.MayTakeFrom(c, caller) })
	if len(own) > 0 {
		problems.Warn("This run may take roles from the account that it signs in with",
			"User %q of the realm %q may lose roles through %s. If that takes away manage_security, this run stops "+
				"halfway and later ones cannot repair it. Make sure that another account can.",
			caller.Name, caller.Realm.Name, diag.Some(own.Names()))
	}
	return problems, nil
}
