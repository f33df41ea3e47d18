package revocation

import (
	"flag"
	"testing"
	"time"

	"terraform-provider-esroles/internal/testing/node"
)

var (
	providerDir = flag.String("provider", "", "the folder that holds the provider's binary")
	version     = flag.String("elasticsearch", "", "the version of the nodes, if not "+node.DefaultVersion)
	applies     = flag.Int("applies", 3, "how often to revoke a role from people who keep calling, at most 300")
)

// patience is long, since three nodes and a CLI may share a small machine.
const patience = 2 * time.Minute

// nodeConfig skips the test if there is no provider to run.
func nodeConfig(t *testing.T) node.Config {
	t.Helper()
	if *providerDir == "" {
		t.Skip("needs real nodes and a built provider: run make revocation")
	}
	return node.Config{Version: *version}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func waitUntil(t *testing.T, what string, isSo func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !isSo(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}
