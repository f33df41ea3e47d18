package access

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/role"
)

// findEscalations finds the privileges with which a role can give itself what it lacks.
func (s *search) findEscalations(p *PreparedRole, q *Question) {
	for _, held := range lowerCased(p.role.Cluster) {
		way := Way{Permission: newPermission(ClusterPrivilege, held), Detour: ByGrantingItself}
		if held == "all" || held == "manage_security" {
			s.add(way)
		} else if mayGrantWithActions(held) {
			way.Doubt = UnknownPrivilege
			s.add(way)
		}
	}
	for _, category := range unknownGlobals(p.role) {
		s.note(unknownGlobal(category), UnknownPrivilege)
	}
	for _, grant := range p.indices {
		s.findSecurityIndexWrites(grant)
	}
	canGrantItself := slices.ContainsFunc(slices.Collect(maps.Values(s.ways)), Way.CanGrantItself)
	if way, isAny := s.administration(q, p); isAny && !canGrantItself {
		s.add(way)
	}
	s.findManagedRoles(p.role, q)
}

const securityActions = "cluster:admin/xpack/security/"

// harmlessSecurityActions cannot give anybody a role. Any other security action is assumed to.
var harmlessSecurityActions = strings.Fields(`
	api_key/get api_key/query api_key/invalidate privilege/get privilege/builtin/get profile/
	role/get role/query role_mapping/get user/get user/query user/authenticate user/has_privileges`)

func mayGrantWithActions(actions string) bool {
	action, isSecurityAction := strings.CutPrefix(literalStart(actions), securityActions)
	if !isSecurityAction {
		return strings.HasPrefix(securityActions, literalStart(actions)) // such as cluster:admin/*
	}
	isWithin := func(harmless string) bool { return strings.HasPrefix(action, harmless) }
	return !slices.ContainsFunc(harmlessSecurityActions, isWithin)
}

// securityIndex holds the roles and users. It has an alias, and a name with a version.
var securityIndex = indexPatterns([]string{`/\.security(-[0-9].*)?/`})[0]

func (s *search) findSecurityIndexWrites(grant *indexGrant) {
	if !grant.restricted {
		return
	}
	for _, name := range grant.names {
		nameDoubt, overlaps := mayShareName(name, securityIndex, s.budget)
		if !overlaps {
			continue
		}
		for _, held := range grant.privileges {
			doubt, writes := indexPrivileges.overlapsAny(held, "create_doc")
			if writes {
				s.add(Way{
					Permission: newPermission(IndexPrivilege, held, name.String()),
					Detour:     ByWritingSecurityIndex, Doubt: cmp.Or(nameDoubt, doubt),
				})
			}
		}
	}
}

// findManagedRoles counts the access that global.role lets a holder put in a role as the holder's own.
func (s *search) findManagedRoles(r role.Role, q *Question) {
	for _, grant := range ManageRoles.grantsIn(r) {
		for _, name := range indexPatterns(grant.Names) {
			eachOverlapping(s, name, &q.indices, func(_ pattern.Pattern, asked *askedIndices, nameDoubt Doubt) {
				for _, held := range lowerCased(grant.Privileges) {
					doubt, overlaps := indexPrivileges.overlapsAny(held, asked.privileges...)
					if !overlaps && asked.isAboutReading() {
						doubt, overlaps = updating.isAllowedBy(held)
					}
					if overlaps {
						s.note(newPermission(ManageRoles, held, name.String()), cmp.Or(nameDoubt, doubt))
					}
				}
			})
		}
	}
}
