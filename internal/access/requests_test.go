package access_test

import (
	"strings"
	"testing"

	"terraform-provider-esroles/internal/access"
)

func TestAllowsRequest(t *testing.T) {
	const index, cluster = access.IndexPrivilege, access.ClusterPrivilege
	tests := []struct {
		kind         access.Kind
		held, action string
		allows       bool
		doubt        access.Doubt
	}{
		{index, "Create_Index", "indices:admin/create", true, access.Certain},
		{index, "create_doc", "indices:data/write/index:op_type/create", true, access.Certain},
		{index, "create_doc read", "indices:data/write/index:op_type/index", false, access.Certain},
		{index, "indices:data/write/bulk", "indices:data/write/bulk[s]", true, access.Certain},
		{index, "indices:*/get", "indices:data/read/get", true, access.Certain},
		{index, "indices:*/get", "indices:data/read/search", false, access.Certain},
		{index, "read_failure_store", "indices:data/read/search", false, access.Certain},
		{index, "write", "indices:admin/mapping/put", true, access.VariesByRequest},
		{index, "manage write", "indices:admin/mapping/put", true, access.Certain},
		{index, "read", "indices:admin/shards/search_shards", true, access.VariesByVersion},
		{index, "future", "indices:data/read/search", true, access.UnknownPrivilege},
		{index, "all", "indices:admin/index_template/put", false, access.Certain},
		{cluster, "manage_index_templates", "indices:admin/index_template/put", true, access.Certain},
		{cluster, "manage", "cluster:admin/xpack/security/role/put", false, access.Certain},
		{cluster, "monitor_stats", "cluster:monitor/stats", true, access.Certain},
		{cluster, "manage_own_api_key", "cluster:admin/xpack/security/api_key/get", true, access.VariesByRequest},
		{cluster, "", "cluster:admin/xpack/security/user/authenticate", true, access.Certain},
	}
	for _, test := range tests {
		allows, doubt := access.AllowsRequest(test.kind, strings.Fields(test.held), test.action)
		if allows != test.allows || doubt != test.doubt {
			t.Errorf("%+v: got %t with doubt %d", test, allows, doubt)
		}
	}
}

func TestPrivilegesForGivesTheBestAdviceFirst(t *testing.T) {
	for action, want := range map[string]string{
		"indices:data/write/bulk[s]":                  "create_doc create index write delete all",
		"indices:data/write/delete":                   "delete write all",
		"indices:data/read/search":                    "read all",
		"indices:data/read/field_caps":                "view_index_metadata read manage all",
		"indices:admin/rollover":                      "manage manage_follow_index all",
		"indices:admin/mapping/put":                   "manage all",
		"indices:admin/index_template/put":            "manage_index_templates manage all",
		"cluster:monitor/stats":                       "monitor manage monitor_stats all",
		"cluster:admin/ingest/pipeline/get":           "read_pipeline manage_pipeline manage manage_ingest_pipelines all",
		"cluster:admin/xpack/security/api_key/create": "manage_own_api_key manage_api_key manage_security all",
		"nonsense:": "",
	} {
		if got := strings.Join(access.PrivilegesFor(access.KindOfAction(action), action), " "); got != want {
			t.Errorf("%s: got %q, want %q", action, got, want)
		}
	}
}
