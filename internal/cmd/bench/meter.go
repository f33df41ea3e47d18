package main

import (
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"

	"terraform-provider-esroles/internal/testing/workspace"
)

// The CLI starts providers itself, so only a parent in between can learn their peak memory and CPU time.
// This program stands in as that parent, for every provider alike.

const (
	binaryVariable = "BENCH_PROVIDER"
	floorBinary    = "the floor"
	usageFile      = "usage"
)

func installMeter(w *workspace.Workspace, dir, source, binary string) error {
	self, err := os.Executable()
	if err == nil && binary != floorBinary {
		binary, err = filepath.Abs(binary)
	}
	if err != nil {
		return err
	}
	w.Env = append(w.Env, binaryVariable+"="+binary, "TF_CLI_ARGS=-no-color")
	return os.Symlink(self, filepath.Join(dir, "terraform-provider-"+path.Base(source)))
}

func serveAsProvider() error {
	if len(os.Args) > 1 {
		return serveFloor()
	}
	provider := exec.Command(os.Getenv(binaryVariable))
	if os.Getenv(binaryVariable) == floorBinary {
		provider = exec.Command(os.Args[0], "floor")
	}
	provider.Stdout, provider.Stderr = os.Stdout, os.Stderr
	if err := provider.Run(); err != nil {
		return err
	}

	used, _ := provider.ProcessState.SysUsage().(*syscall.Rusage)
	peak := used.Maxrss
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	file, err := os.OpenFile(usageFile, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = fmt.Fprintln(file, peak, used.Utime.Nano()+used.Stime.Nano())
	return err
}

// usage is that of a command's provider processes: the most memory of any, and the CPU time of all.
type usage struct {
	peakBytes int64
	cpu       time.Duration
}

// takeUsage gives the usage since the last call.
func takeUsage(w *workspace.Workspace) (all usage) {
	file := filepath.Join(w.Dir, usageFile)
	defer os.Remove(file)
	lines, _ := os.ReadFile(file)
	for line := range strings.Lines(string(lines)) {
		var one usage
		_, _ = fmt.Sscan(line, &one.peakBytes, &one.cpu) // serveAsProvider wrote it
		all = usage{max(all.peakBytes, one.peakBytes), all.cpu + one.cpu}
	}
	return all
}
