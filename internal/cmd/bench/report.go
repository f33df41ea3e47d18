package main

import (
	"fmt"
	"path/filepath"
	"runtime"
	"time"
)

// The report is a Markdown table, printed row by row since a whole run is long.

const rowFormat = "| %6v | %7v | %-10v | %-17v | %7v | %11v | %8v | %7v | %7v | %7v | %13v |\n"

func printHeader(cli, server string, runs int) {
	fmt.Printf("%s against %s, %s/%s, %d cores, medians of %d runs\n\n",
		filepath.Base(cli), server, runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runs)
	fmt.Printf(rowFormat, "count", "latency", "form", "step",
		"seconds", "CPU seconds", "requests", "peak MB", "floor", "× floor", "× faster than peer")
	fmt.Println("|--:|--:|---|---|--:|--:|--:|--:|--:|--:|--:|")
}

func (s setting) printRows(form string, results, floor, peer []result) {
	for i, r := range results {
		var floorSeconds, timesFloor, timesFaster string
		if floor != nil {
			floorSeconds = seconds(floor[i].elapsed)
			timesFloor = fmt.Sprintf("%.2f", r.elapsed.Seconds()/floor[i].elapsed.Seconds())
		}
		if peer != nil {
			timesFaster = fmt.Sprintf("%.1f", peer[i].elapsed.Seconds()/r.elapsed.Seconds())
		}
		fmt.Printf(rowFormat, s.roles, s.latency, form, r.step,
			seconds(r.elapsed), seconds(r.cpu), r.requests, r.peakBytes>>20, floorSeconds, timesFloor, timesFaster)
	}
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.2f", d.Seconds()) }
