package access

import (
	"cmp"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// nameMatch is a pattern of a grant that may match indices in question.
type nameMatch struct {
	grant     *indexGrant
	name      pattern.Pattern
	askedName pattern.Pattern
	asked     *askedIndices
	indices   Target
	doubt     Doubt
}

func (s *search) nameMatches(grant *indexGrant, question *table[*askedIndices]) (matches []nameMatch) {
	for _, name := range grant.names {
		eachOverlapping(s, name, question, func(askedName pattern.Pattern, asked *askedIndices, doubt Doubt) {
			doubt = cmp.Or(doubt, asked.doubtAboutRestriction(askedName, grant))
			found := nameMatch{grant, name, askedName, asked, targetOf(name.String()), doubt}
			if asked.route != nil {
				found.indices = Target{Names: asked.route.to, Through: asked.route.through}
			}
			matches = append(matches, found)
		})
	}
	return matches
}

// way gives the use of a privilege on the matched indices.
func (match nameMatch) way(privilege string, doubt Doubt) Way {
	return Way{
		Permission: Permission{Kind: IndexPrivilege, Privileges: []string{privilege}, Target: match.indices},
		Doubt:      cmp.Or(match.doubt, doubt), name: match.name, grants: []*indexGrant{match.grant},
	}
}

func (s *search) findIndices(grant *indexGrant, question *table[*askedIndices]) {
	for _, match := range s.nameMatches(grant, question) {
		if match.asked.clusters == nil {
			s.findPrivileges(match)
			continue
		}
		// Only the entries that are sent to a cluster are pooled there.
		sent, aliases, aliasDoubt := s.sentTo(match.asked.clusters, grant.entries)
		match.indices.RemoteClusters = lists.SortedSet(aliases)
		match.doubt = cmp.Or(match.doubt, aliasDoubt)
		for _, match.grant = range pool(sent, fromCandidate) {
			s.findPrivileges(match)
		}
	}
}

// sentTo gives the entries that may be sent to any of the clusters, and their patterns that match those clusters.
func (s *search) sentTo(
	clusters []pattern.Pattern, entries []role.IndexEntry,
) (sent []role.IndexEntry, aliases []string, doubt Doubt) {
	for _, e := range entries {
		before := len(aliases)
		for _, alias := range otherPatterns(e.Clusters) {
			for _, cluster := range clusters {
				if aliasDoubt, overlaps := mayShareName(alias, cluster, s.budget); overlaps {
					aliases, doubt = append(aliases, alias.String()), cmp.Or(doubt, aliasDoubt)
				}
			}
		}
		if len(aliases) > before {
			sent = append(sent, e)
		}
	}
	return sent, aliases, doubt
}

func (s *search) findPrivileges(match nameMatch) {
	for _, held := range match.grant.privileges {
		for _, wanted := range match.asked.privileges {
			doubt, overlaps := indexPrivileges.overlapsAny(held, wanted)
			switch isOnlyReading := held == "read" || wanted == "read"; {
			case overlaps && isOnlyReading: // filters and field security limit reading only
				s.addReading(match.way(held, doubt), match, match.grant.limits())
			case overlaps:
				s.add(match.way(held, doubt))
			}
		}
	}
}

// addReading adds a way to read, if the grant shows the fields in question.
func (s *search) addReading(way Way, match nameMatch, limits Limits) {
	for _, shown := range s.shownFields(match.grant, match.asked.fields) {
		found := way
		found.Limits, found.Leak, found.Doubt = limits, shown.leak, cmp.Or(way.Doubt, shown.doubt)
		s.add(found)
	}
}

// findCombinedReads finds filters that another grant lifts. When one request reaches an index by two grants, it gets
// the documents of either with the fields of either.
func (s *search) findCombinedReads(grants []*indexGrant, q *Question) {
	if len(grants) < 2 {
		return
	}
	var withFields, withDocuments []nameMatch
	for _, grant := range lists.Filter(grants, func(g *indexGrant) bool { return g.grants("read") }) {
		for _, match := range s.nameMatches(grant, &q.indices) {
			fields := match.asked.fields
			switch {
			case !match.asked.isAboutReading():
			case grant.isFiltered():
				withFields = append(withFields, match)
			case grant.hidesFields() && (fields == nil || len(s.shownFields(grant, fields)) == 0):
				withDocuments = append(withDocuments, match)
			}
		}
	}
	for _, a := range withFields {
		for _, b := range withDocuments {
			if doubt, isSame := s.mayReachSameIndex(a, b, q); isSame {
				way := a.way("read", cmp.Or(b.doubt, doubt))
				way.Detour, way.AlsoReads = ByCombiningReads, b.indices
				way.grants = append(way.grants, b.grant)
				s.addReading(way, a, Limits{ReadsDocuments: true, HidesFields: a.grant.hidesFields()})
			}
		}
	}
}

// mayReachSameIndex reports whether two matches may reach one index, by the same name or by two.
func (s *search) mayReachSameIndex(a, b nameMatch, q *Question) (Doubt, bool) {
	if doubt, overlap := mayShareName(a.name, b.name, s.budget); overlap {
		return doubt, true
	}
	return Certain, q.names.shareIndex(a.name, b.name)
}

func (asked *askedIndices) doubtAboutRestriction(name pattern.Pattern, grant *indexGrant) Doubt {
	if asked.restricted && !grant.restricted && strings.HasPrefix(name.String(), ".") {
		return UnknownRestriction
	}
	return Certain
}
