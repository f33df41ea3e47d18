package sets

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
)

// Passing over an argument from a newer release could mean passing over a guard.
func TestStateFromANewerReleaseIsRefused(t *testing.T) {
	tests := []struct {
		version int64
		state   string
		refused bool
	}{
		{roleSetSchema.Version, `{"role":{}}`, false},
		{roleSetSchema.Version + 1, `{"role":{}}`, true},
		{roleSetSchema.Version, `{"role":{},"a_new_guard":true}`, true},
	}
	for _, test := range tests {
		resp, err := NewRoleSet().UpgradeResourceState(t.Context(),
			&tfprotov6.UpgradeResourceStateRequest{Version: test.version, RawState: &tfprotov6.RawState{JSON: []byte(test.state)}})
		if err != nil || (firstError(resp.Diagnostics) != nil) != test.refused {
			t.Errorf("version %d, %s: %v, %v", test.version, test.state, err, resp)
		}
	}
}
