package main

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/simulator"
)

// lines hands over each write, so that the test can wait for it.
type lines chan string

func (l lines) Write(line []byte) (int, error) {
	l <- string(line)
	return len(line), nil
}

func TestServePrintsItsURLAndLogsRequests(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	stdout, printed := io.Pipe()
	requestLog, ended := make(lines, 1), make(chan error, 1)
	go func() {
		err := serve(ctx, "127.0.0.1:0", printed, requestLog)
		printed.CloseWithError(err)
		ended <- err
	}()

	url, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, strings.TrimSpace(url)+"/_security/role/r?pretty=true", nil)
	if err != nil {
		t.Fatal(err)
	}
	request.SetBasicAuth(simulator.Username, simulator.Password)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	response.Body.Close()
	if got, want := <-requestLog, "GET /_security/role/r?pretty=true 404 in=0 out=2\n"; got != want {
		t.Errorf("logged %q, want %q", got, want)
	}

	stop()
	if err := <-ended; err != nil {
		t.Errorf("serve ended with %v", err)
	}
}

func TestServeReportsABadAddress(t *testing.T) {
	if err := serve(t.Context(), "127.0.0.1", io.Discard, io.Discard); err == nil {
		t.Error("an address without a port was accepted")
	}
}
