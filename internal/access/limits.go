package access

import (
	"strings"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// This file says what an entry's query and field security do to each privilege.

// showingNoData are the privileges that show neither documents nor fields, apart from the guardedRequests.
var showingNoData = lowerCased(strings.Fields(`
	write index create create_doc delete monitor create_index delete_index maintenance auto_configure
	manage_ilm manage_follow_index manage_leader_index manage_data_stream_lifecycle`))

func showsNoData(privilege string) bool {
	if IsAction(privilege) {
		return indexPrivileges.grants(showingNoData, privilege)
	}
	return lists.HasSorted(showingNoData, privilege)
}

// showsOnlyMappings is for the privileges that field security limits, and a query does not.
func showsOnlyMappings(privilege string) bool {
	return privilege == "view_index_metadata" || privilege == "manage"
}

// showsDocuments is true of any privilege that is not known to show less.
func showsDocuments(privilege string) bool {
	return grantsSomething(privilege) && !showsNoData(privilege) && !showsOnlyMappings(privilege)
}

// readsDocuments is true of the privileges whose Permission has Limits.
func readsDocuments(privilege string) bool {
	return showsDocuments(privilege) && indexPrivileges.mayOverlap(privilege, "read")
}

func (g *indexGrant) limits() Limits {
	return Limits{ReadsDocuments: true, IsFiltered: g.isFiltered(), HidesFields: g.hidesFields()}
}

func hasLimit(e role.IndexEntry) bool { return e.Query != "" || e.FieldSecurity != nil }
