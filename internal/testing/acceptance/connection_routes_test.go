package acceptance

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/certtest"
	"terraform-provider-esroles/internal/testing/proxy"
)

func TestConnectionUnderAPathPrefix(t *testing.T) {
	p := newUnconnectedProject(t)
	const prefix = "/clusters/eu"
	gateway := listenTLS(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r.RequestURI = strings.TrimPrefix(r.RequestURI, prefix)
		http.StripPrefix(prefix, p.Proxy).ServeHTTP(w, r)
	}))
	p.configure(endpointsArgument(gateway.URL+prefix+"/"), `ca_file = "ca.pem"`, `api_key = "`+p.deployer.key.encoded()+`"`)
	p.declare(`role "§team/red" { metadata = jsonencode({ old = 1 }) }`)
	p.run(0, "apply -auto-approve")

	// Removing a metadata key takes a single PUT, which has the name in its path.
	p.declare(`role "§team/red" {}`)
	p.run(0, "apply -auto-approve")
	p.wantField("§team/red", "metadata", `{}`)
	equal(t, "a PUT with the slash escaped", true, slices.ContainsFunc(p.Requests(), func(r proxy.Request) bool {
		return r.Method == http.MethodPut && r.Path == p.rolePath("§team/red")
	}))
}

// Go never proxies to loopback, so these hosts are under .invalid, where only the test's proxy finds them.
func TestConnectionThroughAProxy(t *testing.T) {
	cloudID := func(domain string) string { return "prod:" + inBase64(domain+"$es$kibana") }
	for name, test := range map[string]struct {
		proxyVariable, host string
		argument, variable  string
	}{
		"plain HTTP": {"HTTP_PROXY", "es.invalid:9200", endpointsArgument("http://es.invalid:9200"), "ELASTICSEARCH_CA_FILE="},
		"cloud_id":   {"HTTPS_PROXY", "es.cloud.invalid:443", `cloud_id = "` + cloudID("cloud.invalid") + `"`, "ELASTICSEARCH_CA_FILE=ca.pem"},
		"cloud_id with a port, by variable": {"https_proxy", "es.cloud.invalid:9243",
			`ca_fingerprint = "` + privateCA.Fingerprint() + `"`, "ELASTICSEARCH_CLOUD_ID=" + cloudID("cloud.invalid:9243")},
	} {
		t.Run(name, func(t *testing.T) {
			p := newUnconnectedProject(t)
			login := url.UserPassword("runner", gatewaySecret)
			proxy := url.URL{Scheme: "http", User: login, Host: listenAsProxy(t, login, test.host, listenTLS(t, p.Proxy)).Listener.Addr().String()}
			p.export("HTTP_PROXY=", "http_proxy=", "HTTPS_PROXY=", "https_proxy=", "NO_PROXY=", "no_proxy=")
			p.export(test.proxyVariable+"="+proxy.String(), test.variable, "ELASTICSEARCH_API_KEY="+p.deployer.key.encoded())
			p.configure(test.argument)
			p.run(0, "apply -auto-approve")
			p.wantRoles("§a")
		})
	}
}

func TestConnectionFailsOverWithoutSpendingRetries(t *testing.T) {
	p := newUnconnectedProject(t)
	dead := listenTLS(t, http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }))
	busy := listenTLS(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusServiceUnavailable) }))
	untrusted := listen(t, certtest.SelfSigned("stranger", certtest.For("127.0.0.1")).Server(), p.Proxy)
	endpoints := strings.Join([]string{dead.URL, busy.URL, untrusted.URL, listenTLS(t, p.Proxy).URL}, ", ")
	p.connectBy("variables", endpoints, map[string]string{"ca_file": "ca.pem", "api_key": p.deployer.key.encoded(), "max_retries": "0"})
	p.run(0, "apply -auto-approve")
	p.wantRoles("§a")
	equal(t, "the failing nodes were tried", true, dead.requests.Load() > 0 && busy.requests.Load() > 0)
	equal(t, "requests to the untrusted node", 0, untrusted.requests.Load())
}

func TestConnectionFollowsNoRedirect(t *testing.T) {
	p := newUnconnectedProject(t)
	elsewhere := listenTLS(t, p.Proxy)
	redirector := listenTLS(t, http.RedirectHandler(elsewhere.URL+"/login?token="+gatewaySecret, http.StatusTemporaryRedirect))
	p.configure(endpointsArgument(redirector.URL), `ca_file = "ca.pem"`, `api_key = "`+p.deployer.key.encoded()+`"`)
	p.wantNoSecret("the error", p.run(1, "plan", "redirects are not followed", elsewhere.URL))
	equal(t, "requests to the redirect's target", 0, elsewhere.requests.Load())
}
