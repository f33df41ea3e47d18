package access

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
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
			reason := clusterReason(privilege)
			reason.Doubt = cmp.Or(reason.Doubt, clusterPrivileges.doubtFromActions(heldSet.sorted(), privilege))
			if kept := clusterPrivileges.impliedAmong(heldSet.sorted(), privilege); c.verb == lose && len(kept) > 0 {
				lost := lostPart(privilege, clusterPrivileges.phrase(privilege), kept)
				reason.What = diag.Format("%s on the cluster", lost)
			}
			c.note(reason)
		}
	}
}

// doubtFromActions is for a named privilege that is not held by name. A pattern of actions may still cover it.
func (h hierarchy) doubtFromActions(held []string, wanted string) Doubt {
	mayCover := func(privilege string) bool {
		return strings.Contains(privilege, ":") && h.overlap(privilege, wanted) != disjoint
	}
	if slices.ContainsFunc(held, mayCover) {
		return actionPattern
	}
	return certain
}

func clusterReason(privilege string) Reason {
	reason := Reason{
		What:  diag.Format("cluster privilege %s", clusterPrivileges.phrase(privilege)),
		Doubt: clusterPrivileges.doubtAbout(privilege),
	}
	reason.Privilege = privilege
	if administersSecurityWith(privilege) {
		reason.Gravity = AdministersSecurity
	}
	return reason
}

// grantKind is a part of a role that gives privileges on names, where nothing else limits a grant.
type grantKind struct {
	of         func(role.Role) []role.Grant
	privileges hierarchy
	// words has a %s for the privilege, unless the kind has only the one, and then one for the name.
	words   string
	gravity Gravity
}

// onlyPrivilege stands in where a list of names is all there is to a grant.
const onlyPrivilege = "all"

func onlyNames(names []string) []role.Grant {
	return []role.Grant{{Names: names, Privileges: []string{onlyPrivilege}}}
}

func globalsOf(r role.Role) role.Globals {
	if !r.Global.IsSet() {
		return role.Globals{}
	}
	globals, _ := r.Globals() // compareGlobal reports what cannot be read
	return globals
}

var (
	runAs = grantKind{
		of:    func(r role.Role) []role.Grant { return onlyNames(r.RunAs) },
		words: "run_as on %s", gravity: actsAsOthers,
	}
	remoteCluster = grantKind{
		of: func(r role.Role) (grants []role.Grant) {
			for _, e := range r.RemoteCluster {
				grants = append(grants, role.Grant{Names: e.Clusters, Privileges: e.Privileges})
			}
			return grants
		},
		privileges: remoteClusterPrivileges, words: "%s on remote cluster %s",
	}
	globalKinds = []grantKind{
		{
			of:    func(r role.Role) []role.Grant { return onlyNames(globalsOf(r).ManageApplications) },
			words: "global management of the privileges of application %s", gravity: AdministersSecurity,
		},
		{
			of:    func(r role.Role) []role.Grant { return onlyNames(globalsOf(r).WriteProfiles) },
			words: "global write to the user profiles of application %s",
		},
		manageRoles,
		{
			of:         func(r role.Role) []role.Grant { return globalsOf(r).DataSources },
			privileges: dataSourcePrivileges, words: "%s on global data source %s",
		},
	}
	grantKinds  = append([]grantKind{runAs, remoteCluster}, globalKinds...)
	manageRoles = grantKind{
		of:         func(r role.Role) []role.Grant { return globalsOf(r).ManageRoles },
		privileges: indexPrivileges, words: "%s to hand out in global.role on %s", gravity: AdministersSecurity,
	}
)

func (k grantKind) reason(privilege string, name pattern.Pattern) Reason {
	if k.privileges == nil {
		return Reason{What: diag.Format(k.words, diag.Name(name.String())), Gravity: k.gravity}
	}
	return Reason{
		What:    diag.Format(k.words, k.privileges.phrase(privilege), diag.Name(name.String())),
		Doubt:   k.privileges.doubtAbout(privilege),
		Gravity: k.gravity,
	}
}

func (c *comparison) compareGrants(kind grantKind, candidate role.Role, limits []role.Role) {
	var held table[privilegeSet]
	for i, limit := range limits {
		for _, grant := range kind.of(limit) {
			patterns := pattern.ParseList(grant.Names, pattern.OtherNames)
			held.add(patterns, owner(i).reading(), newPrivilegeSet(grant.Privileges))
		}
	}
	for _, grant := range kind.of(candidate) {
		for _, name := range pattern.ParseList(grant.Names, pattern.OtherNames) {
			for _, privilege := range lists.Filter(lowerCased(grant.Privileges), grantsSomething) {
				c.compareGrant(kind, privilege, name, &held)
			}
		}
	}
}

func (c *comparison) compareGrant(kind grantKind, privilege string, name pattern.Pattern, held *table[privilegeSet]) {
	note := func(example string, doubt Doubt) {
		reason := kind.reason(privilege, name)
		reason.Example, reason.Doubt = example, cmp.Or(reason.Doubt, doubt)
		c.note(reason)
	}
	rows, err := held.near(name, c.budget)
	if err == nil {
		grantsIt := func(set privilegeSet) bool { return kind.privileges.grants(set, privilege) }
		granting := lists.Filter(rows, func(r *row[privilegeSet]) bool {
			return slices.ContainsFunc(r.entries, grantsIt)
		})
		err = findExcess(name, granting, c.budget,
			func(rows []*row[privilegeSet]) bool { return len(rows) > 0 },
			func(r region[privilegeSet]) { note(r.example, r.doubt) })
	}
	if err != nil {
		note("", tooComplex)
	}
}

func (c *comparison) compareGlobal(candidate role.Role, limits []role.Role) {
	// What cannot be read could mean anything, so it is covered only by itself.
	for _, category := range unreadGlobals(candidate) {
		isHeld := func(limit role.Role) bool {
			return onlyGlobal(candidate, category).Same(onlyGlobal(limit, category))
		}
		if !slices.ContainsFunc(limits, isHeld) {
			c.note(unreadGlobalReason(category))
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

func unreadGlobalReason(category string) Reason {
	return Reason{
		What:    diag.Format("global privileges of the category %s", diag.Name(category)),
		Doubt:   unknownPrivilege,
		Gravity: AdministersSecurity,
	}
}

func onlyGlobal(r role.Role, category string) role.Role {
	return role.Role{Global: jsontree.NewObject(jsontree.Member{Key: category, Value: r.Global.Get(category)})}
}
