// Command simulator serves the simulated Elasticsearch until it is interrupted.
// The first line of its output is the URL. Sign in as elastic, with the password
// changeme. The flag -profile picks the kind of cluster, and -cluster-name and
// -cluster-uuid say which one it is. Besides roles, it takes PUT and DELETE for
// users and role mappings, which are listed but cannot sign in.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"maps"
	"net"
	"net/http"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

func main() {
	address := flag.String("listen", "127.0.0.1:0", "address to listen on; port 0 picks a free one")
	logRequests := flag.Bool("log", false, "log one line per request on stderr")
	profileName := flag.String("profile", "9.5", "kind of cluster: "+profileNames())
	var config simulator.Config
	flag.StringVar(&config.ClusterName, "cluster-name", simulator.DefaultClusterName, "name that the cluster reports")
	flag.StringVar(&config.ClusterUUID, "cluster-uuid", simulator.DefaultClusterUUID, "UUID that the cluster reports")
	flag.BoolVar(&config.Kibana, "kibana", true, "define a small set of application privileges like Kibana's")
	flag.Parse()

	requestLog := io.Discard
	if *logRequests {
		requestLog = os.Stderr
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := serve(ctx, *address, *profileName, config, os.Stdout, requestLog)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "simulator:", err)
		os.Exit(1)
	}
}

func profileNames() string {
	return strings.Join(slices.Sorted(maps.Keys(simulator.Profiles)), ", ")
}

// serve runs until ctx ends.
func serve(
	ctx context.Context, address, profileName string, config simulator.Config, stdout, requestLog io.Writer,
) error {
	profile, ok := simulator.Profiles[profileName]
	if !ok {
		return fmt.Errorf("unknown profile %q: choose one of %s", profileName, profileNames())
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err != nil {
		return fmt.Errorf("opening the port: %w", err)
	}
	logger := log.New(requestLog, "", 0)
	config.Profile = profile
	cluster := proxy.Simulate(config)
	cluster.Log = func(r proxy.Request) { logger.Print(describe(r)) }
	server := &http.Server{
		Handler:           cluster,
		ReadHeaderTimeout: time.Minute,
	}
	// The roles live in memory only, so there is nothing to shut down gently for.
	defer func() { _ = server.Close() }()

	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	if _, err := fmt.Fprintf(stdout, "http://%s\n", listener.Addr()); err != nil {
		return fmt.Errorf("printing the URL: %w", err)
	}
	select {
	case err := <-failed:
		return fmt.Errorf("serving: %w", err)
	case <-ctx.Done():
		return nil
	}
}

func describe(r proxy.Request) string {
	target := r.Path
	if len(r.Query) > 0 {
		target += "?" + r.Query.Encode()
	}
	return fmt.Sprintf("%s %s %d in=%d out=%d", r.Method, target, r.Status, len(r.Body), r.ResponseBytes)
}
