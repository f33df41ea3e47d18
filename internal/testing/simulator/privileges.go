package simulator

import (
	"net/http"
	"slices"
	"strings"
)

var clusterPrivileges = strings.Fields(`
	all cancel_task clone_api_key create_snapshot cross_cluster_replication cross_cluster_search delegate_pki
	grant_api_key manage manage_api_key manage_autoscaling manage_behavioral_analytics manage_ccr manage_connector
	manage_data_frame_transforms manage_data_stream_global_retention manage_enrich manage_ilm manage_index_templates
	manage_inference manage_ingest_pipelines manage_logstash_pipelines manage_ml manage_oidc manage_own_api_key
	manage_pipeline manage_reindex manage_rollup manage_saml manage_search_application manage_search_query_rules
	manage_search_synonyms manage_security manage_service_account manage_slm manage_token manage_transform
	manage_user_profile manage_watcher monitor monitor_connector monitor_data_frame_transforms
	monitor_data_stream_global_retention monitor_enrich monitor_esql monitor_inference monitor_ml monitor_reindex
	monitor_rollup monitor_snapshot monitor_stats monitor_text_structure monitor_transform monitor_watcher none
	post_behavioral_analytics_event read_ccr read_connector_secrets read_fleet_secrets read_ilm read_pipeline
	read_security read_slm transport_client write_connector_secrets write_fleet_secrets`)

var indexPrivileges = strings.Fields(`
	all auto_configure create create_dataset create_doc create_index create_view cross_cluster_replication
	cross_cluster_replication_internal delete delete_dataset delete_index delete_view index maintenance manage
	manage_data_stream_lifecycle manage_dataset manage_failure_store manage_follow_index manage_ilm
	manage_leader_index manage_view monitor none read read_cross_cluster read_dataset_metadata read_failure_store
	read_view_metadata view_index_metadata write`)

var remoteClusterPrivileges = []string{"monitor_enrich", "monitor_stats"}

// newPrivileges holds the names that the oldest release lacks, by the first to have them.
var newPrivileges = map[release][]string{
	v8_15: {"manage_connector", "monitor_connector"},
	v8_19: {"manage_failure_store", "monitor_stats", "read_failure_store"},
	v9_5: {
		"clone_api_key", "create_dataset", "create_view", "delete_dataset", "delete_view", "manage_dataset",
		"manage_reindex", "manage_view", "monitor_esql", "monitor_reindex", "read_dataset_metadata",
		"read_view_metadata",
	},
}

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
}

func (d *dialect) knownPrivileges() privilegeNames {
	known := func(names []string) []string { return slices.DeleteFunc(slices.Clone(names), d.lacksPrivilege) }
	names := privilegeNames{Cluster: known(clusterPrivileges), Index: known(indexPrivileges)}
	if d.serverless {
		names.Cluster = append(names.Cluster, serverlessOnlyClusterPrivileges...)
	} else if d.has(remoteClusterField) {
		names.RemoteCluster = known(remoteClusterPrivileges)
	}
	return names
}

func (d *dialect) lacksPrivilege(name string) bool {
	for first, names := range newPrivileges {
		if !d.has(first) && slices.Contains(names, name) {
			return true
		}
	}
	return d.serverless && stackOnlyPrivileges[name]
}

func isPrivilege(privilege string, names, actionPrefixes []string) bool {
	privilege = strings.ToLower(privilege)
	return slices.Contains(names, privilege) ||
		slices.ContainsFunc(actionPrefixes, func(prefix string) bool { return strings.HasPrefix(privilege, prefix) })
}

func (s *Server) getBuiltinPrivileges(call) (response, error) {
	return jsonResponse(http.StatusOK, s.dialect.privileges), nil
}
