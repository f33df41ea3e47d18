package proxy_test

import (
	"errors"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

const rolesPath = "/_security/role"

// cluster reaches its simulator over a socket, as it would a real node.
type cluster struct {
	*proxy.Proxy
	t   *testing.T
	sim *simulator.Server
	url string
}

func startWith(t *testing.T, roles ...string) cluster {
	sim := simulator.New(simulator.Config{})
	for _, name := range roles {
		if err := sim.Put(name, `{}`); err != nil {
			t.Fatal(err)
		}
	}
	origin := httptest.NewServer(sim)
	t.Cleanup(origin.Close)
	endpoint, _ := url.Parse(origin.URL)
	p := proxy.New(proxy.Remote(endpoint, nil))
	front := httptest.NewServer(p)
	t.Cleanup(front.Close)
	return cluster{p, t, sim, front.URL}
}

type answer struct {
	status int
	header http.Header
	body   string
	err    error
}

func (c cluster) do(method, path, body string) answer {
	request, _ := http.NewRequest(method, c.url+path, strings.NewReader(body))
	request.SetBasicAuth(simulator.Username, simulator.Password)
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return answer{err: err}
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	return answer{response.StatusCode, response.Header, string(content), err}
}

func (c cluster) want(got answer, status int, fragment string) {
	c.t.Helper()
	if got.status != status || !strings.Contains(got.body, fragment) {
		c.t.Errorf("got %d %s, want %d with %s", got.status, got.body, status, fragment)
	}
}

func (c cluster) wantStored(names ...string) {
	c.t.Helper()
	wantEqual(c.t, names, slices.Sorted(maps.Keys(c.sim.Roles())))
}

func wantEqual[T any](t *testing.T, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestEffectsOnAWrite(t *testing.T) {
	both := []string{"a", "b"}
	for name, test := range map[string]struct {
		effect   proxy.Effect
		status   int
		fragment string
		err      error
		stored   []string
	}{
		"none":              {proxy.Effect{}, 200, `{"created":["a","b"]}`, nil, both},
		"Reject":            {proxy.Reject(429, "t", "r"), 429, `{"error":{"root_cause":[{"type":"t","reason":"r"}],"type":"t","reason":"r"},"status":429}`, nil, nil},
		"RawAnswer":         {proxy.RawAnswer(502, "text/html", "<p>down"), 502, "<p>down", nil, nil},
		"FailRoles by name": {proxy.FailRoles("t", "r", "a"), 200, `{"created":["b"],"errors":{"count":1,"details":{"a":{"type":"t","reason":"r"}}}}`, nil, []string{"b"}},
		"FailRoles":         {proxy.FailRoles("t", "r"), 200, `{"errors":{"count":2`, nil, nil},
		"DropBefore":        {proxy.DropBefore(), 0, "", io.EOF, nil},
		"DropAfter":         {proxy.DropAfter(), 0, "", io.EOF, both},
		"TruncateBody":      {proxy.TruncateBody(), 200, `{"created"`, io.ErrUnexpectedEOF, both},
		"FailAfterWrite":    {proxy.FailAfterWrite(), 500, "clearing the cache for [a, b] failed", nil, both},
	} {
		t.Run(name, func(t *testing.T) {
			c := startWith(t)
			c.Inject(proxy.Fault{Effect: test.effect})
			got := c.do("POST", rolesPath, `{"roles":{"a":{},"b":{}}}`)
			if !errors.Is(got.err, test.err) {
				t.Fatalf("error = %v, want %v", got.err, test.err)
			}
			c.want(got, test.status, test.fragment)
			c.wantStored(test.stored...)
			logged := c.Requests()[0]
			wantEqual(t, []int{got.status, len(got.body)}, []int{logged.Status, logged.ResponseBytes})
		})
	}
}

func TestRawAnswerIsNotFromElasticsearch(t *testing.T) {
	c := startWith(t)
	c.Inject(proxy.Fault{Effect: proxy.RawAnswer(200, "text/html", "Sign in")})
	header := c.do("GET", "/", "").header
	wantEqual(t, []string{"text/html", ""}, []string{header.Get("Content-Type"), header.Get("X-Elastic-Product")})
}

func TestFailRolesInOtherWrites(t *testing.T) {
	for errorType, status := range map[string]int{
		"version_conflict_engine_exception": 409,
		"es_rejected_execution_exception":   429,
		"unavailable_shards_exception":      503,
		"cluster_block_exception":           403,
		"document_parsing_exception":        400,
		"anything_else":                     500,
	} {
		t.Run(errorType, func(t *testing.T) {
			c := startWith(t, "a", "b")
			c.Inject(proxy.Fault{Effect: proxy.FailRoles(errorType, "r", "a")})
			c.want(c.do("PUT", rolesPath+"/a", `{}`), status, errorType)
			c.want(c.do("DELETE", rolesPath+"/a", ""), status, errorType)
			c.want(c.do("DELETE", rolesPath, `{"names":["a","b"]}`), 200,
				`{"deleted":["b"],"errors":{"count":1,"details":{"a":{"type":"`+errorType+`","reason":"r"}}}}`)
			c.wantStored("a")
		})
	}
}

func TestFailMappings(t *testing.T) {
	const mappingsPath, body = "/_security/role_mapping", `{"enabled":true,"roles":["r"],"rules":{"all":[]}}`
	c := startWith(t)
	c.Inject(proxy.Fault{Times: 2, Effect: proxy.FailMappings("cluster_block_exception", "r", "a/b")})
	c.want(c.do("PUT", mappingsPath+"/c", body), 200, "")
	c.want(c.do("GET", mappingsPath+"/a%2Fb", ""), 404, "")
	c.want(c.do("PUT", mappingsPath+"/a%2Fb", body), 403, "cluster_block_exception")
	c.want(c.do("DELETE", mappingsPath+"/a%2Fb", ""), 403, "cluster_block_exception")
	wantEqual(t, []string{"c"}, slices.Sorted(maps.Keys(c.sim.Mappings())))

	var written []string
	for _, request := range c.Requests() {
		written = append(written, request.Mapping())
	}
	wantEqual(t, []string{"c", "", "a/b", "a/b"}, written)
}

func TestReadsDoNotUseUpAWriteFault(t *testing.T) {
	for _, effect := range []proxy.Effect{proxy.FailRoles("t", "r"), proxy.FailAfterWrite()} {
		c := startWith(t, "r")
		c.Inject(proxy.Fault{Times: 1, Effect: effect})
		c.want(c.do("GET", rolesPath+"/r", ""), 200, "")
		c.want(c.do("PUT", rolesPath+"/r", `{}`), 500, "")
	}
}

func TestFaultsTakeTurns(t *testing.T) {
	c := startWith(t)
	isInfo := func(r proxy.Request) bool { return r.Path == "/" }
	c.Inject(proxy.Fault{Match: isInfo, Skip: 1, Times: 2, Effect: proxy.Reject(429, "t", "r")})
	c.Inject(proxy.Fault{Match: isInfo, Skip: 2, Effect: proxy.Reject(503, "t", "r")})

	var statuses []int
	for range 6 {
		c.want(c.do("GET", "/_license", ""), 200, "")
		statuses = append(statuses, c.do("GET", "/", "").status)
	}
	wantEqual(t, []int{200, 429, 429, 200, 503, 503}, statuses)

	c.ClearFaults()
	c.want(c.do("GET", "/", ""), 200, "")
}

func TestHookRunsFirstAndMayUseTheProxy(t *testing.T) {
	c := startWith(t, "r")
	c.Inject(proxy.Fault{Effect: proxy.Call(func(proxy.Request) {
		c.sim.Delete("r")
		c.ClearFaults()
	})})
	c.want(c.do("POST", rolesPath, `{"roles":{"r":{}}}`), 200, `{"created":["r"]}`)
}

func TestRequestsAreLoggedAsSent(t *testing.T) {
	c := startWith(t)
	c.do("PUT", rolesPath+"/a%2Fb?refresh=true", `{}`)
	c.wantStored("a/b")
	logged := c.Requests()[0]
	wantEqual(t, []string{"PUT", rolesPath + "/a%2Fb", "true", "{}", "a/b"},
		[]string{logged.Method, logged.Path, logged.Query.Get("refresh"), string(logged.Body), logged.Roles()[0]})

	c.ClearRequests()
	wantEqual(t, 0, len(c.Requests()))
}

func TestIsWrite(t *testing.T) {
	for request, want := range map[string]bool{
		"POST /_security/role": true, "DELETE /_security/role": true, "PUT /_security/role/a": true,
		"DELETE /_security/role/a": true, "GET /_security/role/a": false, "PUT /_security/role": false,
		"POST /_security/_query/role": false, "POST /_security/role/a/_clear_cache": false, "PUT /_security/role_mapping/a": false,
	} {
		method, path, _ := strings.Cut(request, " ")
		if got := (proxy.Request{Method: method, Path: path}).IsWrite(); got != want {
			t.Errorf("%s: got %v", request, got)
		}
	}
}

func TestLatencyAndLog(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var paths []string
		sim := proxy.Simulate(simulator.Config{})
		sim.Latency, sim.Log = time.Minute, func(r proxy.Request) { paths = append(paths, r.Path) }
		start := time.Now()
		sim.ServeHTTP(httptest.NewRecorder(), httptest.NewRequest("GET", "/", nil))
		wantEqual(t, time.Minute, time.Since(start))
		wantEqual(t, []string{"/"}, paths)
		wantEqual(t, 0, len(sim.Requests()))
	})
}
