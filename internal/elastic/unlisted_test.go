package elastic

import (
	"fmt"
	"net/http"
	"testing"
)

// No test node has the module that implies reads.
func TestImpliedReads(t *testing.T) {
	const roles = `{"plain":{"cluster":[],"applications":[],"indices":[{"names":["a"],"privileges":["read"]}]},
		"cases":{"cluster":[],"applications":[{"application":"kibana-.kibana","privileges":["read"],"resources":["*"]}],
		"indices":[{"names":["own"],"privileges":["read"]},
		{"names":[".cases*"],"privileges":["read"],"query":"{\"term\":{\"a\":1}}","implicitly_granted":true}]}}`
	got, err := answeringAlways(t, http.StatusOK, roles).ImpliedReads(t.Context())
	if err != nil || len(got) != 1 || len(got[0].Applications) != 1 || len(got[0].Indices) != 1 ||
		got[0].Indices[0].Names[0] != ".cases*" || got[0].Indices[0].Query == "" {
		t.Errorf("got %+v, %v", got, err)
	}
}

// No test node has such a version.
func TestHiddenMappings(t *testing.T) {
	const answer = `{"cluster_uuid":"u","version":{"number":%q},"metadata":{"role_mappings":{"role_mappings":[
		{"enabled":true,"roles":["superuser"],"rules":{"field":{"groups":"ops"}},"metadata":{}}]}}}`
	for version, want := range map[string]int{"8.15.0": 0, "8.15.3": 1, "8.16.0": 0} {
		got, err := answeringAlways(t, http.StatusOK, fmt.Sprintf(answer, version)).HiddenMappings(t.Context())
		if err != nil || len(got) != want || len(got["1-read-only-operator-mapping"].Body.Roles) != want {
			t.Errorf("%s: got %+v, %v", version, got, err)
		}
	}
}

func TestHiddenMappingsAreInDoubtOnlyWhereTheVersionMayHideThem(t *testing.T) {
	for profile, isInDoubt := range map[string]bool{"8.14": false, "8.15": true, "8.19": false, "9.5": false} {
		_, err := connect(t, holdingOnly(holding(t, profile), "read_security")).HiddenMappings(t.Context())
		if (err != nil) != isInDoubt || FirstFault(err) != nil {
			t.Errorf("%s: got %v", profile, err)
		}
	}
}
