// Package acceptance tests the provider through a real Terraform or OpenTofu.
package acceptance

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"

	"terraform-provider-esroles/internal/provider"
	"terraform-provider-esroles/internal/testing/simulator"
	"terraform-provider-esroles/internal/testing/workspace"
)

var realCluster = flag.Bool("real-cluster", false, "test against the cluster that the ELASTICSEARCH_* variables name")

// Set once by TestMain.
var cli, providerDir string

const binaryName = "terraform-provider-esroles"

// The test binary doubles as the provider, so that the race detector covers it too.
func TestMain(m *testing.M) {
	run := func() error { return runTests(m) }
	if filepath.Base(os.Args[0]) == binaryName {
		run = func() error { return tf6server.Serve(workspace.Source, newProvider) }
	}
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func newProvider() tfprotov6.ProviderServer { return provider.NewServer("test") }

func runTests(m *testing.M) (err error) {
	flag.Parse()
	if _, known := simulator.Profiles[chosenProfile()]; !known && !*realCluster {
		return fmt.Errorf("there is no profile %q", chosenProfile())
	}
	if cli, err = workspace.FindCLI(); err != nil {
		return err
	}
	if providerDir, err = os.MkdirTemp("", "esroles-provider"); err != nil {
		return err
	}
	defer os.RemoveAll(providerDir)
	self, err := os.Executable()
	if err != nil {
		return err
	}
	if err := os.Symlink(self, filepath.Join(providerDir, binaryName)); err != nil {
		return err
	}

	for _, entry := range os.Environ() {
		if name, _, _ := strings.Cut(entry, "="); strings.HasPrefix(name, "ELASTICSEARCH_") && !*realCluster {
			os.Unsetenv(name)
		}
	}
	if *realCluster {
		if err := takeRouteFromEnvironment(); err != nil {
			return err
		}
	}
	os.Setenv("GORACE", "halt_on_error=1 atexit_sleep_ms=0")
	os.Setenv("CHECKPOINT_DISABLE", "1")
	os.Setenv("TF_CLI_CONFIG_FILE", os.DevNull)
	setUpPluginTesting()
	m.Run()
	return nil
}
