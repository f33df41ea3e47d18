// Command terraform-provider-esroles is a Terraform and OpenTofu provider for Elasticsearch security roles.
package main

import (
	"flag"
	"log"
	"os"
	"runtime"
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

	// A provider lives for seconds, and with a small heap it would spend a quarter of them collecting garbage.
	// This block counts as heap, and so makes collections rare. It is never touched, and takes no real memory.
	ballast := make([]byte, 96<<20)
	defer runtime.KeepAlive(ballast)
	// A large heap then grows by half between collections, where by default it would double.
	if os.Getenv("GOGC") == "" {
		runtimedebug.SetGCPercent(50)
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
