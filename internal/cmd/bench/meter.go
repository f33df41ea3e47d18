package main

import (
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"

	"terraform-provider-esroles/internal/testing/workspace"
)

// The CLI starts providers itself, so only a parent in between can learn their peak memory.
// This program stands in as that parent, for every provider alike.

const (
	binaryVariable = "BENCH_PROVIDER"
	floorBinary    = "the floor"
	peaksFile      = "peaks"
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

	usage, _ := provider.ProcessState.SysUsage().(*syscall.Rusage)
	peak := usage.Maxrss
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	peaks, err := os.OpenFile(peaksFile, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600)
	if err != nil {
		return err
	}
	defer peaks.Close()
	_, err = fmt.Fprintln(peaks, peak)
	return err
}

// takePeak gives the most memory that any provider process has used since the last call.
func takePeak(w *workspace.Workspace) (highest int64) {
	file := filepath.Join(w.Dir, peaksFile)
	defer os.Remove(file)
	peaks, _ := os.ReadFile(file)
	for line := range strings.FieldsSeq(string(peaks)) {
		peak, _ := strconv.ParseInt(line, 10, 64)
		highest = max(highest, peak)
	}
	return highest
}
