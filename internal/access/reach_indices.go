package access

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

func (s *search) findIndices(grant *indexGrant, question *table[*askedIndices]) {
	for _, name := range grant.names {
		eachOverlapping(s, name, question, func(askedName pattern.Pattern, asked *askedIndices, doubt Doubt) {
			if asked.restricted && !grant.restricted && strings.HasPrefix(askedName.String(), ".") {
				doubt = cmp.Or(doubt, unknownRestriction)
			}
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
			limits := ""
			// Filters and field security limit reading only.
			if isOnlyReading := held == "read" || wanted == "read"; isOnlyReading {
				fieldDoubt, showsField := s.showsAny(grant, asked.fields)
				if !showsField {
					continue
				}
				limits, doubt = grant.limits(), cmp.Or(doubt, fieldDoubt)
			}
			s.note(diag.Format("%s on %s"+limits, indexPrivileges.phrase(held), indices), cmp.Or(nameDoubt, doubt))
		}
	}
}

var metadataPatterns = pattern.ParseList(metadataFields, pattern.OtherNames)

// showsAny reports whether a grant may show any of the fields that a question picks.
func (s *search) showsAny(grant, picked *indexGrant) (doubt Doubt, shows bool) {
	if picked == nil || !grant.hasFieldSecurity() {
		return certain, true
	}
	if !grant.fieldGrants().areExact || !picked.fieldGrants().areExact {
		doubt = quirkyPattern
	}
	asked := picked.fieldGrants().sets[0]
	for _, set := range append(slices.Clone(grant.fieldGrants().sets), &fieldSet{grant: metadataPatterns}) {
		except := slices.Concat(set.except.rows, asked.except.rows)
		for _, shown := range set.grant {
			for _, wanted := range asked.grant {
				switch found, err := s.shareField(shown, wanted, except); {
				case err != nil:
					return tooComplex, true
				case found:
					return doubt, true
				}
			}
		}
	}
	return certain, false
}

// shareField reports whether some field matches both patterns, and none of the exceptions.
func (s *search) shareField(shown, wanted pattern.Pattern, except []*row[fieldRule]) (found bool, err error) {
	if doubt, overlaps := s.overlaps(shown, wanted); !overlaps || len(except) == 0 && doubt != tooComplex {
		return overlaps, nil
	}
	others := []pattern.Pattern{shown.Widest()}
	for _, r := range except {
		others = append(others, r.Narrowest())
	}
	err = withShare(s.budget, func(share *work.Budget) error {
		return pattern.Regions(wanted.Widest(), others, share, func(r pattern.Region) bool {
			found = slices.Equal(r.Matching, []int{0})
			return !found
		})
	})
	return found, err
}
