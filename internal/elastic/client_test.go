package elastic

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"terraform-provider-esroles/internal/elastic/transport"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

func connect(t *testing.T, handler http.Handler) *Client { return connectToAll(t, nil, handler) }

func connectToAll(t *testing.T, allowedClusters []string, handlers ...http.Handler) *Client {
	var endpoints []*url.URL
	authorities := x509.NewCertPool()
	for _, handler := range handlers {
		server := httptest.NewUnstartedServer(handler)
		if server.EnableHTTP2 = protocolMajor == 2; server.EnableHTTP2 {
			server.StartTLS()
			authorities.AddCert(server.Certificate())
		} else {
			server.Start()
		}
		t.Cleanup(server.Close)
		endpoint, _ := url.Parse(server.URL)
		endpoints = append(endpoints, endpoint)
	}
	signedIn := &http.Request{Header: http.Header{}}
	signedIn.SetBasicAuth(simulator.Username, simulator.Password)
	return New(transport.Config{
		Endpoints: endpoints, AllowedClusters: allowedClusters, Header: signedIn.Header, Secrets: []string{"s3<ret"},
		RequestTimeout: time.Minute, Retries: transport.Retries{Max: 2, FirstWait: time.Microsecond},
		TLS: &tls.Config{RootCAs: authorities},
	})
}

// connectInProcess uses no socket, so that synctest can tell when every request waits.
func connectInProcess(sim *proxy.Simulated) *Client {
	signedIn := &http.Request{Header: http.Header{}}
	signedIn.SetBasicAuth(simulator.Username, simulator.Password)
	return New(transport.Config{
		Endpoints: []*url.URL{{Scheme: "http", Host: "simulator.invalid"}}, Network: sim,
		Header: signedIn.Header, RequestTimeout: time.Minute,
	})
}

func manyRoles(count int, body role.Role) map[string]role.Role {
	roles := map[string]role.Role{}
	for i := range count {
		roles[fmt.Sprintf("role/%04d", i)] = body
	}
	return roles
}

func statuses(sim *proxy.Simulated) (all []int) {
	for _, request := range sim.Requests() {
		all = append(all, request.Status)
	}
	return all
}

func TestBatches(t *testing.T) {
	large := role.Role{RunAs: []string{strings.Repeat("u", 4<<20)}}
	tests := map[string]struct {
		server simulator.Config
		roles  map[string]role.Role
		want   []int
	}{
		"nothing to send":  {simulator.Config{}, nil, nil},
		"1,000 roles":      {simulator.Config{}, manyRoles(1000, role.Role{}), []int{200}},
		"past 1,000 roles": {simulator.Config{}, manyRoles(1001, role.Role{}), []int{200, 200}},
		"past 10 MB":       {simulator.Config{}, manyRoles(3, large), []int{200, 200}},
		"halved on 413":    {simulator.Config{MaxBodyBytes: 50}, manyRoles(8, role.Role{}), []int{413, 413, 200, 200, 200, 200}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			sim := proxy.Simulate(test.server)
			client := connect(t, sim)
			if itemErrors := client.WriteRoles(t.Context(), test.roles, nil, RefreshNow); len(itemErrors) > 0 || !slices.Equal(statuses(sim), test.want) {
				t.Fatalf("statuses %v, want %v; itemErrors: %v", statuses(sim), test.want, itemErrors)
			}
			if found, err := client.GetRoles(t.Context(), slices.Collect(maps.Keys(test.roles))); len(found) != len(test.roles) {
				t.Errorf("read back %d roles: %v", len(found), err)
			}
		})
	}
}

func TestOnlyTheRoleWithATemporaryFaultIsResent(t *testing.T) {
	sim := proxy.Simulate(simulator.Config{})
	sim.Inject(proxy.Fault{Times: 2, Effect: proxy.FailRoles("version_conflict_engine_exception", "race", "role/0001")})
	itemErrors := connect(t, sim).WriteRoles(t.Context(), manyRoles(3, role.Role{}), nil, RefreshNow)
	if requests := sim.Requests(); len(itemErrors) > 0 || string(requests[len(requests)-1].Body) != `{"roles":{"role/0001":{}}}` {
		t.Errorf("itemErrors %v after %d requests", itemErrors, len(requests))
	}
}

