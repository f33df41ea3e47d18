package simulator

import (
	"net/http"
	"slices"
	"strings"
)

// listedClusterPrivileges are the names that the error for an unknown privilege
// offers, in its order. The newer names are kept out of it so that the message
// is the one in Elastic's reference for the bulk put.
var listedClusterPrivileges = strings.Fields(`
	manage_own_api_key manage_data_stream_global_retention
	monitor_data_stream_global_retention none cancel_task cross_cluster_replication
	cross_cluster_search delegate_pki grant_api_key manage_autoscaling
	manage_index_templates manage_logstash_pipelines manage_oidc manage_saml
	manage_search_application manage_search_query_rules manage_search_synonyms
	manage_service_account manage_token manage_user_profile monitor_connector
	monitor_enrich monitor_inference monitor_ml monitor_rollup monitor_snapshot
	monitor_stats monitor_text_structure monitor_watcher
	post_behavioral_analytics_event read_ccr read_connector_secrets
	read_fleet_secrets read_ilm read_pipeline read_security read_slm
	transport_client write_connector_secrets write_fleet_secrets create_snapshot
	manage_behavioral_analytics manage_ccr manage_connector manage_enrich
	manage_ilm manage_inference manage_ml manage_rollup manage_slm manage_watcher
	monitor_data_frame_transforms monitor_transform manage_api_key
	manage_ingest_pipelines manage_pipeline manage_data_frame_transforms
	manage_transform manage_security monitor manage all`)

var unlistedClusterPrivileges = []string{"clone_api_key", "manage_reindex", "monitor_esql", "monitor_reindex"}

var indexPrivileges = strings.Fields(`
	all auto_configure create create_doc create_index create_view
	cross_cluster_replication cross_cluster_replication_internal delete
	delete_index delete_view index maintenance manage manage_data_stream_lifecycle
	manage_failure_store manage_follow_index manage_ilm manage_leader_index
	manage_view monitor none read read_cross_cluster read_failure_store
	read_view_metadata view_index_metadata write`)

var (
	remoteClusterPrivileges = []string{"monitor_enrich", "monitor_stats"}
	dataSourcePrivileges    = []string{"create", "delete", "manage", "read", "read_metadata"}
)

// Anything with one of these prefixes passes as a pattern over actions, whether
// or not such an action exists.
var (
	clusterActionPrefixes = []string{"cluster:", "indices:admin/template/", "indices:admin/index_template/"}
	indexActionPrefixes   = []string{"indices:", "internal:transport/proxy/indices:"}
)

// privilegeNames are the names that one dialect knows, as _builtin shows them.
type privilegeNames struct {
	Cluster       []string `json:"cluster"`
	Index         []string `json:"index"`
	RemoteCluster []string `json:"remote_cluster,omitempty"`
	listedCluster []string
}

func knownPrivileges(v version, serverless bool) privilegeNames {
	known := func(names []string) []string {
		kept := []string{}
		for _, name := range names {
			withheld := serverless && stackOnlyPrivileges[name]
			if v.has(newPrivileges[name]) && !withheld {
				kept = append(kept, name)
			}
		}
		return kept
	}
	names := privilegeNames{
		Cluster:       known(slices.Concat(listedClusterPrivileges, unlistedClusterPrivileges)),
		Index:         known(indexPrivileges),
		listedCluster: known(listedClusterPrivileges),
	}
	if serverless {
		names.Cluster = append(names.Cluster, serverlessOnlyClusterPrivileges...)
	} else if v.has(remoteClusterField) {
		names.RemoteCluster = known(remoteClusterPrivileges)
	}
	slices.Sort(names.Cluster)
	return names
}

func isPrivilege(privilege string, names, actionPrefixes []string) bool {
	privilege = strings.ToLower(privilege)
	return slices.Contains(names, privilege) ||
		slices.ContainsFunc(actionPrefixes, func(prefix string) bool { return strings.HasPrefix(privilege, prefix) })
}

func (n privilegeNames) checkCluster(privilege string) error {
	if isPrivilege(privilege, n.Cluster, clusterActionPrefixes) {
		return nil
	}
	return illegalArgument("unknown cluster privilege [%s]. a privilege must be either one of the predefined "+
		"cluster privilege names [%s] or a pattern over one of the available cluster actions",
		strings.ToLower(privilege), strings.Join(n.listedCluster, ","))
}

func (n privilegeNames) checkIndex(privilege string) error {
	if isPrivilege(privilege, n.Index, indexActionPrefixes) {
		return nil
	}
	return illegalArgument("unknown index privilege [%s]. a privilege must be either one of the predefined "+
		"fixed indices privileges [%s] or a pattern over one of the available index actions",
		strings.ToLower(privilege), strings.Join(n.Index, ","))
}

func isFailureStorePrivilege(privilege string) bool {
	return strings.EqualFold(privilege, "read_failure_store") || strings.EqualFold(privilege, "manage_failure_store")
}

func (s *Server) getBuiltinPrivileges(call) (response, error) {
	return jsonResponse(http.StatusOK, s.dialect.privileges), nil
}
