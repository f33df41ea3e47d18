// Command terraform-provider-esroles is a Terraform and OpenTofu provider for Elasticsearch security roles.
package main

import (
	"flag"
	"log"
	"os"
	runtimedebug "runtime/debug"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"

	"terraform-provider-esroles/internal/provider"
)

// The build sets these.
var (
	version = "dev"
	address = "terraform.local/local/esroles"
)

func main() {
	debug := flag.Bool("debug", false, "run on its own, for a debugger to attach to")
	flag.Parse()

	// A provider lives for seconds, and at the default it spends a quarter of them collecting garbage.
	if os.Getenv("GOGC") == "" {
		runtimedebug.SetGCPercent(400)
	}

	var options []tf6server.ServeOpt
	if *debug {
		options = append(options, tf6server.WithManagedDebug())
	}
	newServer := func() tfprotov6.ProviderServer { return provider.NewServer(version) }
	if err := tf6server.Serve(address, newServer, options...); err != nil {
		log.Fatal(err)
	}
}
