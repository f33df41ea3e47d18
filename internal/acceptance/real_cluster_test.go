package acceptance

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"terraform-provider-esroles/internal/connection"
	"terraform-provider-esroles/internal/testing/proxy"
)

// A real cluster keeps no log that a test could read, so each test reaches it through a recording proxy
// on loopback. The proxy makes the TLS connection. It adds no credentials: the provider still signs in.

// routeVariables say where the cluster is and how to make a TLS connection to it.
var routeVariables = []string{
	"ENDPOINTS", "CLOUD_ID", "INSECURE", "TLS_SERVER_NAME",
	"CA_FILE", "CA_DATA", "CA_FINGERPRINT", "CERT_FILE", "CERT_DATA", "KEY_FILE", "KEY_DATA",
}

// Set once by takeRouteFromEnvironment.
var (
	toRealCluster     http.Handler
	realClusterHeader http.Header
)

// takeRouteFromEnvironment leaves the provider no way to the cluster but a test's proxy.
func takeRouteFromEnvironment() error {
	config, err := connection.FromEnvironment()
	if err != nil {
		return err
	}
	realClusterHeader = config.Header
	toRealCluster = &httputil.ReverseProxy{
		Rewrite:   func(r *httputil.ProxyRequest) { r.SetURL(config.Endpoints[0]) },
		Transport: &http.Transport{TLSClientConfig: config.TLS, Proxy: http.ProxyFromEnvironment},
	}
	for _, name := range routeVariables {
		os.Unsetenv("ELASTICSEARCH_" + name)
	}
	return nil
}

func newRealCluster(t *testing.T) *cluster {
	t.Parallel()
	proxy := &recorder{next: toRealCluster}
	server := httptest.NewServer(proxy)
	t.Cleanup(server.Close)
	c := &cluster{
		t: t, prefix: randomPrefix(), log: proxy,
		url: server.URL, client: server.Client(), header: realClusterHeader,
		env: []string{"ELASTICSEARCH_ENDPOINTS=" + server.URL},
	}
	for _, entry := range os.Environ() {
		if strings.HasPrefix(entry, "ELASTICSEARCH_") {
			c.env = append(c.env, entry)
		}
	}
	t.Cleanup(func() {
		for name := range c.roles() {
			c.delete(name)
		}
	})
	return c
}

// recorder logs requests as the simulator does, and passes them on.
type recorder struct {
	next     http.Handler
	mutex    sync.Mutex
	requests []proxy.Request
}

func (r *recorder) ServeHTTP(w http.ResponseWriter, request *http.Request) {
	body, err := io.ReadAll(request.Body)
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	request.Body = io.NopCloser(bytes.NewReader(body))
	r.mutex.Lock()
	r.requests = append(r.requests, proxy.Request{
		Method: request.Method, Path: request.URL.EscapedPath(), Query: request.URL.Query(), Body: body,
	})
	r.mutex.Unlock()
	r.next.ServeHTTP(w, request)
}

func (r *recorder) Requests() []proxy.Request {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return slices.Clone(r.requests)
}

func (r *recorder) ClearRequests() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.requests = nil
}
