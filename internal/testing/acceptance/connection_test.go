package acceptance

import (
	"crypto/tls"
	"io"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"terraform-provider-esroles/internal/elastic/transport"
	"terraform-provider-esroles/internal/testing/certtest"
	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

type wayToConnect struct {
	server   certtest.Identity
	settings map[string]string
	headers  map[string]string // that every request must have
}

func waysToConnect(deployer account) map[string]wayToConnect {
	withColons := strings.ToUpper(strings.Join(regexp.MustCompile("..").FindAllString(privateCA.Fingerprint(), -1), ":"))
	return map[string]wayToConnect{
		"files and a password": {nodeCertificate, map[string]string{
			"ca_file": "ca.pem", "cert_file": "client.pem", "key_file": "client.key",
			"username": deployer.username, "password": deployer.password,
		}, map[string]string{"Authorization": "Basic " + deployer.encodedLogin(), "User-Agent": "terraform-provider-esroles/test"}},

		"text, a server name and an encoded key": {privateCA.Issue("node", certtest.For("node.invalid")), map[string]string{
			"ca_data": privateCA.CertificatePEM(), "cert_data": clientCertificate.CertificatePEM(), "key_data": clientCertificate.KeyPEM(),
			"tls_server_name": "node.invalid", "api_key": deployer.key.encoded(),
		}, map[string]string{"Authorization": "ApiKey " + deployer.key.encoded()}},

		"a fingerprint and a key with its id": {nodeCertificate, map[string]string{
			"ca_fingerprint": withColons, "cert_file": "client.pem", "key_data": clientCertificate.KeyPEM(),
			"api_key": deployer.key.ID + ":" + deployer.key.Secret,
		}, map[string]string{"Authorization": "ApiKey " + deployer.key.encoded()}},

		"insecure and a token": {certtest.SelfSigned("stranger"), map[string]string{
			"insecure": "true", "cert_file": "client.pem", "key_file": "client.key",
			"bearer_token": deployer.bearerToken, "es_client_authentication": sharedSecret,
		}, map[string]string{"Authorization": "Bearer " + deployer.bearerToken, "ES-Client-Authentication": "SharedSecret " + sharedSecret}},
	}
}

// Each server demands a client certificate, so that every way of trusting it is tried with one.
func TestConnectsByArgumentsAndByVariables(t *testing.T) {
	isLong(t)
	for name := range waysToConnect(account{}) {
		for _, by := range []string{"arguments", "variables"} {
			t.Run(name+" by "+by, func(t *testing.T) {
				p := newUnconnectedProject(t)
				test := waysToConnect(p.deployer)[name]
				server := listen(t, privateCA.RequireOfClients(test.server.Server(privateCA)), p.Proxy)
				p.connectBy(by, server.URL, test.settings)
				p.run(0, "apply -auto-approve")
				p.wantRoles("§a")
				for name, want := range test.headers {
					p.wantHeader(name, want)
				}
			})
		}
	}
}

// connectBy gives the settings as "arguments" or as "variables".
func (p *project) connectBy(by, endpoint string, settings map[string]string) {
	arguments := []string{endpointsArgument(endpoint)}
	variables := []string{"ELASTICSEARCH_ENDPOINTS=" + endpoint}
	for name, value := range settings {
		arguments = append(arguments, name+" = "+strconv.Quote(value))
		variables = append(variables, "ELASTICSEARCH_"+strings.ToUpper(name)+"="+value)
	}
	if by == "arguments" {
		p.configure(arguments...)
	} else {
		p.export(variables...)
	}
}

func TestConnectionArgumentsBeatVariablesUnlessEmpty(t *testing.T) {
	p := newUnconnectedProject(t)
	other := listen(t, nil, proxy.Simulate(simulator.Config{}))
	p.export("ELASTICSEARCH_ENDPOINTS="+other.URL, "ELASTICSEARCH_API_KEY=other", "ELASTICSEARCH_CA_FILE=missing", "ELASTICSEARCH_PASSWORD="+p.deployer.password)
	p.configure(endpointsArgument(listenTLS(t, p.Proxy).URL), `ca_data = file("ca.pem")`, `username = "§deployer"`,
		`password = ""`, `bearer_token = ""`, `cloud_id = ""`, `request_timeout = ""`, `insecure = false`,
		`headers = { x-tenant = "blue", User-Agent = "pipeline" }`)
	p.run(0, "plan")
	p.wantHeader("Authorization", "Basic "+p.deployer.encodedLogin())
	p.wantHeader("X-Tenant", "blue")
	p.wantHeader("User-Agent", "pipeline")
	equal(t, "requests to the environment's cluster", 0, other.requests.Load())
}

func TestConnectionToAnUntrustedServerSendsNothing(t *testing.T) {
	pin := `ca_fingerprint = "` + privateCA.Fingerprint() + `"`
	for name, test := range map[string]struct {
		server        *tls.Config
		trust, phrase string
	}{
		"a private CA that is not given":   {nodeCertificate.Server(privateCA), `insecure = false`, "failed to verify certificate"},
		"the pinned CA beside a stranger":  {certtest.SelfSigned("node", certtest.For("127.0.0.1")).Server(privateCA), pin, "unknown authority"},
		"the pinned CA, for another host":  {privateCA.Issue("node", certtest.For("127.0.0.2")).Server(privateCA), pin, "not 127.0.0.1"},
		"a client certificate is demanded": {privateCA.RequireOfClients(nodeCertificate.Server()), `ca_file = "ca.pem"`, "no usable answer"},
	} {
		t.Run(name, func(t *testing.T) {
			p := newUnconnectedProject(t)
			server := listen(t, test.server, p.Proxy)
			p.export("ELASTICSEARCH_INSECURE=true", "ELASTICSEARCH_API_KEY="+p.deployer.key.encoded())
			p.configure(endpointsArgument(server.URL), test.trust)
			p.run(1, "plan", test.phrase)
			equal(t, "requests", 0, server.requests.Load())
		})
	}
}

func TestConnectionProblemsComeTogether(t *testing.T) {
	p := newUnconnectedProject(t)
	p.export("ELASTICSEARCH_INSECURE=maybe")
	p.configure(`endpoints = ["https://deployer:`+gatewaySecret+`@es.invalid", null]`, `api_key = "`+p.deployer.key.encoded()+`\n"`,
		`headers = { X-Key = "`+gatewaySecret+`\n", X-Null = null }`, `request_timeout = "30"`, `max_retries = 0.1`)
	output := p.run(1, "plan",
		"endpoints has credentials in entry 1", "endpoints has a null in entry 2", "api_key holds a line break",
		"control character in X-Key", "headers has a null for X-Null", "ELASTICSEARCH_INSECURE is neither true nor false",
		"max_retries is not a whole number",
		`request_timeout = "30" request_timeout is not a duration`)
	p.wantNoSecret("the errors", output)
}

func TestConnectionUnknownAtFirstPlan(t *testing.T) {
	p := newUnconnectedProject(t)
	other := listen(t, nil, proxy.Simulate(simulator.Config{}))
	p.export("ELASTICSEARCH_ENDPOINTS="+other.URL, "ELASTICSEARCH_API_KEY="+p.deployer.key.encoded())
	p.write("cluster.tf", `resource "terraform_data" "cluster" { input = "`+listenTLS(t, p.Proxy).URL+`" }`)
	p.configure(`endpoints = [terraform_data.cluster.output]`, `ca_file = "ca.pem"`)
	p.run(2, "plan -detailed-exitcode -out=saved", "esroles_role_set.test will be created")
	equal(t, "requests during the plan", 0, len(p.Requests()))
	p.run(0, "apply saved")
	p.wantRoles("§a")
	equal(t, "requests to the environment's cluster", 0, other.requests.Load())
}

func TestConnectionNeedsOnlySecurityPrivileges(t *testing.T) {
	p := newCluster(t).newProject()
	p.signInWithOnly("manage_security")
	p.declare(`roles_json = { "§edited" = "{}", "§dropped" = "{}" }`)
	p.run(0, "apply -auto-approve")

	p.signInWithOnly("read_security")
	p.declare(`roles_json = { "§edited" = jsonencode({ cluster = ["monitor"] }), "§added" = "{}" }`)
	p.plan(verdicts{"§edited": "updated", "§dropped": "deleted", "§added": "created"})

	p.signInWithOnly("manage_security")
	p.run(0, "apply saved")
	p.wantRoles("§added", "§edited")
	p.wantField("§edited", "cluster", `["monitor"]`)
}

func TestConnectionTimeoutAndRetries(t *testing.T) {
	for _, by := range []string{"arguments", "variables"} {
		t.Run("timeout by "+by, func(t *testing.T) {
			p := newUnconnectedProject(t)
			silent := listen(t, nil, http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
				_, _ = io.Copy(io.Discard, r.Body) // a server sees the client leave only once it has read the body
				select {
				case <-r.Context().Done():
				case <-time.After(transport.DefaultRequestTimeout / 2):
					t.Error("the client is still waiting")
				}
			}))
			p.connectBy(by, silent.URL, map[string]string{"request_timeout": "50ms", "max_retries": "0"})
			p.run(1, "plan", "no usable answer from "+silent.URL)
		})
	}
	for retries, exitCode := range map[string]int{"0": 1, "1": 0} {
		t.Run("retries "+retries, func(t *testing.T) {
			p := newUnconnectedProject(t)
			p.Inject(proxy.Fault{Match: proxy.Request.IsWrite, Times: 1, Effect: proxy.Reject(429, "es_rejected_execution_exception", "busy")})
			p.connectBy("arguments", p.url, map[string]string{"api_key": p.deployer.key.encoded(), "max_retries": retries})
			p.run(exitCode, "apply -auto-approve")
		})
	}
}
