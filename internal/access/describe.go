package access

import (
	"slices"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// Describe lists what a role allows, the gravest first. Unlike Gains from an empty role, it keeps
// the privileges and the names of an entry together.
func Describe(r role.Role) (parts []Reason) {
	add := func(p Permission) { parts = append(parts, Reason{Permission: p, Gravity: p.gravity()}) }
	for _, privilege := range effectivePrivileges(r.Cluster) {
		add(newPermission(ClusterPrivilege, privilege))
	}
	for _, kind := range grantKinds {
		for _, grant := range kind.grantsIn(r) {
			for _, name := range grant.Names {
				for _, privilege := range effectivePrivileges(grant.Privileges) {
					add(kind.permission(privilege, name))
				}
			}
		}
	}
	// Remote entries fuse on each cluster, so one entry may be less limited than it looks.
	for _, grant := range slices.Concat(fuse(inEffect(r.Indices), theCandidate), fuse(inEffect(r.RemoteIndices), theCandidate)) {
		if p := grant.permission(); len(p.Privileges) > 0 {
			add(p)
		}
	}
	for _, e := range r.Applications {
		add(Permission{
			Kind: ApplicationPrivilege, Privileges: e.Privileges, Target: named(e.Resources...), Application: e.Application,
		})
	}
	for _, category := range unreadGlobals(r) {
		add(unknownGlobal(category))
	}
	return gravestFirst(parts)
}

func (g *indexGrant) permission() Permission {
	p := Permission{Kind: IndexPrivilege, Target: named(g.entries[0].Names...)}
	p.Privileges = lists.Filter(g.privileges.sorted(), grantsSomething)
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
