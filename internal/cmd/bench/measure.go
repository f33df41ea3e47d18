package main

import (
	"cmp"
	"errors"
	"fmt"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/workspace"
)

type setting struct {
	cluster        cluster
	roles          int
	latency        time.Duration
	runs, peerRuns int
	asJSON         bool
}

type result struct {
	step     string
	elapsed  time.Duration
	requests int64
	usage
}

// measure gives the results of each binary. They take turns, so that a slow spell of the machine hits them alike.
func (s setting) measure(sc scenario, times int, binaries ...string) (_ [][]result, err error) {
	if sc.hasEstate() {
		e := sc.estate(s.cluster, s.roles)
		defer func() { err = errors.Join(err, e.remove()) }()
		if err := e.build(); err != nil {
			return nil, err
		}
	}
	runs := make([][][]result, len(binaries))
	for range times {
		for i, binary := range binaries {
			results, err := s.runOnce(binary, sc)
			if err != nil {
				return nil, err
			}
			runs[i] = append(runs[i], results)
		}
	}
	medians := make([][]result, len(binaries))
	for i := range binaries {
		for step := range sc.steps {
			medians[i] = append(medians[i], median(runs[i], step))
		}
	}
	return medians, nil
}

// median gives, for one step, the median of each figure, but the highest peak of any run.
func median(runs [][]result, step int) result {
	var elapsed, cpu []time.Duration
	var requests, peaks []int64
	for _, run := range runs {
		r := run[step]
		elapsed, cpu = append(elapsed, r.elapsed), append(cpu, r.cpu)
		requests, peaks = append(requests, r.requests), append(peaks, r.peakBytes)
	}
	return result{runs[0][step].step, middle(elapsed), middle(requests), usage{slices.Max(peaks), middle(cpu)}}
}

func middle[T cmp.Ordered](values []T) T { return slices.Sorted(slices.Values(values))[len(values)/2] }

// runOnce plays a scenario in a new workspace, and leaves the cluster as it was.
func (s setting) runOnce(binary string, sc scenario) (results []result, err error) {
	var requests atomic.Int64
	front := proxy.New(s.cluster)
	front.Latency, front.Log = s.latency, func(proxy.Request) { requests.Add(1) }
	server := httptest.NewServer(front)
	defer server.Close()
	meterDir, err := os.MkdirTemp("", "esroles-meter")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(meterDir)
	w, err := workspace.New(sc.source, meterDir)
	if err != nil {
		return nil, err
	}
	defer w.Remove()
	w.Connect(server.URL, s.cluster.username, s.cluster.password)
	err = errors.Join(installMeter(w, meterDir, sc.source, binary), s.supplyRoles(w, sc.seeded))
	if err != nil {
		return nil, err
	}

	if s.asJSON {
		w.Env = append(w.Env, "TF_CLI_ARGS_plan=-json", "TF_CLI_ARGS_apply=-json")
	}

	for _, st := range sc.steps {
		if err := w.Write("main.tf", st.config(s.roles)); err != nil {
			return nil, err
		}
		requests.Store(0)
		start := time.Now()
		run, err := w.Run(strings.Fields(st.command)...)
		elapsed := time.Since(start)
		if err != nil || run.ExitCode != 0 || !strings.Contains(run.Stdout, st.prints) {
			return nil, errors.Join(err, fmt.Errorf("%s with %s went wrong:\n%.2000s", st.name, binary, run.Output()))
		}
		results = append(results, result{st.name, elapsed, requests.Load(), takeUsage(w)})
	}
	if sc.hasEstate() {
		return results, nil
	}
	stored, err := s.cluster.clear(sc.path())
	if err == nil && stored != s.roles && binary != floorBinary {
		err = fmt.Errorf("%s left %d under %s, not %d", binary, stored, sc.path(), s.roles)
	}
	return results, err
}

func (s setting) supplyRoles(w *workspace.Workspace, seeded bool) error {
	var names, bodies []string
	for i := range s.roles {
		name := teamName(i)
		names, bodies = append(names, `"`+name+`":true`), append(bodies, `"`+name+`":`+roleBody(name))
	}
	if seeded {
		if err := s.cluster.seedRoles(s.roles); err != nil {
			return err
		}
	}
	// The names are an object's keys, because toset() of a long tuple would add a quadratic cost of its own.
	return errors.Join(
		w.Write("names.json", "{"+strings.Join(names, ",")+"}"),
		w.Write("roles.json", "{"+strings.Join(bodies, ",\n")+"}"),
	)
}
