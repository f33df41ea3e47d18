package access

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/lists"
)

// This file judges one request by its action, as a 403 names it.

// IsAction reports whether a cluster or index privilege is an action, or a pattern of actions, and not a name.
func IsAction(privilege string) bool { return strings.Contains(privilege, ":") }

// KindOfAction gives the kind of privilege that can allow an action: ClusterPrivilege or IndexPrivilege.
// Those on index templates start with indices:admin/, and yet need a cluster privilege.
func KindOfAction(action string) Kind {
	if _, isOnCluster := clusterPrivileges.allowsAction("all", action); isOnCluster {
		return ClusterPrivilege
	}
	return IndexPrivilege
}

// PassesOnAnyIndex is true of an action that the server allows if the caller has it on any index at all.
// It checks the index later, under another action such as bulk[s].
func PassesOnAnyIndex(action string) bool {
	return slices.Contains([]string{
		"indices:data/write/bulk", "indices:data/write/index",
		"indices:data/read/mget", "indices:data/read/msearch", "indices:data/read/mtv",
	}, action)
}

// actionsOnOneself need no privilege.
var actionsOnOneself = []string{
	"cluster:admin/xpack/security/user/authenticate", "cluster:admin/xpack/security/user/has_privileges",
	"cluster:admin/xpack/security/user/list_privileges",
}

// AllowsRequest reports whether the held privileges, which are names or action patterns, may allow a request with that
// very action. They surely do if there is no doubt. A no is always certain.
func AllowsRequest(kind Kind, held []string, action string) (allows bool, doubt Doubt) {
	if kind != KindOfAction(action) {
		return false, Certain
	}
	if slices.Contains(actionsOnOneself, action) {
		return true, Certain
	}
	for _, privilege := range lowerCased(held) {
		if ownDoubt, mayAllow := kind.privileges().allowsAction(privilege, action); mayAllow {
			if allows, doubt = true, ownDoubt; doubt == Certain {
				break
			}
		}
	}
	return allows, doubt
}

// specialPrivileges are deprecated, or made for one client such as another cluster. They are poor advice for others.
var specialPrivileges = lowerCased(strings.Fields(`
	cross_cluster_replication cross_cluster_replication_internal cross_cluster_search read_cross_cluster
	manage_follow_index manage_leader_index manage_ccr read_ccr transport_client manage_saml delegate_pki
	manage_data_frame_transforms monitor_data_frame_transforms manage_ingest_pipelines`))

// PrivilegesFor gives the named privileges that surely allow an action. The best advice comes first: the least of the
// everyday privileges that every version has. The last is all.
func PrivilegesFor(kind Kind, action string) []string {
	t := kind.privileges()
	if kind != KindOfAction(action) {
		return nil
	}
	names := lists.SortedKeys(t.rules())
	rank := func(name string) []int {
		// The server offers delete for a bulk request, where it lets only deletions through.
		misleads := name == "delete" && strings.HasPrefix(action, bulkAction)
		isSpecial := lists.HasSorted(specialPrivileges, name)
		isPoorAdvice := misleads || isSpecial || len(t.rules()[name]) < len(tableVersions)
		implied := lists.Filter(names, func(other string) bool { return t.implies(name, other) })
		// Of two that imply as many, the one that shows documents gives away more.
		return []int{oneIf(name == "all"), oneIf(isPoorAdvice), len(implied), oneIf(name == "read")}
	}
	allowing := lists.Filter(names, func(name string) bool { return t.surelyAllows(name, action) })
	slices.SortStableFunc(allowing, func(a, b string) int { return slices.Compare(rank(a), rank(b)) })
	return allowing
}

func oneIf(isTrue bool) int {
	if isTrue {
		return 1
	}
	return 0
}
