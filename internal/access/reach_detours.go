package access

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
)

// detourRequest is a request that reads an index without the read privilege on it, or past that privilege's limits.
// The server refuses it if the entries that count for it all have a query, or together hide a field.
type detourRequest struct {
	privilege, action string
	// alsoCounted are privileges that do not allow the request, but whose entries can lift its limits.
	alsoCounted []string
}

var (
	updating = detourRequest{"index", "indices:data/write/update", allowingBulk}
	aliasing = detourRequest{"manage", "indices:admin/aliases", nil}
)

func (d detourRequest) isAllowedBy(held string) (doubt Doubt, allowed bool) {
	if indexPrivileges.implies(held, d.privilege) {
		return Certain, true
	}
	return UnknownPrivilege, strings.HasPrefix(held, "indices:") && mayAllowAction(held, d.action)
}

func (d detourRequest) isAllowedIn(grant *indexGrant) bool {
	for held := range grant.privileges {
		if _, allowed := d.isAllowedBy(held); allowed {
			return true
		}
	}
	return false
}

func (d detourRequest) counts(grant *indexGrant) bool {
	return d.isAllowedIn(grant) || slices.ContainsFunc(d.alsoCounted, grant.grants)
}

// onlyLiftsQueries is true of a grant that does not allow the request, but lifts the query of a grant that does.
func (d detourRequest) onlyLiftsQueries(counted *indexGrant) bool {
	return !counted.hasQuery() && !d.isAllowedIn(counted)
}

func (asked *askedIndices) isAboutReading() bool {
	return slices.ContainsFunc(asked.privileges, func(wanted string) bool {
		return wanted == "read" || strings.HasPrefix(wanted, dataActions["read"])
	})
}

// detourStart is a privilege with which a role can send a detourRequest to indices in question.
type detourStart struct {
	Way   // such as "write on hr-*"
	asked *askedIndices
}

func (s *search) findDetours(grants []*indexGrant, q *Question) {
	for _, start := range s.detourStarts(updating, grants, q) {
		start.Detour = ByUpdating
		s.add(start.Way)
	}
	for _, start := range s.detourStarts(aliasing, grants, q) {
		s.findAliases(start, grants)
	}
}

func (s *search) detourStarts(d detourRequest, grants []*indexGrant, q *Question) (found []detourStart) {
	counted := lists.Filter(grants, d.counts)
	for _, grant := range lists.Filter(grants, d.isAllowedIn) {
		for _, match := range s.nameMatches(grant, &q.indices) {
			if !match.asked.isAboutReading() {
				continue
			}
			together := s.grantsOn(counted, match.name, match.askedName)
			together = append(together, q.grantsByOtherNames(counted, match.name)...)
			fieldDoubt, isUnlimited := s.isUnlimited(d, grant, together)
			for _, held := range grant.privileges.sorted() {
				doubt, allowed := d.isAllowedBy(held)
				readsDirectly := held == "all" && grant.isUnlimited()
				if isUnlimited && allowed && !readsDirectly {
					way := match.way(held, cmp.Or(doubt, fieldDoubt))
					way.grants = append(way.grants, together...)
					found = append(found, detourStart{way, match.asked})
				}
			}
		}
	}
	return found
}

// isUnlimited reports whether the server may accept a request by a grant, given all the grants that count for it.
func (s *search) isUnlimited(d detourRequest, grant *indexGrant, counted []*indexGrant) (Doubt, bool) {
	if grant.hasQuery() && !slices.ContainsFunc(counted, d.onlyLiftsQueries) {
		return Certain, false
	}
	doubt, hidesField := findHiddenField(counted, s.budget)
	return doubt, !hidesField || doubt != Certain
}

// grantsOn gives the grants with a name that may overlap each of the patterns.
func (s *search) grantsOn(grants []*indexGrant, patterns ...pattern.Pattern) []*indexGrant {
	return lists.Filter(grants, func(grant *indexGrant) bool {
		return slices.ContainsFunc(grant.names, func(name pattern.Pattern) bool {
			isApart := func(p pattern.Pattern) bool { return !mayOverlap(name, p, s.budget) }
			return !slices.ContainsFunc(patterns, isApart)
		})
	})
}

// grantsByOtherNames gives the grants that may reach one of the pattern's indices by any name on the cluster. One bulk
// request can use several names, and the entries of all of them then count.
func (q *Question) grantsByOtherNames(grants []*indexGrant, p pattern.Pattern) []*indexGrant {
	return lists.Filter(grants, func(grant *indexGrant) bool {
		return slices.ContainsFunc(grant.names, func(name pattern.Pattern) bool { return q.shareIndex(name, p) })
	})
}

// findAliases finds the names that the role both reads and may make an alias of.
func (s *search) findAliases(start detourStart, grants []*indexGrant) {
	managing := lists.Filter(grants, aliasing.isAllowedIn)
	for _, grant := range grants {
		doubt, reads := s.readsFields(grant, start.asked.fields)
		coversIndex := func(name pattern.Pattern) bool { return name.SurelyContains(start.name) }
		if needsNoAlias := slices.ContainsFunc(grant.names, coversIndex); !reads || needsNoAlias {
			continue
		}
		for _, alias := range grant.names {
			if len(s.grantsOn(managing, alias)) > 0 {
				way := start.Way
				way.Detour, way.AlsoReads = ByAddingAlias, named(alias.String())
				way.Doubt, way.grants = cmp.Or(start.Doubt, doubt), append(slices.Clip(start.grants), grant)
				s.add(way)
			}
		}
	}
}

// readsFields reports whether a grant may read any of the fields, by searching or by updating.
func (s *search) readsFields(grant *indexGrant, asked *askedFields) (doubt Doubt, reads bool) {
	shown := s.shownFields(grant, asked)
	switch {
	case len(shown) == 0:
		return Certain, false
	case grant.grants("read"), grant.grants(updating.privilege) && !grant.hasQuery():
		return shown[0].doubt, true
	}
	return UnknownPrivilege, slices.ContainsFunc(grant.privileges.sorted(), func(held string) bool {
		return indexPrivileges.overlap(held, "read") == possiblyOverlapping
	})
}
