package access

import (
	"cmp"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// hit is a name of a grant that may match indices in question.
type hit struct {
	grant     *indexGrant
	name      pattern.Pattern
	askedName pattern.Pattern
	asked     *askedIndices
	indices   Target
	doubt     Doubt
}

func (s *search) hits(grant *indexGrant, question *table[*askedIndices]) (hits []hit) {
	for _, name := range grant.names {
		eachOverlapping(s, name, question, func(askedName pattern.Pattern, asked *askedIndices, doubt Doubt) {
			doubt = cmp.Or(doubt, asked.doubtAboutRestriction(askedName, grant))
			found := hit{grant, name, askedName, asked, named(name.String()), doubt}
			if asked.route != nil {
				if asked.route.isNeedlessFor(name) {
					return
				}
				found.indices = Target{Names: asked.route.to, Through: Through{asked.route.Kind, asked.route.Name}}
			}
			hits = append(hits, found)
		})
	}
	return hits
}

// way gives the hit as the use of a privilege.
func (h hit) way(privilege string, doubt Doubt) Way {
	return Way{
		Permission: Permission{Kind: IndexPrivilege, Privileges: []string{privilege}, Target: h.indices},
		Doubt:      cmp.Or(h.doubt, doubt), name: h.name, grants: []*indexGrant{h.grant},
	}
}

func (s *search) findIndices(grant *indexGrant, question *table[*askedIndices]) {
	for _, h := range s.hits(grant, question) {
		if h.asked.clusters == nil {
			s.findPrivileges(h)
			continue
		}
		// Only the entries that are sent to a cluster fuse there.
		sent, aliases, aliasDoubt := s.sentTo(h.asked.clusters, grant.entries)
		h.indices.RemoteClusters = lists.SortedSet(aliases)
		h.doubt = cmp.Or(h.doubt, aliasDoubt)
		for _, h.grant = range fuse(sent, theCandidate) {
			s.findPrivileges(h)
		}
	}
}

// sentTo gives the entries that may be sent to any of the clusters, and the aliases by which.
func (s *search) sentTo(
	clusters []pattern.Pattern, entries []role.IndexEntry,
) (sent []role.IndexEntry, aliases []string, doubt Doubt) {
	for _, e := range entries {
		before := len(aliases)
		for _, alias := range pattern.ParseList(e.Clusters, pattern.OtherNames) {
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

func (s *search) findPrivileges(h hit) {
	for _, held := range h.grant.privileges.sorted() {
		for _, wanted := range h.asked.privileges {
			doubt, overlaps := indexPrivileges.overlapsAny(held, []string{wanted})
			switch isOnlyReading := held == "read" || wanted == "read"; {
			case overlaps && isOnlyReading: // filters and field security limit reading only
				s.addReading(h.way(held, doubt), h, h.grant.limits())
			case overlaps:
				s.add(h.way(held, doubt))
			}
		}
	}
}

// addReading adds a way if its hit shows the fields in question.
func (s *search) addReading(way Way, h hit, limits Limits) {
	for _, shown := range s.shownFields(h.grant, h.asked.fields) {
		reading := way
		reading.Limits, reading.Leak, reading.Doubt = limits, shown.leak, cmp.Or(way.Doubt, shown.doubt)
		s.add(reading)
	}
}

// findSums finds filters that do not hold. When one request reaches an index by two grants,
// it gets the documents of either with the fields of either.
func (s *search) findSums(grants []*indexGrant, q *Question) {
	if len(grants) < 2 {
		return
	}
	var withFields, withDocuments []hit
	for _, grant := range lists.Filter(grants, func(g *indexGrant) bool { return g.grants("read") }) {
		for _, h := range s.hits(grant, &q.indices) {
			switch {
			case !h.asked.isAboutReading():
			case grant.isFiltered():
				withFields = append(withFields, h)
			case grant.hidesFields() && (h.asked.fields == nil || len(s.shownFields(grant, h.asked.fields)) == 0):
				withDocuments = append(withDocuments, h)
			}
		}
	}
	for _, a := range withFields {
		for _, b := range withDocuments {
			if doubt, share := s.shareIndex(a, b, q); share {
				way := a.way("read", cmp.Or(b.doubt, doubt))
				way.Detour, way.AlsoReads = ByCombiningReads, b.indices
				way.grants = append(way.grants, b.grant)
				s.addReading(way, a, Limits{ReadsDocuments: true, HidesFields: a.grant.hidesFields()})
			}
		}
	}
}

// shareIndex reports whether two hits may reach one index, by the same name or by two.
func (s *search) shareIndex(a, b hit, q *Question) (Doubt, bool) {
	if doubt, overlap := mayShareName(a.name, b.name, s.budget); overlap {
		return doubt, true
	}
	return Certain, q.shareIndex(a.name, b.name)
}

func (asked *askedIndices) doubtAboutRestriction(name pattern.Pattern, grant *indexGrant) Doubt {
	if asked.restricted && !grant.restricted && strings.HasPrefix(name.String(), ".") {
		return UnknownRestriction
	}
	return Certain
}
