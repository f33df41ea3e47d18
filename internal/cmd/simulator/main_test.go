package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/simulator"
)

// lines hands over each write, so that the test can wait for it.
type lines chan string

func (l lines) Write(line []byte) (int, error) {
	l <- string(line)
	return len(line), nil
}

func TestServePrintsItsURLAndLogsRequestsToItsProfile(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	stdout, printed := io.Pipe()
	requestLog, ended := make(lines, 1), make(chan error, 1)
	go func() {
		err := serve(ctx, "127.0.0.1:0", "8.14", simulator.Config{}, printed, requestLog)
		printed.CloseWithError(err)
		ended <- err
	}()

	url, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	// Only a version without the bulk delete answers this with a 405.
	request, err := http.NewRequestWithContext(ctx, http.MethodDelete, strings.TrimSpace(url)+"/_security/role?pretty=true", nil)
	if err != nil {
		t.Fatal(err)
	}
	request.SetBasicAuth(simulator.Username, simulator.Password)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	response.Body.Close()
	if got, want := <-requestLog, fmt.Sprintf("DELETE /_security/role?pretty=true 405 in=0 out=%d\n", response.ContentLength); got != want {
		t.Errorf("logged %q, want %q", got, want)
	}

	stop()
	if err := <-ended; err != nil {
		t.Errorf("serve ended with %v", err)
	}
}

func TestServeReportsABadAddress(t *testing.T) {
	if err := serve(t.Context(), "127.0.0.1", "9.5", simulator.Config{}, io.Discard, io.Discard); err == nil {
		t.Error("an address without a port was accepted")
	}
}

func TestServeListsTheProfilesWhenGivenAnUnknownOne(t *testing.T) {
	err := serve(t.Context(), "127.0.0.1:0", "7.17", simulator.Config{}, io.Discard, io.Discard)
	if err == nil || !strings.Contains(err.Error(), "8.14, 8.15, 8.19, 9.5") {
		t.Errorf("got %v, want an error that lists the profiles", err)
	}
}
