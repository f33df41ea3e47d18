package access

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
)

// detour is a request that reads an index without the read privilege on it, or past that privilege's limits.
// The server refuses it if the entries that it weighs all have a query, or together hide a field.
type detour struct {
	privilege, action string
	// alsoWeighed are privileges that do not allow the request, but whose entries can lift its limits.
	alsoWeighed []string
}

var (
	updating = detour{"index", "indices:data/write/update", allowingBulk}
	aliasing = detour{"manage", "indices:admin/aliases", nil}
)

func (d detour) isAllowedBy(held string) (doubt Doubt, allowed bool) {
	if indexPrivileges.implies(held, d.privilege) {
		return Certain, true
	}
	return UnknownPrivilege, strings.HasPrefix(held, "indices:") && mayAllowAction(held, d.action)
}

func (d detour) isAllowedIn(grant *indexGrant) bool {
	for held := range grant.privileges {
		if _, allowed := d.isAllowedBy(held); allowed {
			return true
		}
	}
	return false
}

func (d detour) weighs(grant *indexGrant) bool {
	return d.isAllowedIn(grant) || slices.ContainsFunc(d.alsoWeighed, grant.grants)
}

// liftsQueries is true of a grant that opens the detour for others, and is not an opening itself.
func (d detour) liftsQueries(weighed *indexGrant) bool {
	return !weighed.hasQuery() && !d.isAllowedIn(weighed)
}

func (asked *askedIndices) isAboutReading() bool {
	return slices.ContainsFunc(asked.privileges, func(wanted string) bool {
		return wanted == "read" || strings.HasPrefix(wanted, dataActions["read"])
	})
}

// opening is a privilege with which a role can take a detour to indices in question.
type opening struct {
	Way   // such as "write on hr-*"
	asked *askedIndices
}

func (s *search) findDetours(grants []*indexGrant, q *Question) {
	for _, o := range s.openings(updating, grants, q) {
		o.Detour = ByUpdating
		s.add(o.Way)
	}
	for _, o := range s.openings(aliasing, grants, q) {
		s.findAliases(o, grants)
	}
}

func (s *search) openings(d detour, grants []*indexGrant, q *Question) (found []opening) {
	weighed := lists.Filter(grants, d.weighs)
	for _, grant := range lists.Filter(grants, d.isAllowedIn) {
		for _, h := range s.hits(grant, &q.indices) {
			if !h.asked.isAboutReading() {
				continue
			}
			together := append(s.grantsOn(weighed, h.name, h.askedName), q.grantsByOtherNames(weighed, h.name)...)
			fieldDoubt, isUnlimited := s.isUnlimited(d, grant, together)
			for _, held := range grant.privileges.sorted() {
				doubt, allowed := d.isAllowedBy(held)
				readsDirectly := held == "all" && grant.isUnlimited()
				if isUnlimited && allowed && !readsDirectly {
					way := h.way(held, cmp.Or(doubt, fieldDoubt))
					way.grants = append(way.grants, together...)
					found = append(found, opening{way, h.asked})
				}
			}
		}
	}
	return found
}

// isUnlimited reports whether a grant may allow a detour, given those that are weighed with it.
func (s *search) isUnlimited(d detour, grant *indexGrant, weighed []*indexGrant) (Doubt, bool) {
	if grant.hasQuery() && !slices.ContainsFunc(weighed, d.liftsQueries) {
		return Certain, false
	}
	doubt, hidesField := (&comparison{budget: s.budget}).findHiddenField(weighed)
	return doubt, !hidesField || doubt != Certain
}

// grantsOn gives the grants with a name that may overlap each of the patterns.
func (s *search) grantsOn(grants []*indexGrant, patterns ...pattern.Pattern) []*indexGrant {
	return lists.Filter(grants, func(grant *indexGrant) bool {
		return slices.ContainsFunc(grant.names, func(name pattern.Pattern) bool {
			return !slices.ContainsFunc(patterns, func(p pattern.Pattern) bool {
				_, overlaps := mayShareName(name, p, s.budget)
				return !overlaps
			})
		})
	})
}

// grantsByOtherNames gives the grants that may reach an index of the pattern's by any name on the cluster.
// One bulk request can use several names, and the server then weighs the entries of all.
func (q *Question) grantsByOtherNames(grants []*indexGrant, p pattern.Pattern) []*indexGrant {
	return lists.Filter(grants, func(grant *indexGrant) bool {
		return slices.ContainsFunc(grant.names, func(name pattern.Pattern) bool { return q.shareIndex(name, p) })
	})
}

// findAliases finds the names that the role both reads and may make an alias of.
func (s *search) findAliases(o opening, grants []*indexGrant) {
	managing := lists.Filter(grants, aliasing.isAllowedIn)
	for _, grant := range grants {
		doubt, reads := s.readsFields(grant, o.asked.fields)
		coversIndex := func(name pattern.Pattern) bool { return name.SurelyContains(o.name) }
		if needsNoAlias := slices.ContainsFunc(grant.names, coversIndex); !reads || needsNoAlias {
			continue
		}
		for _, alias := range grant.names {
			if len(s.grantsOn(managing, alias)) > 0 {
				way := o.Way
				way.Detour, way.AlsoReads = ByAddingAlias, named(alias.String())
				way.Doubt, way.grants = cmp.Or(o.Doubt, doubt), append(slices.Clip(o.grants), grant)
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
		return indexPrivileges.overlap(held, "read") == mayOverlap
	})
}
