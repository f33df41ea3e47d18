package access

import (
	"slices"
	"strings"
)

// hierarchy maps each known privilege to all those that it implies. An
// action pattern or an unknown name is implied only by itself and by all.
type hierarchy map[string][]string

func newHierarchy(known string, implies map[string]string) hierarchy {
	h := hierarchy{}
	for name := range strings.FieldsSeq(known) {
		h[name] = strings.Fields(implies[name])
	}
	return h
}

// grants reports whether any of the held privileges implies the wanted one, which is in lower case.
func (h hierarchy) grants(held []string, wanted string) bool {
	return slices.Contains(grantNothing, wanted) || slices.ContainsFunc(held, func(name string) bool {
		name = strings.ToLower(name)
		return name == wanted || name == "all" || slices.Contains(h[name], wanted)
	})
}

func (h hierarchy) doubtAbout(privilege string) doubt {
	if _, known := h[privilege]; !known {
		return unknownPrivilege
	}
	return certain
}

var grantNothing = []string{"none", "manage_data_stream_global_retention", "monitor_data_stream_global_retention"}

// The implications come from Elasticsearch 8.16's IndexPrivilege and ClusterPrivilegeResolver. Only those
// that hold on every supported version are here: read covers read_cross_cluster only on the newest.

const indexManagement = `monitor view_index_metadata create_index delete_index maintenance auto_configure manage_ilm
	manage_follow_index manage_leader_index manage_data_stream_lifecycle manage_failure_store`

var indexPrivileges = newHierarchy(indexManagement+` all manage write index create create_doc delete read read_cross_cluster
	read_failure_store cross_cluster_replication cross_cluster_replication_internal`,
	map[string]string{
		"manage": indexManagement,
		"write":  "index create create_doc delete",
		"index":  "create create_doc",
		"create": "create_doc",
	})

const (
	clusterMonitoring = `transport_client monitor_inference monitor_ml monitor_rollup monitor_text_structure
		monitor_transform monitor_data_frame_transforms monitor_watcher`
	clusterManagement = clusterMonitoring + ` monitor cancel_task create_snapshot cross_cluster_replication cross_cluster_search
		post_behavioral_analytics_event manage_autoscaling manage_behavioral_analytics manage_connector
		manage_data_frame_transforms manage_enrich manage_ilm manage_index_templates manage_inference manage_ingest_pipelines
		manage_logstash_pipelines manage_ml manage_pipeline manage_rollup manage_search_application manage_search_query_rules
		manage_search_synonyms manage_slm manage_transform manage_watcher monitor_connector monitor_enrich monitor_snapshot
		read_connector_secrets read_fleet_secrets read_ilm read_pipeline read_slm write_connector_secrets write_fleet_secrets`
	securityManagement = `read_security manage_api_key manage_own_api_key grant_api_key manage_token manage_oidc
		manage_service_account manage_user_profile`
)

var clusterPrivileges = newHierarchy(clusterManagement+" "+securityManagement+` all manage manage_security manage_saml delegate_pki manage_ccr read_ccr`,
	map[string]string{
		"manage":                        clusterManagement,
		"manage_security":               securityManagement,
		"monitor":                       clusterMonitoring,
		"manage_api_key":                "manage_own_api_key grant_api_key",
		"create_snapshot":               "monitor_snapshot",
		"manage_behavioral_analytics":   "post_behavioral_analytics_event",
		"manage_ccr":                    "read_ccr",
		"manage_connector":              "monitor_connector",
		"manage_enrich":                 "monitor_enrich",
		"manage_ilm":                    "read_ilm",
		"manage_inference":              "monitor_inference",
		"manage_ml":                     "monitor_ml",
		"manage_rollup":                 "monitor_rollup",
		"manage_slm":                    "read_slm",
		"manage_watcher":                "monitor_watcher",
		"manage_pipeline":               "manage_ingest_pipelines read_pipeline",
		"manage_ingest_pipelines":       "manage_pipeline read_pipeline",
		"manage_transform":              "manage_data_frame_transforms monitor_transform monitor_data_frame_transforms",
		"manage_data_frame_transforms":  "manage_transform monitor_transform monitor_data_frame_transforms",
		"monitor_transform":             "monitor_data_frame_transforms",
		"monitor_data_frame_transforms": "monitor_transform",
	})

var (
	remoteClusterPrivileges = newHierarchy("monitor_enrich monitor_stats", nil)
	dataSourcePrivileges    = newHierarchy("create delete manage read read_metadata", nil)
)

func lowerCased(privileges []string) []string {
	return gather(privileges, func(privilege string) []string { return []string{strings.ToLower(privilege)} })
}
