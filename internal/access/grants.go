package access

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/role"
)

func (c *comparison) compareCluster(candidate, limit []string) {
	for _, privilege := range lowerCased(candidate) {
		if !clusterPrivileges.grants(limit, privilege) {
			c.note(clusterPrivileges.doubtAbout(privilege), "gain", "cluster privilege "+shown(privilege))
		}
	}
}

func (c *comparison) compareNames(what string, candidate, limit []string) {
	allowed := parseAll(limit, namePattern)
	for _, name := range candidate {
		if escapes, why := c.escapes(namePattern(name), allowed); escapes {
			c.note(why, "gain", what+" "+shown(name))
		}
	}
}

// compareGrants is for privileges on names, where nothing else limits a grant.
func (c *comparison) compareGrants(h hierarchy, on string, candidate, limit []role.Grant) {
	for _, grant := range candidate {
		for _, privilege := range lowerCased(grant.Privileges) {
			granting := where(limit, func(g role.Grant) bool { return h.grants(g.Privileges, privilege) })
			allowed := parseAll(gather(granting, func(g role.Grant) []string { return g.Names }), namePattern)
			for _, name := range grant.Names {
				if escapes, why := c.escapes(namePattern(name), allowed); escapes && !h.grants(nil, privilege) {
					c.note(cmp.Or(h.doubtAbout(privilege), why), "gain", shown(privilege)+" "+on+" "+shown(name))
				}
			}
		}
	}
}

func (c *comparison) compareRemoteCluster(candidate, limit []role.RemoteClusterEntry) {
	asGrants := func(entries []role.RemoteClusterEntry) (grants []role.Grant) {
		for _, e := range entries {
			grants = append(grants, role.Grant{Names: e.Clusters, Privileges: e.Privileges})
		}
		return grants
	}
	c.compareGrants(remoteClusterPrivileges, "on remote cluster", asGrants(candidate), asGrants(limit))
}

func (c *comparison) compareGlobal(candidateRole, limitRole role.Role) {
	candidate, unread := candidateRole.Globals()
	limit, _ := limitRole.Globals()
	if len(unread) > 0 {
		c.note(unknownPrivilege, "gain", "global privileges")
	}
	c.compareNames("global management of the privileges of application", candidate.ManageApplications, limit.ManageApplications)
	c.compareNames("global write to the user profiles of application", candidate.WriteProfiles, limit.WriteProfiles)
	c.compareGrants(indexPrivileges, "to hand out in global.role on", candidate.ManageRoles, limit.ManageRoles)
	c.compareGrants(dataSourcePrivileges, "on global data source", candidate.DataSources, limit.DataSources)
}

func (c *comparison) compareApplications(candidate, limit []role.ApplicationEntry) {
	privilegesOf := func(e role.ApplicationEntry) []string { return e.Privileges }
	resourcesOf := func(entries []role.ApplicationEntry) patterns {
		return parseAll(gather(entries, func(e role.ApplicationEntry) []string { return e.Resources }), namePattern)
	}
	for _, entry := range candidate {
		inApplication := func(e role.ApplicationEntry) bool {
			return patterns{namePattern(e.Application)}.contain(namePattern(entry.Application))
		}
		held := where(limit, inApplication)
		// A privilege that has gone may have covered a new one, as Kibana's all covers read.
		kept := gather(where(candidate, inApplication), privilegesOf)
		replaced := resourcesOf(where(held, func(e role.ApplicationEntry) bool {
			return slices.ContainsFunc(e.Privileges, func(privilege string) bool { return !slices.Contains(kept, privilege) })
		}))

		for _, privilege := range entry.Privileges {
			allowed := resourcesOf(where(held, func(e role.ApplicationEntry) bool { return coversApplicationPrivilege(e.Privileges, privilege) }))
			for _, resource := range parseAll(entry.Resources, namePattern) {
				escapes, why := c.escapes(resource, allowed)
				if replaced.contain(resource) {
					why = ownPrivileges
				}
				if escapes {
					c.note(why, "gain", shown(privilege)+" on "+shown(resource.text)+" in application "+shown(entry.Application))
				}
			}
		}
	}
}

// coversApplicationPrivilege tells actions, which are patterns, from the names of privileges, which the application defines.
func coversApplicationPrivilege(held []string, wanted string) bool {
	isAction := func(privilege string) bool { return strings.ContainsAny(privilege, "/*:") }
	return slices.Contains(held, "*") || slices.Contains(held, wanted) ||
		isAction(wanted) && parseAll(where(held, isAction), namePattern).contain(namePattern(wanted))
}
