package access

import (
	"fmt"
	"slices"

	"terraform-provider-esroles/internal/role"
)

// indexGrant is what the index entries on one set of names allow together.
type indexGrant struct {
	names      patterns
	restricted bool
	privileges []string // in lower case
	queries    []string // canonical, with "" for all documents
	fields     []fieldSet
}

// fieldSet is the fields that match grant and not except.
type fieldSet struct{ grant, except patterns }

func inEffect(entries []role.IndexEntry) []role.IndexEntry {
	if role.Void(entries) {
		return nil
	}
	return entries
}

// fuseKey is equal for entries that the server fuses, whatever their privileges.
func fuseKey(e role.IndexEntry) string {
	return fmt.Sprintf("%t %q", e.AllowRestrictedIndices, slices.Compact(slices.Sorted(slices.Values(e.Names))))
}

// fuse pools entries as the server does. This is how a bare write
// entry lifts the filter of a read entry on the same names.
func fuse(entries []role.IndexEntry) []*indexGrant {
	var grants []*indexGrant
	byKey := map[string]*indexGrant{}
	for _, e := range entries {
		key := fuseKey(e)
		grant := byKey[key]
		if grant == nil {
			grant = &indexGrant{names: parseAll(e.Names, indexPattern), restricted: e.AllowRestrictedIndices}
			byKey[key], grants = grant, append(grants, grant)
		}
		grant.privileges = append(grant.privileges, lowerCased(e.Privileges)...)
		grant.queries = append(grant.queries, role.CanonicalQuery(e.Query))
		grant.fields = append(grant.fields, fieldsOf(e.FieldSecurity))
	}
	return grants
}

func fieldsOf(security *role.FieldSecurity) fieldSet {
	if security == nil {
		security = &role.FieldSecurity{Grant: []string{"*"}}
	}
	return fieldSet{
		grant:  append(parseAll(security.Grant, namePattern), namePattern(role.MetaFields.String())),
		except: parseAll(security.Except, namePattern),
	}
}
