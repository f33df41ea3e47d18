package acceptance

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
)

// intercept puts a handler between the provider and the cluster.
func (p *project) intercept(wrap func(cluster http.Handler) http.Handler) {
	server := httptest.NewServer(wrap(p.Proxy))
	p.t.Cleanup(server.Close)
	p.workspace.Env = append(p.workspace.Env, "ELASTICSEARCH_ENDPOINTS="+server.URL)
}

func TestFullDiskGivesOneErrorForAllRoles(t *testing.T) {
	p := newCluster(t).newProject()
	p.Inject(proxy.Fault{Effect: proxy.FailRoles("cluster_block_exception", "index [.security-7] blocked by: "+
		"[TOO_MANY_REQUESTS/12/disk usage exceeded flood-stage watermark, index has read-only-allow-delete block];")})
	p.declare(`roles_json = { for i in range(60) : "§${i}" => "{}" }`)
	output := p.applyFails("Cannot write 60 roles", "Free some space", "and 10 more.")
	equal(t, "errors", 1, strings.Count(output, "Error:"))
}

func TestRoleInUseIsListedThoughItsUserIsOnALaterPage(t *testing.T) {
	p := newCluster(t).needs(stackFeatures).newProject()
	// Pages of two stand for pages of 1,000: so many users would disturb the other tests on a real cluster.
	p.intercept(func(cluster http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if r.URL.Path == "/_security/_query/user" {
				body, _ := io.ReadAll(r.Body)
				body = bytes.Replace(body, []byte(`"size":1000`), []byte(`"size":2`), 1)
				r.Body, r.ContentLength = io.NopCloser(bytes.NewReader(body)), int64(len(body))
			}
			cluster.ServeHTTP(w, r)
		})
	})
	for user, role := range map[string]string{"§ann": "§common", "§bob": "§common", "§cy": "§common", "§zoe": "§rare"} {
		p.putUser(user, `"roles":["`+role+`"]`)
	}
	for _, name := range []string{"§common", "§rare", "§unused"} {
		p.put(name, `{}`)
	}
	p.declare(`prune = ["§*"]`)
	p.run(0, "plan", "Deleting 2 roles still in use", `"§common": user "§ann", user "§bob", user "§cy" "§rare": user "§zoe"`)
}
