package simulator_test

import (
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-esroles/internal/simulator"
)

func TestRequestLog(t *testing.T) {
	c := startWith(t, "unlogged")
	c.Delete("unlogged")
	c.do("PUT", rolesPath+"/a%2Fb?refresh=false", `{}`, "X-Opaque-Id", "id")

	requests := c.Requests()
	if len(requests) != 1 {
		t.Fatalf("logged %d requests, want 1", len(requests))
	}
	got := requests[0]
	wantEqual(t, []string{got.Method, got.Path, got.Query.Get("refresh"), got.Header.Get("X-Opaque-Id"), string(got.Body)},
		[]string{"PUT", rolesPath + "/a%2Fb", "false", "id", `{}`})

	c.ClearRequests()
	wantEqual(t, len(c.Requests()), 0)
}

func TestLogFunctionReplacesTheRequestLog(t *testing.T) {
	var paths []string
	server := simulator.New(simulator.Config{Log: func(r simulator.Request) { paths = append(paths, r.Path) }})
	serveDirectly(server, "GET", "/", "")
	wantEqual(t, paths, []string{"/"})
	wantEqual(t, len(server.Requests()), 0)
}

func TestIsWrite(t *testing.T) {
	tests := []struct {
		method, path string
		want         bool
	}{
		{"POST", rolesPath, true},
		{"DELETE", rolesPath + "/", true},
		{"PUT", rolesPath + "/r", true},
		{"POST", rolesPath + "/_query", true},
		{"GET", rolesPath + "/r", false},
		{"PUT", rolesPath, false},
		{"POST", queryPath, false},
		{"POST", "/_security/role_mapping", false},
	}
	for _, test := range tests {
		if got := (simulator.Request{Method: test.method, Path: test.path}).IsWrite(); got != test.want {
			t.Errorf("IsWrite(%s %s) = %v", test.method, test.path, got)
		}
	}
}

func TestPutAndDeleteKeepTheRules(t *testing.T) {
	c := startWith(t)
	err := c.Put("viewer", `{}`)
	if refusal, ok := errors.AsType[*simulator.Error](err); !ok || refusal.Status != 400 {
		t.Errorf("Put of a reserved name = %v, want a 400", err)
	}
	c.Delete("viewer")
	c.get(rolesPath+"/viewer").wantFragment(200, "_reserved")
}

func TestLatency(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		began := time.Now()
		serveDirectly(simulator.New(simulator.Config{Latency: time.Minute}), "GET", "/", "")
		wantEqual(t, time.Since(began), time.Minute)
	})
}
