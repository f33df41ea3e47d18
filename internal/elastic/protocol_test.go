package elastic

import (
	"fmt"
	"net/http"
	"os"
	"sync"
	"testing"

	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

// protocolMajor is the version of HTTP that the tests' servers speak.
var protocolMajor int

// TestMain runs every test over HTTP/1.1, and then over HTTP/2.
func TestMain(m *testing.M) {
	for _, protocolMajor = range []int{1, 2} {
		if code := m.Run(); code != 0 {
			fmt.Printf("The failures are over HTTP/%d.\n", protocolMajor)
			os.Exit(code)
		}
	}
}

func TestGetAndSingleDeleteCarryNoBody(t *testing.T) {
	sim := proxy.Simulate(simulator.Config{Profile: simulator.Profile{Version: "8.14.0"}})
	var checked sync.Map
	client := connect(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodGet || r.Method == http.MethodDelete && r.URL.Path != rolesPath {
			checked.Store(r.Method, true)
			hasBody := r.ContentLength != 0 || r.Header["Content-Length"] != nil || r.Header["Content-Type"] != nil
			if hasBody || r.ProtoMajor != protocolMajor {
				t.Errorf("%s %s over %s has the length %d and %v", r.Method, r.URL, r.Proto, r.ContentLength, r.Header)
			}
		}
		sim.ServeHTTP(w, r)
	}))
	replaceRoles(t, client, map[string]role.Role{"a": {}})
	if itemErrors := client.DeleteRoles(t.Context(), doomed("a", "missing"), RefreshNow); len(itemErrors) > 0 {
		t.Fatal(itemErrors)
	}
	for _, method := range []string{http.MethodGet, http.MethodDelete} {
		if _, found := checked.Load(method); !found {
			t.Errorf("no %s was sent", method)
		}
	}
}
