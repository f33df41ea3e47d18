package access

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// PreparedRole is a role with its index entries pooled, so that many questions can be asked of it.
type PreparedRole struct {
	role    role.Role
	indices []*indexGrant
	remote  []*indexGrant
}

func Prepare(r role.Role) *PreparedRole {
	return &PreparedRole{r, pool(inEffect(r.Indices), fromCandidate), pool(inEffect(r.RemoteIndices), fromCandidate)}
}

// Ways gives the ways in which the role may allow any part of the access. With none, it allows no part.
func (p *PreparedRole) Ways(q *Question) (ways []Way) {
	s := &search{budget: q.budgetWith(p.role)}
	s.findEscalations(p, q)
	for _, held := range lowerCased(p.role.Cluster) {
		if doubt, overlaps := clusterPrivileges.overlapsAny(held, q.cluster...); overlaps {
			s.note(newPermission(ClusterPrivilege, held), doubt)
		}
	}
	for i, kind := range grantKinds {
		s.findGrants(kind, p.role, &q.grants[i])
	}
	for _, grant := range p.indices {
		if slices.ContainsFunc(grant.privileges, q.mayAskFor) { // or it would try each of its aliases in vain
			s.findIndices(grant, &q.indices)
		}
		s.findFailureStores(grant, q)
	}
	s.findDetours(p.indices, q)
	s.findCombinedReads(p.indices, q)
	for _, grant := range p.remote {
		s.findIndices(grant, &q.remoteIndices)
	}
	s.findApplications(p.role, &q.applications)

	for _, id := range lists.SortedKeys(s.ways) {
		ways = append(ways, s.ways[id])
	}
	return ways
}

// search looks for overlap between one role and one question.
type search struct {
	budget *work.Budget
	ways   map[string]Way // by ID
}

// note is for a way that is not to indices.
func (s *search) note(p Permission, doubt Doubt) { s.add(Way{Permission: p, Doubt: doubt}) }

// add never replaces a way that is certain.
func (s *search) add(way Way) {
	if s.ways == nil {
		s.ways = map[string]Way{}
	}
	id := way.ID()
	if earlier, found := s.ways[id]; !found || earlier.Doubt != Certain {
		s.ways[id] = way
	}
}

// eachOverlapping visits the entries of a question that may have a name in common with p.
func eachOverlapping[E any](s *search, p pattern.Pattern, asked *table[E], visit func(pattern.Pattern, E, Doubt)) {
	for _, r := range asked.candidates(p, s.budget) {
		if doubt, overlaps := mayShareName(p, r.Pattern, s.budget); overlaps {
			for _, entry := range r.entries {
				visit(r.Pattern, entry, doubt)
			}
		}
	}
}

func (s *search) findGrants(kind Kind, r role.Role, asked *table[string]) {
	if len(asked.rows) == 0 {
		return
	}
	for _, held := range kind.eachIn(r) {
		eachOverlapping(s, held.name, asked, func(_ pattern.Pattern, wanted string, nameDoubt Doubt) {
			if doubt, overlaps := kind.privileges().overlapsAny(held.privilege, wanted); overlaps {
				s.note(kind.permission(held), cmp.Or(nameDoubt, doubt))
			}
		})
	}
}

func (s *search) findApplications(r role.Role, asked *table[role.ApplicationEntry]) {
	if len(asked.rows) == 0 {
		return
	}
	for _, e := range r.Applications {
		for _, resource := range otherPatterns(e.Resources) {
			eachOverlapping(s, resource, asked, func(_ pattern.Pattern, wanted role.ApplicationEntry, doubt Doubt) {
				s.findApplicationPrivileges(e, resource, wanted, doubt)
			})
		}
	}
}

func (s *search) findApplicationPrivileges(
	e role.ApplicationEntry, resource pattern.Pattern, wanted role.ApplicationEntry, resourceDoubt Doubt,
) {
	applicationDoubt, overlaps := mayShareName(otherPattern(e.Application), otherPattern(wanted.Application), s.budget)
	if !overlaps {
		return
	}
	for _, held := range e.Privileges {
		for _, privilege := range wanted.Privileges {
			if doubt, overlaps := s.applicationOverlap(wanted.Application, held, privilege); overlaps {
				granted := applicationGrant{e.Application, held, resource}
				s.note(granted.permission(), cmp.Or(resourceDoubt, applicationDoubt, doubt))
			}
		}
	}
}

func (s *search) applicationOverlap(application, held, wanted string) (doubt Doubt, overlaps bool) {
	switch {
	case held == wanted || held == "*" || wanted == "*":
		return Certain, true
	case isApplicationAction(held) && isApplicationAction(wanted):
		return mayShareName(otherPattern(held), otherPattern(wanted), s.budget)
	case isKibana(application):
		return kibanaOverlap(held, wanted)
	default:
		return ApplicationDefined, true
	}
}

// HasPartIn reports whether the role has an entry that is needed for a way of several roles together.
func (p *PreparedRole) HasPartIn(way Way) bool {
	if way.Detour == ByAdministering && shareAny(way.Privileges, lowerCased(p.role.Cluster)) {
		return true
	}
	return slices.ContainsFunc(slices.Concat(p.indices, p.remote), func(own *indexGrant) bool {
		return slices.ContainsFunc(way.grants, func(needed *indexGrant) bool { return needed.key == own.key })
	})
}
