package simulator_test

import (
	"fmt"
	"testing"
)

// referenceRoles are the two roles of the examples in Elastic's reference for
// the bulk put, which differ only in the administrator's cluster privilege.
func referenceRoles(adminPrivilege string) string {
	const role = `{
		"cluster": [%q],
		"indices": [{
			"names": %s,
			"privileges": [%q],
			"field_security": {"grant": ["title", "body"]},
			"query": "{\"match\": {\"title\": \"foo\"}}"
		}],
		"applications": [{"application": "myapp", "privileges": ["admin", "read"], "resources": ["*"]}],
		"run_as": ["other_user"],
		"metadata": {"version": 1}
	}`
	return `"my_admin_role":` + fmt.Sprintf(role, adminPrivilege, `["index1", "index2"]`, "all") +
		`,"my_user_role":` + fmt.Sprintf(role, "all", `["index1"]`, "read")
}

func TestReferenceExampleCreatesBothRoles(t *testing.T) {
	c := startWith(t)
	c.bulkPut(referenceRoles("all")).want(200, `{"created":["my_admin_role","my_user_role"]}`)
	c.wantStored("my_admin_role", "my_user_role")
}

func TestReferenceExampleSucceedsInPart(t *testing.T) {
	const reason = "Validation Failed: 1: unknown cluster privilege [bad_cluster_privilege]. " +
		"a privilege must be either one of the predefined cluster privilege names [" +
		"manage_own_api_key,manage_data_stream_global_retention,monitor_data_stream_global_retention,none," +
		"cancel_task,cross_cluster_replication,cross_cluster_search,delegate_pki,grant_api_key," +
		"manage_autoscaling,manage_index_templates,manage_logstash_pipelines,manage_oidc,manage_saml," +
		"manage_search_application,manage_search_query_rules,manage_search_synonyms,manage_service_account," +
		"manage_token,manage_user_profile,monitor_connector,monitor_enrich,monitor_inference,monitor_ml," +
		"monitor_rollup,monitor_snapshot,monitor_stats,monitor_text_structure,monitor_watcher," +
		"post_behavioral_analytics_event,read_ccr,read_connector_secrets,read_fleet_secrets,read_ilm," +
		"read_pipeline,read_security,read_slm,transport_client,write_connector_secrets,write_fleet_secrets," +
		"create_snapshot,manage_behavioral_analytics,manage_ccr,manage_connector,manage_enrich,manage_ilm," +
		"manage_inference,manage_ml,manage_rollup,manage_slm,manage_watcher,monitor_data_frame_transforms," +
		"monitor_transform,manage_api_key,manage_ingest_pipelines,manage_pipeline," +
		"manage_data_frame_transforms,manage_transform,manage_security,monitor,manage,all" +
		"] or a pattern over one of the available cluster actions;"

	c := startWith(t)
	c.bulkPut(referenceRoles("bad_cluster_privilege")).want(200, `{
		"created": ["my_user_role"],
		"errors": {"count": 1, "details": {
			"my_admin_role": {"type": "action_request_validation_exception", "reason": "`+reason+`"}
		}}
	}`)
	c.wantStored("my_user_role")
}
