// Command bench times a real CLI against the simulator: this provider, a
// provider that does nothing (the floor), and optionally Elastic's (the peer).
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
	chosen := []string{"json", "blocks", "reads", "rules", "users"}
	flag.Func("roles", "numbers of roles (default 100,1000,10000)", listFlag(&sizes, strconv.Atoi))
	flag.Func("latency", "delays added to each request (default 0,20ms)", listFlag(&latencies, time.ParseDuration))
	flag.Func("forms", "json, blocks, reads (import, data sources, decode_roles), rules (forbid_access) "+
		"and users (who_can, with as many users as roles) (default all)", listFlag(&chosen, knownForm))
	runs := flag.Int("runs", 5, "runs to take the median of")
	asJSON := flag.Bool("json", false, "plan and apply with -json, so that the CLI draws no diff")
	provider := flag.String("provider", ".build/bin/terraform-provider-esroles", "this provider's binary")
	peer := flag.String("peer", "", "a binary of terraform-provider-elasticstack")
	flag.Parse()
	if *runs < 1 || slices.Min(sizes) < 1 {
		return fmt.Errorf("-runs and -roles must be at least 1")
	}
	cli, err := workspace.FindCLI()
	if err != nil {
		return err
	}

	printHeader(cli, *runs)
	for _, latency := range latencies {
		for _, roles := range sizes {
			if err := (setting{roles, latency, *runs, *asJSON}).compare(chosen, *provider, *peer); err != nil {
				return err
			}
		}
	}
	return nil
}

// compare prints the rows for one number of roles and one latency.
func (s setting) compare(chosen []string, provider, peer string) error {
	var peerResults []result
	if peer != "" && s.roles <= peerMaxRoles {
		results, err := s.measure(peerScenario, peer)
		if err != nil {
			return err
		}
		peerResults = results[0]
		s.printRows("peer", peerResults, nil, nil)
	}
	for _, form := range chosen {
		if !forms[form].hasFloor {
			results, err := s.measure(forms[form], provider)
			if err != nil {
				return err
			}
			s.printRows(form, results[0], nil, nil)
			continue
		}
		results, err := s.measure(forms[form], provider, floorBinary)
		if err != nil {
			return err
		}
		s.printRows(form, results[0], results[1], peerResults)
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
