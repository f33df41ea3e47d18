package access

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

func (c *comparison) compareCluster(candidate role.Role, against []role.Role) {
	var held []string
	for _, other := range against {
		held = append(held, other.Cluster...)
	}
	heldSet := lowerCased(held)
	for _, privilege := range lowerCased(candidate.Cluster) {
		if !clusterPrivileges.grants(heldSet, privilege) {
			c.note(c.missingPrivilege(ClusterPrivilege, privilege, heldSet))
		}
	}
}

// missingPrivilege is the reason for a privilege that none of the held ones implies.
func (c *comparison) missingPrivilege(kind Kind, privilege string, held []string) Reason {
	known := kind.privileges()
	reason := Reason{Permission: newPermission(kind, privilege)}
	reason.Doubt = known.doubtAboutLacking(held, privilege)
	if c.verb == Lose {
		reason.Kept = lists.Filter(held, func(part string) bool {
			return grantsSomething(part) && known.implies(privilege, part)
		})
	}
	return reason
}

// These kinds give privileges on names, and nothing else limits them.
var (
	globalKinds = []Kind{ManageApplications, WriteProfiles, ManageRoles, DataSourcePrivilege}
	grantKinds  = append([]Kind{RunAs, RemoteClusterPrivilege}, globalKinds...)
)

// grantsIn is for one of the grantKinds. Where a role has only a list of names, the privilege is all.
func (k Kind) grantsIn(r role.Role) (grants []role.Grant) {
	allOn := func(names []string) []role.Grant { return []role.Grant{{Names: names, Privileges: []string{"all"}}} }
	switch {
	case k == RunAs:
		return allOn(r.RunAs)
	case k == RemoteClusterPrivilege:
		for _, e := range r.RemoteCluster {
			grants = append(grants, role.Grant{Names: e.Clusters, Privileges: e.Privileges})
		}
		return grants
	case !r.Global.IsSet():
		return nil
	}
	globals, _ := r.Globals() // compareGlobal reports what cannot be read
	switch k {
	case ManageApplications:
		return allOn(globals.ManageApplications)
	case WriteProfiles:
		return allOn(globals.WriteProfiles)
	case ManageRoles:
		return globals.ManageRoles
	default:
		return globals.DataSources
	}
}

// namedGrant is one privilege on one pattern.
type namedGrant struct {
	privilege string
	name      pattern.Pattern
}

// eachIn takes the grantsIn a role apart.
func (k Kind) eachIn(r role.Role) (all []namedGrant) {
	for _, grant := range k.grantsIn(r) {
		if len(grant.Names) == 0 {
			continue
		}
		privileges := effectivePrivileges(grant.Privileges)
		for _, name := range otherPatterns(grant.Names) {
			for _, privilege := range privileges {
				all = append(all, namedGrant{privilege, name})
			}
		}
	}
	return all
}

// permission is for one of the grantKinds.
func (k Kind) permission(g namedGrant) Permission {
	if k.privileges() == nil {
		return Permission{Kind: k, Target: targetOf(g.name.String())}
	}
	return newPermission(k, g.privilege, g.name.String())
}

func (c *comparison) compareGrants(kind Kind, candidate role.Role, against []role.Role) {
	var held table[privilegeSet]
	for i, other := range against {
		for _, grant := range kind.grantsIn(other) {
			patterns := otherPatterns(grant.Names)
			held.add(patterns, origin(i).mode(), lowerCased(grant.Privileges))
		}
	}
	for _, wanted := range kind.eachIn(candidate) {
		c.compareGrant(kind, wanted, &held)
	}
}

func (c *comparison) compareGrant(kind Kind, wanted namedGrant, held *table[privilegeSet]) {
	note := func(r region[privilegeSet]) {
		if known := kind.privileges(); known != nil {
			r.doubt = cmp.Or(known.doubtAbout(wanted.privilege), r.doubt)
		}
		c.note(Reason{Permission: kind.permission(wanted), Example: r.example, Doubt: r.doubt})
	}
	rows, err := held.lookUp(wanted.name, c.budget)
	if err == nil {
		grantsIt := func(set privilegeSet) bool { return kind.privileges().grants(set, wanted.privilege) }
		rows = lists.Filter(rows, func(r *row[privilegeSet]) bool { return slices.ContainsFunc(r.entries, grantsIt) })
		isCoveredBy := func(rows []*row[privilegeSet]) bool { return len(rows) > 0 }
		err = findUncovered(wanted.name, rows, c.budget, isCoveredBy, note)
	}
	if err != nil {
		note(region[privilegeSet]{doubt: ComplexPatterns})
	}
}

func (c *comparison) compareGlobal(candidate role.Role, against []role.Role) {
	// An unknown category could mean anything, so only the same value covers it.
	for _, category := range unknownGlobals(candidate) {
		isHeld := func(other role.Role) bool {
			return onlyGlobal(candidate, category).Same(onlyGlobal(other, category))
		}
		if !slices.ContainsFunc(against, isHeld) {
			c.note(Reason{Permission: unknownGlobal(category), Doubt: UnknownPrivilege})
		}
	}
	for _, kind := range globalKinds {
		c.compareGrants(kind, candidate, against)
	}
}

// unknownGlobals gives the categories of global that this version does not wholly understand.
func unknownGlobals(r role.Role) (categories []string) {
	for _, category := range r.Global.Members {
		if _, unread := onlyGlobal(r, category.Key).Globals(); len(unread) > 0 {
			categories = append(categories, category.Key)
		}
	}
	return categories
}

func unknownGlobal(category string) Permission {
	return Permission{Kind: UnknownGlobal, Target: targetOf(category)}
}

func onlyGlobal(r role.Role, category string) role.Role {
	return role.Role{Global: jsontree.NewObject(jsontree.Member{Key: category, Value: r.Global.Get(category)})}
}
