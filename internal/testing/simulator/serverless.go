package simulator

import (
	"net/http"
	"regexp"
	"slices"
	"strings"
)

var serverlessRoleName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_.-]*$`)

var serverlessOnlyClusterPrivileges = []string{"manage_project_routing", "read_project_routing"}

// stackOnlyPrivileges govern what Serverless lacks or keeps to its operators.
// The list is a plausible one; a client must ask the server for the true one.
var stackOnlyPrivileges = setOf(strings.Fields(`
	create_snapshot cross_cluster_replication cross_cluster_replication_internal
	cross_cluster_search delegate_pki grant_api_key manage_autoscaling manage_ccr
	manage_data_frame_transforms manage_data_stream_global_retention
	manage_follow_index manage_ilm manage_leader_index manage_oidc manage_rollup
	manage_saml manage_service_account manage_slm manage_token manage_watcher
	monitor_data_frame_transforms monitor_data_stream_global_retention
	monitor_rollup monitor_snapshot monitor_stats monitor_text_structure
	monitor_watcher read_ccr read_cross_cluster read_ilm read_slm
	transport_client`)...)

func notAvailableInServerless(c call) error {
	return newError(http.StatusGone, "api_not_available_exception",
		"Request for uri [%s] with method [%s] exists but is not available when running in serverless mode",
		c.uri, c.method)
}

// inServerlessRole finds the values that only Serverless refuses. The fields
// stay legal when empty or false, since GET shows them that way.
func (p *problems) inServerlessRole(r role) {
	if len(r.RunAs) > 0 {
		p.addf("field [run_as] must be empty in serverless mode")
	}
	if slices.ContainsFunc(r.Indices, func(entry indexEntry) bool { return entry.AllowRestrictedIndices }) {
		p.addf("field [allow_restricted_indices] must be false in serverless mode")
	}
}
