package access

import (
	"maps"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/lists"
)

// hierarchy maps each known privilege to the others that imply it. An
// action pattern or an unknown name is implied only by itself and by all.
type hierarchy map[string][]string

func newHierarchy(known string, implies map[string]string) hierarchy {
	h := hierarchy{}
	for name := range strings.FieldsSeq(known) {
		h[name] = nil
	}
	for _, wider := range slices.Sorted(maps.Keys(implies)) {
		for name := range strings.FieldsSeq(implies[wider]) {
			h[name] = append(h[name], wider)
		}
	}
	return h
}

// privilegeSet holds privileges in lower case.
type privilegeSet map[string]bool

func newPrivilegeSet(privileges []string) privilegeSet {
	set := privilegeSet{}
	set.add(privileges)
	return set
}

func (set privilegeSet) add(privileges []string) {
	for _, privilege := range privileges {
		set[strings.ToLower(privilege)] = true
	}
}

func (set privilegeSet) sorted() []string { return slices.Sorted(maps.Keys(set)) }

// grants reports whether any of the held privileges implies the wanted one, which is in lower case.
func (h hierarchy) grants(held privilegeSet, wanted string) bool {
	if held[wanted] || held["all"] || !grantsSomething(wanted) {
		return true
	}
	return slices.ContainsFunc(h[wanted], func(wider string) bool { return held[wider] })
}

func (h hierarchy) implies(held, wanted string) bool {
	return held == wanted || held == "all" || slices.Contains(h[wanted], held)
}

func (h hierarchy) doubtAbout(privilege string) Doubt {
	if _, known := h[privilege]; !known {
		return UnknownPrivilege
	}
	return Certain
}

func grantsSomething(privilege string) bool { return privilege != "none" }

// administersSecurityWith reports whether a cluster privilege hands out roles or credentials.
func administersSecurityWith(privilege string) bool {
	return slices.Contains([]string{
		"all", "manage_security", "manage_api_key", "grant_api_key", "clone_api_key", "manage_service_account",
		"manage_token", "manage_oidc", "manage_saml", "delegate_pki",
	}, privilege) || strings.HasPrefix(privilege, "cluster:admin/xpack/security/")
}

// Only the implications that hold on every supported version are here: read covers read_cross_cluster only on
// the newest. The conformance tests put each to the server. The two retention privileges are empty on 8.19 and later.

const indexManagement = `
		monitor view_index_metadata create_index delete_index maintenance auto_configure manage_ilm
		manage_follow_index manage_leader_index manage_data_stream_lifecycle manage_failure_store
		manage_view create_view delete_view read_view_metadata
		manage_dataset create_dataset delete_dataset read_dataset_metadata`

var indexPrivileges = newHierarchy(indexManagement+`
		all manage write index create create_doc delete read read_cross_cluster read_failure_store
		cross_cluster_replication cross_cluster_replication_internal`,
	map[string]string{
		"manage": indexManagement,
		"write":  "index create create_doc delete",
		"index":  "create create_doc",
		"create": "create_doc",

		"manage_view":    "create_view delete_view read_view_metadata",
		"manage_dataset": "create_dataset delete_dataset read_dataset_metadata",
	})

const (
	clusterMonitoring = `
		transport_client monitor_inference monitor_ml monitor_rollup monitor_stats monitor_text_structure
		monitor_transform monitor_data_frame_transforms monitor_watcher monitor_esql monitor_reindex
		monitor_data_stream_global_retention`
	clusterManagement = clusterMonitoring + `
		monitor cancel_task create_snapshot cross_cluster_replication cross_cluster_search
		post_behavioral_analytics_event manage_autoscaling manage_behavioral_analytics manage_connector
		manage_data_frame_transforms manage_enrich manage_ilm manage_index_templates manage_inference
		manage_ingest_pipelines manage_logstash_pipelines manage_ml manage_pipeline manage_rollup
		manage_search_application manage_search_query_rules manage_search_synonyms manage_slm manage_transform
		manage_watcher monitor_connector monitor_enrich monitor_snapshot read_connector_secrets read_fleet_secrets
		read_ilm read_pipeline read_slm write_connector_secrets write_fleet_secrets manage_reindex
		manage_data_stream_global_retention`
	securityManagement = `
		read_security manage_api_key manage_own_api_key grant_api_key manage_token manage_oidc
		manage_service_account manage_user_profile clone_api_key`
)

var clusterPrivileges = newHierarchy(clusterManagement+" "+securityManagement+`
		all manage manage_security manage_saml delegate_pki manage_ccr read_ccr`,
	map[string]string{
		"manage":                        clusterManagement,
		"manage_security":               securityManagement,
		"monitor":                       clusterMonitoring,
		"manage_api_key":                "manage_own_api_key grant_api_key clone_api_key",
		"create_snapshot":               "monitor_snapshot",
		"manage_behavioral_analytics":   "post_behavioral_analytics_event",
		"manage_ccr":                    "read_ccr",
		"manage_connector":              "monitor_connector",
		"manage_enrich":                 "monitor_enrich",
		"manage_ilm":                    "read_ilm",
		"manage_inference":              "monitor_inference",
		"manage_ml":                     "monitor_ml",
		"manage_reindex":                "monitor_reindex",
		"manage_rollup":                 "monitor_rollup",
		"manage_slm":                    "read_slm",
		"manage_watcher":                "monitor_watcher",
		"manage_pipeline":               "manage_ingest_pipelines read_pipeline",
		"manage_ingest_pipelines":       "manage_pipeline read_pipeline",
		"manage_transform":              "manage_data_frame_transforms monitor_transform monitor_data_frame_transforms",
		"manage_data_frame_transforms":  "manage_transform monitor_transform monitor_data_frame_transforms",
		"monitor_transform":             "monitor_data_frame_transforms",
		"monitor_data_frame_transforms": "monitor_transform",

		"manage_data_stream_global_retention": "monitor_data_stream_global_retention",
	})

var (
	remoteClusterPrivileges = newHierarchy("monitor_enrich monitor_stats", nil)
	dataSourcePrivileges    = newHierarchy("create delete manage read read_metadata",
		map[string]string{"manage": "create delete read read_metadata"})
)

func lowerCased(privileges []string) []string { return newPrivilegeSet(privileges).sorted() }

// effectivePrivileges gives privileges in lower case, sorted, and without none.
func effectivePrivileges(privileges []string) []string {
	return lists.Filter(lowerCased(privileges), grantsSomething)
}
