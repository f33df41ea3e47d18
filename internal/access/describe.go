package access

import (
	"slices"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// Describe lists what a role allows. Unlike Gains from an empty role, it keeps
// the privileges and the names of an entry together.
func Describe(r role.Role) (parts []Reason) {
	parts = slices.Grow(parts, len(r.Cluster)+len(r.Indices)+len(r.Applications))
	add := func(p Permission) { parts = append(parts, Reason{Permission: p, Gravity: p.gravity()}) }
	for _, privilege := range effectivePrivileges(r.Cluster) {
		add(newPermission(ClusterPrivilege, privilege))
	}
	for _, kind := range grantKinds {
		for _, grant := range kind.eachIn(r) {
			add(kind.permission(grant))
		}
	}
	// Remote entries are pooled on each cluster, so one entry may be less limited than it looks.
	prepared := Prepare(r)
	for _, grant := range slices.Concat(prepared.indices, prepared.remote) {
		if p := grant.permission(); len(p.Privileges) > 0 {
			add(p)
		}
	}
	for _, e := range r.Applications {
		p := Permission{Kind: ApplicationPrivilege, Privileges: e.Privileges, Application: e.Application}
		p.Names = e.Resources
		add(p)
	}
	for _, category := range unknownGlobals(r) {
		add(unknownGlobal(category))
	}
	return parts
}

func (g *indexGrant) permission() Permission {
	p := Permission{Kind: IndexPrivilege, Target: targetOf(g.entries[0].Names...)}
	p.Privileges = lists.Filter(g.privileges, grantsSomething)
	for _, e := range g.entries {
		p.RemoteClusters = append(p.RemoteClusters, e.Clusters...)
	}
	if g.restricted {
		p.Restricted = RestrictedToo
	}
	if slices.ContainsFunc(p.Privileges, readsDocuments) {
		p.Limits = g.limits()
	}
	return p
}
