package access

import (
	"cmp"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
)

func (s *search) findIndices(grant *indexGrant, question *table[*askedIndices]) {
	for _, name := range grant.names {
		eachOverlapping(s, name, question, func(askedName pattern.Pattern, asked *askedIndices, doubt Doubt) {
			doubt = cmp.Or(doubt, asked.doubtAboutRestriction(askedName, grant))
			indices := diag.Name(name.String())
			if asked.clusters == nil {
				s.findPrivileges(grant, asked, indices, doubt)
				return
			}
			// Only the entries that are sent to a cluster fuse there.
			sent, aliases, aliasDoubt := s.sentTo(asked.clusters, grant.entries)
			indices = diag.Format("%s in remote cluster %s", indices, names(aliases))
			for _, onCluster := range fuse(sent, theCandidate) {
				s.findPrivileges(onCluster, asked, indices, cmp.Or(doubt, aliasDoubt))
			}
		})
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
				if aliasDoubt, overlaps := s.overlaps(alias, cluster); overlaps {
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

func (s *search) findPrivileges(grant *indexGrant, asked *askedIndices, indices diag.Phrase, nameDoubt Doubt) {
	for _, held := range grant.privileges.sorted() {
		for _, wanted := range asked.privileges {
			doubt, overlaps := indexPrivileges.overlapsAny(held, []string{wanted})
			if !overlaps {
				continue
			}
			way, doubt := diag.Format("%s on %s", indexPrivileges.phrase(held), indices), cmp.Or(nameDoubt, doubt)
			// Filters and field security limit reading only.
			if isOnlyReading := held == "read" || wanted == "read"; !isOnlyReading {
				s.note(way, doubt)
				continue
			}
			limits := diag.Words(strings.TrimPrefix(string(grant.limits()), string(unfiltered)))
			for _, shown := range s.shownFields(grant, asked.fields) {
				s.note(way.And(limits, shown.explanation), cmp.Or(doubt, shown.doubt))
			}
		}
	}
}

func (asked *askedIndices) doubtAboutRestriction(name pattern.Pattern, grant *indexGrant) Doubt {
	if asked.restricted && !grant.restricted && strings.HasPrefix(name.String(), ".") {
		return unknownRestriction
	}
	return certain
}
