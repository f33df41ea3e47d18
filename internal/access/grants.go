package access

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

func (c *comparison) compareCluster(candidate role.Role, limits []role.Role) {
	var held []string
	for _, limit := range limits {
		held = append(held, limit.Cluster...)
	}
	heldSet := newPrivilegeSet(held)
	for _, privilege := range lowerCased(candidate.Cluster) {
		if !clusterPrivileges.grants(heldSet, privilege) {
			c.note(c.missingPrivilege(ClusterPrivilege, privilege, heldSet.sorted()))
		}
	}
}

// missingPrivilege is the reason for a privilege that none of the held ones implies.
func (c *comparison) missingPrivilege(kind Kind, privilege string, held []string) Reason {
	known := kind.privileges()
	reason := Reason{Permission: newPermission(kind, privilege)}
	reason.Doubt = cmp.Or(known.doubtAbout(privilege), known.doubtFromActions(held, privilege))
	if c.verb == Lose {
		reason.Kept = lists.Filter(held, func(part string) bool {
			return grantsSomething(part) && known.implies(privilege, part)
		})
	}
	return reason
}

// doubtFromActions is for a named privilege that is not held by name. A pattern of actions may still cover it.
func (h hierarchy) doubtFromActions(held []string, wanted string) Doubt {
	mayCover := func(privilege string) bool {
		return strings.Contains(privilege, ":") && h.overlap(privilege, wanted) != disjoint
	}
	if slices.ContainsFunc(held, mayCover) {
		return HeldActionPattern
	}
	return Certain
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

// permission is for one of the grantKinds.
func (k Kind) permission(privilege, name string) Permission {
	if k.privileges() == nil {
		return Permission{Kind: k, Target: named(name)}
	}
	return newPermission(k, privilege, name)
}

func (c *comparison) compareGrants(kind Kind, candidate role.Role, limits []role.Role) {
	var held table[privilegeSet]
	for i, limit := range limits {
		for _, grant := range kind.grantsIn(limit) {
			patterns := pattern.ParseList(grant.Names, pattern.OtherNames)
			held.add(patterns, owner(i).reading(), newPrivilegeSet(grant.Privileges))
		}
	}
	for _, grant := range kind.grantsIn(candidate) {
		for _, name := range pattern.ParseList(grant.Names, pattern.OtherNames) {
			for _, privilege := range effectivePrivileges(grant.Privileges) {
				c.compareGrant(kind, privilege, name, &held)
			}
		}
	}
}

func (c *comparison) compareGrant(kind Kind, privilege string, name pattern.Pattern, held *table[privilegeSet]) {
	note := func(example string, doubt Doubt) {
		if known := kind.privileges(); known != nil {
			doubt = cmp.Or(known.doubtAbout(privilege), doubt)
		}
		c.note(Reason{Permission: kind.permission(privilege, name.String()), Example: example, Doubt: doubt})
	}
	rows, err := held.near(name, c.budget)
	if err == nil {
		grantsIt := func(set privilegeSet) bool { return kind.privileges().grants(set, privilege) }
		granting := lists.Filter(rows, func(r *row[privilegeSet]) bool {
			return slices.ContainsFunc(r.entries, grantsIt)
		})
		err = findExcess(name, granting, c.budget,
			func(rows []*row[privilegeSet]) bool { return len(rows) > 0 },
			func(r region[privilegeSet]) { note(r.example, r.doubt) })
	}
	if err != nil {
		note("", ComplexPatterns)
	}
}

func (c *comparison) compareGlobal(candidate role.Role, limits []role.Role) {
	// What cannot be read could mean anything, so it is covered only by itself.
	for _, category := range unreadGlobals(candidate) {
		isHeld := func(limit role.Role) bool {
			return onlyGlobal(candidate, category).Same(onlyGlobal(limit, category))
		}
		if !slices.ContainsFunc(limits, isHeld) {
			c.note(Reason{Permission: unknownGlobal(category), Doubt: UnknownPrivilege})
		}
	}
	for _, kind := range globalKinds {
		c.compareGrants(kind, candidate, limits)
	}
}

// unreadGlobals gives the categories of global that this version does not wholly understand.
func unreadGlobals(r role.Role) (categories []string) {
	for _, category := range r.Global.Members {
		if _, unread := onlyGlobal(r, category.Key).Globals(); len(unread) > 0 {
			categories = append(categories, category.Key)
		}
	}
	return categories
}

func unknownGlobal(category string) Permission {
	return Permission{Kind: UnknownGlobal, Target: named(category)}
}

func onlyGlobal(r role.Role, category string) role.Role {
	return role.Role{Global: jsontree.NewObject(jsontree.Member{Key: category, Value: r.Global.Get(category)})}
}
