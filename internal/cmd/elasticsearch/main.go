// Command elasticsearch runs a real, disposable Elasticsearch on loopback.
//
//	elasticsearch [-version V] [command ...]
//
// Given a command, it runs that with variables that name the node, and exits as it does. The
// command gets no input, and a TMPDIR that is removed afterwards. Without a command, it
// prints the variables and waits for Ctrl-C.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"terraform-provider-esroles/internal/testing/node"
	"terraform-provider-esroles/internal/testing/node/tether"
)

// How long an interrupted command has to finish before it is killed.
const gracePeriod = 5 * time.Second

func main() {
	version := flag.String("version", node.DefaultVersion, "one of "+strings.Join(node.Versions, ", "))
	flag.Parse()
	exitCode, err := run(untilInterrupted(), cmp.Or(*version, node.DefaultVersion), flag.Args())
	if err != nil {
		fmt.Fprintln(os.Stderr, "elasticsearch:", err)
	}
	os.Exit(exitCode)
}

func run(ctx context.Context, version string, command []string) (exitCode int, err error) {
	n, err := node.Start(ctx, node.Config{Version: version})
	if ctx.Err() != nil && err != nil {
		return exitCodeOf(signalOf(ctx)), nil
	}
	if err != nil {
		return 1, err
	}
	defer n.Stop()
	fmt.Fprintf(os.Stderr, "Elasticsearch %s is listening on %s.\n", version, n.URL)

	variables := []string{
		"ELASTICSEARCH_ENDPOINTS=" + n.URL,
		"ELASTICSEARCH_USERNAME=" + node.Username,
		"ELASTICSEARCH_PASSWORD=" + node.Password,
		"ESROLES_TEST_NODE=" + version, // tells tests that they may do anything to it
		"ESROLES_TEST_NODE_CONFIG=" + n.ConfigDir(),
	}
	if len(command) > 0 {
		return runCommand(ctx, command, variables)
	}
	for _, variable := range variables {
		fmt.Println("export", variable)
	}
	fmt.Fprintln(os.Stderr, "Ctrl-C stops it and removes its data.")
	<-ctx.Done()
	return 0, nil
}

func runCommand(ctx context.Context, command, variables []string) (exitCode int, err error) {
	t, err := tether.New()
	if err != nil {
		return 1, err
	}
	defer t.Close()
	program := exec.CommandContext(ctx, command[0], command[1:]...)
	program.Env = append(append(os.Environ(), variables...), "TMPDIR="+t.Dir)
	program.Stdout, program.Stderr = os.Stdout, os.Stderr
	program.Cancel = func() error { return tether.Signal(program, signalOf(ctx)) }
	program.WaitDelay = gracePeriod
	if err := t.Start(program); err != nil {
		return 1, err
	}
	if err := program.Wait(); program.ProcessState == nil {
		return 1, err
	}
	if status, ok := program.ProcessState.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		return exitCodeOf(status.Signal()), nil
	}
	return program.ProcessState.ExitCode(), nil
}

// exitCodeOf is what a shell reports for a program that the signal ended.
func exitCodeOf(s syscall.Signal) int { return 128 + int(s) }

type interruption struct{ signal syscall.Signal }

func (i interruption) Error() string { return i.signal.String() }

func signalOf(ctx context.Context) syscall.Signal {
	i, _ := errors.AsType[interruption](context.Cause(ctx))
	return i.signal
}

// untilInterrupted gives a context that ends with a signal, or with the parent: `go run` passes no signal on.
func untilInterrupted() context.Context {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP)
	parent := os.Getppid()
	go func() {
		for os.Getppid() == parent {
			time.Sleep(200 * time.Millisecond)
		}
		signals <- syscall.SIGHUP
	}()
	ctx, cancel := context.WithCancelCause(context.Background())
	go func() {
		received, _ := (<-signals).(syscall.Signal)
		cancel(interruption{received})
	}()
	return ctx
}
