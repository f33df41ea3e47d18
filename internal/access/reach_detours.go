package access

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
)

// This file finds the guardedRequests that read an index without the read privilege on it, or past that privilege's
// limits. The server refuses one if the entries that count for it all have a query, or together hide a field.

func (r guardedRequest) isAllowedBy(held string) (doubt Doubt, allowed bool) {
	doubt, allowed = indexPrivileges.allowsAction(held, r.action)
	return doubt, allowed && doubt != UnknownPrivilege // an unknown name may read directly, which is a way of its own
}

func (r guardedRequest) isAllowedIn(grant *indexGrant) bool {
	for _, held := range grant.privileges {
		if _, allowed := r.isAllowedBy(held); allowed {
			return true
		}
	}
	return false
}

func (r guardedRequest) counts(grant *indexGrant) bool {
	return r.isAllowedIn(grant) || grant.surelyAllows(r.counted())
}

// onlyLiftsQueries is true of a grant that does not allow the request, but lifts the query of a grant that does.
func (r guardedRequest) onlyLiftsQueries(counted *indexGrant) bool {
	return !counted.hasQuery() && !r.isAllowedIn(counted)
}

func (asked *askedIndices) isAboutReading() bool {
	return slices.ContainsFunc(asked.privileges, func(wanted string) bool {
		return wanted == "read" || strings.HasPrefix(wanted, "indices:data/read/")
	})
}

// detourStart is a privilege with which a role can send a guardedRequest to indices in question.
type detourStart struct {
	Way   // such as "write on hr-*"
	asked *askedIndices
}

func (s *search) findDetours(grants []*indexGrant, q *Question) {
	for _, start := range s.detourStarts(updating, grants, q) {
		start.Detour = ByUpdating
		s.add(start.Way)
	}
	starts := s.detourStarts(aliasing, grants, q)
	if len(starts) > 0 {
		aliasable := s.aliasableNames(grants)
		for _, start := range starts {
			s.findAddedAliases(start, grants, aliasable)
		}
	}
}

func (s *search) detourStarts(r guardedRequest, grants []*indexGrant, q *Question) (found []detourStart) {
	counted := lists.Filter(grants, r.counts)
	for _, grant := range lists.Filter(grants, r.isAllowedIn) {
		for _, match := range s.nameMatches(grant, &q.indices) {
			if !match.asked.isAboutReading() {
				continue
			}
			together := s.grantsOn(counted, match.name, match.askedName)
			together = append(together, q.grantsByOtherNames(counted, match.name)...)
			fieldDoubt, isAccepted := s.mayAccept(r, grant, together)
			for _, held := range grant.privileges {
				doubt, allowed := r.isAllowedBy(held)
				readsDirectly := held == "all" && grant.isUnlimited()
				if isAccepted && allowed && !readsDirectly {
					way := match.way(held, cmp.Or(doubt, fieldDoubt))
					way.grants = append(way.grants, together...)
					found = append(found, detourStart{way, match.asked})
				}
			}
		}
	}
	return found
}

// mayAccept reports whether the server may accept a request by a grant, given all the grants that count for it.
func (s *search) mayAccept(r guardedRequest, grant *indexGrant, counted []*indexGrant) (Doubt, bool) {
	if grant.hasQuery() && !slices.ContainsFunc(counted, r.onlyLiftsQueries) {
		return Certain, false
	}
	doubt, hidesField := findHiddenField(counted, s.budget)
	return doubt, !hidesField || doubt != Certain
}

// grantsOn gives the grants with a name that may overlap each of the patterns.
func (s *search) grantsOn(grants []*indexGrant, patterns ...pattern.Pattern) []*indexGrant {
	return lists.Filter(grants, func(grant *indexGrant) bool {
		return slices.ContainsFunc(grant.names, func(name pattern.Pattern) bool {
			return lists.All(patterns, func(p pattern.Pattern) bool { return mayOverlap(name, p, s.budget) })
		})
	})
}

// grantsByOtherNames gives the grants that may reach one of the pattern's indices by any name on the cluster. One bulk
// request can use several names, and the entries of all of them then count.
func (q *Question) grantsByOtherNames(grants []*indexGrant, p pattern.Pattern) []*indexGrant {
	return lists.Filter(grants, func(grant *indexGrant) bool {
		return slices.ContainsFunc(grant.names, func(name pattern.Pattern) bool { return q.names.shareIndex(name, p) })
	})
}

// aliasableNames gives the names of each grant that the role may make an alias of.
func (s *search) aliasableNames(grants []*indexGrant) map[*indexGrant][]string {
	aliasable, managing := map[*indexGrant][]string{}, lists.Filter(grants, aliasing.isAllowedIn)
	for _, grant := range grants {
		for _, name := range grant.names {
			if len(s.grantsOn(managing, name)) > 0 {
				aliasable[grant] = append(aliasable[grant], name.String())
			}
		}
	}
	return aliasable
}

// findAddedAliases finds the names that the role both reads and may make an alias of.
// They make one way together: with a way for each, the built-in kibana_system would have thousands.
func (s *search) findAddedAliases(start detourStart, grants []*indexGrant, aliasable map[*indexGrant][]string) {
	way, doubts := start.Way, []Doubt{}
	way.Detour, way.grants = ByAddingAlias, slices.Clip(way.grants)
	coversIndex := func(name pattern.Pattern) bool { return name.SurelyContains(start.name) }
	for _, grant := range grants {
		if needsNoAlias := slices.ContainsFunc(grant.names, coversIndex); needsNoAlias || aliasable[grant] == nil {
			continue
		}
		if doubt, reads := s.readsFields(grant, start.asked.fields); reads {
			way.AlsoReads.Names = append(way.AlsoReads.Names, aliasable[grant]...)
			way.grants, doubts = append(way.grants, grant), append(doubts, doubt)
		}
	}
	if len(doubts) > 0 {
		way.Doubt = cmp.Or(start.Doubt, slices.Min(doubts))
		s.add(way)
	}
}

// readsFields reports whether a grant may read any of the fields, by searching or by updating.
func (s *search) readsFields(grant *indexGrant, asked *askedFields) (doubt Doubt, reads bool) {
	shown := s.shownFields(grant, asked)
	switch {
	case len(shown) == 0:
		return Certain, false
	case grant.searchesOrUpdates():
		return shown[0].doubt, true
	}
	return UnknownPrivilege, slices.ContainsFunc(grant.privileges, func(held string) bool {
		return !indexPrivileges.isNamed(held) && indexPrivileges.mayOverlap(held, "read")
	})
}