// A write is in every copy of the index only once the server has answered that it made it.
func TestWriteWithoutAnAnswerIsMadeAgain(t *testing.T) {
	faults := map[string]proxy.Effect{"dropped answer": proxy.DropAfter(), "500": proxy.FailAfterWrite()}
	for name, effect := range faults {
		t.Run(name, func(t *testing.T) {
			sim := proxy.Simulate(simulator.Config{})
			client := connect(t, sim)
			wantWrites := func(itemErrors ItemErrors, want ...string) {
				t.Helper()
				var got []string
				for _, request := range lists.Filter(sim.Requests(), proxy.Request.IsWrite) {
					got = append(got, request.Method)
				}
				if len(itemErrors) > 0 || !slices.Equal(got, want) {
					t.Errorf("writes %q, want %q; itemErrors: %v", got, want, itemErrors)
				}
			}

			sim.Inject(proxy.Fault{Match: proxy.Request.IsWrite, Times: 1, Effect: effect})
			wantWrites(client.WriteRoles(t.Context(), map[string]role.Role{"a": {}}, nil, RefreshNow), "POST", "POST", "PUT")

			sim.Inject(proxy.Fault{Match: proxy.Request.IsWrite, Times: 1, Effect: effect})
			wantWrites(client.DeleteRoles(t.Context(), doomed("a"), RefreshNow), "POST", "POST", "PUT", "DELETE", "DELETE")
		})
	}
}

func TestWholeRequestFaultIsPinnedOnItsRole(t *testing.T) {
	roles := map[string]role.Role{"good": {}, "bad]": {Indices: []role.IndexEntry{{Privileges: []string{"read"}}}}}
	itemErrors := connect(t, proxy.Simulate(simulator.Config{})).WriteRoles(t.Context(), roles, nil, RefreshNow)
	if !strings.Contains(itemErrors["bad]"].Error(), "cannot be an empty array") || !strings.Contains(itemErrors["good"].Error(), `over role "bad]"`) {
		t.Errorf("got %v", itemErrors)
	}
}

func TestForeignAnswersNeverMeanAbsent(t *testing.T) {
	bodies := []string{``, `{}`, `null`, `[]`, `<html>`, `{"status":"ok"}`, `{"a":{}}`, `{"a":{"cluster":[]},"b":{"cluster":[]}} x`, `{"error":"Not Found"}`,
		`{"total":0}`, `{"a":{"cluster":[],"metadata":` + strings.Repeat(`{"a":`, 1100) + `1` + strings.Repeat(`}`, 1102)}
	for _, status := range []int{200, 204, 400, 403, 404, 410} {
		for _, body := range bodies {
			client := connect(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
				w.WriteHeader(status)
				_, _ = io.WriteString(w, body)
			}))
			for _, name := range []string{"a", "a,b"} {
				_, err := client.GetRoles(t.Context(), []string{name})
				if _, ok := errors.AsType[*transport.UnexpectedAnswerError](err); !ok {
					t.Errorf("reading %q, %d %.30s gave %v", name, status, body, err)
				}
			}
			if len(client.DeleteRoles(t.Context(), doomed("a"), RefreshNow)) != 1 || len(replaceRoles(t, client, manyRoles(1, role.Role{}))) != 1 {
				t.Errorf("%d %.30s confirmed a write", status, body)
			}
		}
	}
}

// headerStripper is a proxy that drops the headers it does not know.
type headerStripper struct{ http.ResponseWriter }

func (headerStripper) Header() http.Header { return http.Header{} }

func TestAbsentBehindAProxyThatStripsHeaders(t *testing.T) {
	sim := proxy.Simulate(simulator.Config{})
	client := connect(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { sim.ServeHTTP(headerStripper{w}, r) }))
	if found, err := client.GetRoles(t.Context(), []string{"a"}); err != nil || len(found) > 0 {
		t.Errorf("got %v, %v", found, err)
	}
}

func TestForeignBodyIsNotShown(t *testing.T) {
	sim := proxy.Simulate(simulator.Config{})
	sim.Inject(proxy.Fault{Effect: proxy.RawAnswer(403, "text/html", "\x1b[2Jdenied:\ns3&lt;ret "+strings.Repeat("x", 1e6))})
	_, err := connect(t, sim).GetRoles(t.Context(), []string{"a"})
	if text := Explain(err); !strings.Contains(text, `HTTP 403 with an answer that is not Elasticsearch's (text/html). Check`) || strings.Contains(text, "denied") {
		t.Errorf("got %s", text)
	}
}

func TestOversizedAnswerIsRefusedWithoutRetry(t *testing.T) {
	var requests atomic.Int32
	client := connect(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		w.Header().Set("Content-Length", fmt.Sprint(transport.MaxAnswerBytes+1))
	}))
	if _, err := client.GetRoles(t.Context(), []string{"a"}); !errors.Is(err, transport.ErrAnswerTooLarge) || requests.Load() != 1 {
		t.Errorf("got %v after %d requests", err, requests.Load())
	}
}

// replaceRoles writes roles one by one, as it takes to remove their metadata.
func replaceRoles(t *testing.T, client *Client, roles map[string]role.Role) ItemErrors {
	old, _ := role.ParseText(`{"description":"old","metadata":{"old":1}}`)
	before := Roles{}
	for name := range roles {
		before[name] = role.Stored{Body: old}
	}
	return client.WriteRoles(t.Context(), roles, before, RefreshNow)
}

// doomed gives roles without privileges.
func doomed(names ...string) Roles {
	roles := Roles{}
	for _, name := range names {
		roles[name] = role.Stored{}
	}
	return roles
}
