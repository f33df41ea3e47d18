// Command bench times a real CLI against the simulator or a real node of its own: this
// provider, one that only hands values back (the floor), and optionally Elastic's (the peer).
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"terraform-provider-esroles/internal/testing/workspace"
)

// The peer takes minutes at 1,000 roles.
const peerMaxRoles = 1000

func main() {
	run := benchmark
	if strings.HasPrefix(filepath.Base(os.Args[0]), "terraform-provider-") {
		run = serveAsProvider
	}
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func benchmark() error {
	sizes, latencies := []int{100, 1000, 10_000}, []time.Duration{0, 20 * time.Millisecond}
	chosen := strings.Fields("json gated blocks mappings reads rules access broad people revocation")
	flag.Func("roles", "numbers of roles, or of mappings (default 100,1000,10000)", listFlag(&sizes, strconv.Atoi))
	flag.Func("latency", "delays added to each request (default 0,20ms)", listFlag(&latencies, time.ParseDuration))
	flag.Func("forms", "json, gated (json with forbid_widening, allow_widening and owner), blocks, mappings, "+
		"reads (import, data sources, decode_roles), rules (forbid_access), "+
		"access, also called users (esroles_access, with ten users and ten API keys for each role), "+
		"broad (esroles_access about one team's logs, and about all), "+
		"people (edits of those roles, with protect) and revocation (their mappings moved and deleted) "+
		"(default all)", listFlag(&chosen, knownForm))
	runs := flag.Int("runs", 5, "runs to take the median of")
	peerRuns := flag.Int("peer-runs", 3, "the same for the peer, which takes minutes")
	asJSON := flag.Bool("json", false, "plan and apply with -json, so that the CLI draws no diff")
	builds := flag.String("provider", ".build/bin/terraform-provider-esroles",
		"this provider's binary, or several with commas between them, which then take turns")
	peer := flag.String("peer", "", "a binary of terraform-provider-elasticstack")
	version := flag.String("elasticsearch", "", "version of a real node to start in place of the simulator")
	flag.Parse()
	if min(*runs, *peerRuns) < 1 || slices.Min(sizes) < 1 {
		return fmt.Errorf("-runs, -peer-runs and -roles must be at least 1")
	}
	cli, err := workspace.FindCLI()
	if err != nil {
		return err
	}
	server, err := startCluster(*version)
	if err != nil {
		return err
	}
	defer server.stop()

	printHeader(cli, server.title, *runs)
	for _, latency := range latencies {
		for _, roles := range sizes {
			s := setting{server, roles, latency, *runs, *peerRuns, *asJSON}
			if err := s.compare(chosen, strings.Split(*builds, ","), *peer); err != nil {
				return err
			}
		}
	}
	return nil
}

// compare prints the rows for one number of roles and one latency.
func (s setting) compare(chosen, builds []string, peer string) error {
	ofPeer := map[*scenario][]result{} // several forms share one
	for _, form := range chosen {
		sc, binaries := forms[form], builds
		if sc.peer != nil {
			binaries = append(slices.Clip(builds), floorBinary)
		}
		if sc.peer != nil && peer != "" && s.roles <= peerMaxRoles && ofPeer[sc.peer] == nil {
			results, err := s.measure(*sc.peer, s.peerRuns, peer)
			if err != nil {
				return err
			}
			ofPeer[sc.peer] = results[0]
			s.printRows("peer", results[0], nil, nil)
		}
		results, err := s.measure(sc, s.runs, binaries...)
		if err != nil {
			return err
		}
		var ofFloor []result
		if sc.peer != nil {
			ofFloor = results[len(builds)]
		}
		for i := range builds {
			label := form
			if len(builds) > 1 {
				label += fmt.Sprint(" #", i+1)
			}
			s.printRows(label, results[i], ofFloor, ofPeer[sc.peer])
		}
	}
	return nil
}

func knownForm(name string) (string, error) {
	if _, known := forms[name]; !known {
		return "", fmt.Errorf("there is no form %q", name)
	}
	return name, nil
}

func listFlag[T any](target *[]T, parse func(string) (T, error)) func(string) error {
	return func(text string) error {
		*target = nil
		for item := range strings.SplitSeq(text, ",") {
			parsed, err := parse(item)
			if err != nil {
				return err
			}
			*target = append(*target, parsed)
		}
		return nil
	}
}
