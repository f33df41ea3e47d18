package acceptance

import (
	"encoding/json"
	"fmt"
	"html"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
)

func (p *project) wantNoSecret(where, text string) {
	p.t.Helper()
	for _, secret := range []string{
		"w0rd", // the end of deployer's password, which no escaping changes
		p.deployer.key.Secret, p.deployer.bearerToken, p.deployer.encodedLogin(), p.deployer.key.encoded(), sharedSecret, gatewaySecret,
		strings.Split(clientCertificate.KeyPEM(), "\n")[2],
	} {
		for line := range strings.Lines(text) {
			if strings.Contains(line, secret) {
				p.t.Errorf("%q shows in %s: %s", secret, where, line)
			}
		}
	}
}

// withSecrets connects to a server with secrets written into the provider block, and logs everything.
func (p *project) withSecrets(handler http.Handler, signIn ...string) {
	server := listen(p.t, privateCA.RequireOfClients(nodeCertificate.Server()), handler)
	p.export("TF_LOG=trace")
	p.configure(append(signIn, endpointsArgument(server.URL), `ca_file = "ca.pem"`, `cert_file = "client.pem"`,
		`key_data = `+strconv.Quote(clientCertificate.KeyPEM()), `headers = { X-Gateway = "`+gatewaySecret+`" }`)...)
}

func byPassword(a account) []string {
	return []string{"username = " + strconv.Quote(a.username), "password = " + strconv.Quote(a.password)}
}

func byToken(a account) []string {
	return []string{"bearer_token = " + strconv.Quote(a.bearerToken), "es_client_authentication = " + strconv.Quote(sharedSecret)}
}

func TestConnectionSecretsStayOutOfStateAndLogs(t *testing.T) {
	p := newUnconnectedProject(t)
	p.withSecrets(p.Proxy, byPassword(p.deployer)...)
	p.wantNoSecret("the log", p.run(0, "apply -auto-approve", "[TRACE] provider."+binaryName))
	p.wantHeader("X-Gateway", gatewaySecret)
	state, err := os.ReadFile(filepath.Join(p.workspace.Dir, "terraform.tfstate"))
	check(t, err)
	p.wantNoSecret("the state", string(state))
}

func TestConnectionSecretsThatAServerRepeatsAreRedacted(t *testing.T) {
	inJSON := func(text string) []byte {
		quoted, err := json.Marshal(text)
		check(t, err)
		return quoted
	}
	for name, test := range map[string]struct {
		signIn func(account) []string
		status int
		shown  string
		answer func(echo string) string
	}{
		"a proxy's page": {byPassword, http.StatusForbidden, "not Elasticsearch's", func(echo string) string {
			return "<html>" + html.EscapeString(echo) + "</html>"
		}},
		"a gateway's JSON": {byPassword, http.StatusForbidden, "not Elasticsearch's", func(echo string) string {
			return fmt.Sprintf(`{"message":%s}`, inJSON(echo))
		}},
		"Elasticsearch's error": {
			byToken, http.StatusUnauthorized, "[redacted]", func(echo string) string {
				return fmt.Sprintf(`{"error":{"type":"security_exception","reason":%s}}`, inJSON(echo))
			}},
	} {
		t.Run(name, func(t *testing.T) {
			p := newUnconnectedProject(t)
			p.withSecrets(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				_, password, _ := r.BasicAuth()
				w.WriteHeader(test.status)
				fmt.Fprint(w, test.answer(strings.Join([]string{
					password, r.Header.Get("Authorization"), r.Header.Get("ES-Client-Authentication"), r.Header.Get("X-Gateway"),
				}, " ")))
			}), test.signIn(p.deployer)...)
			p.wantNoSecret("the error or the log", p.run(1, "plan", test.shown))
		})
	}

	t.Run("one role's fault", func(t *testing.T) {
		p := newUnconnectedProject(t)
		p.Inject(proxy.Fault{Effect: proxy.FailRoles("exception", "refused for "+p.deployer.key.Secret+" "+p.deployer.key.encoded())})
		p.withSecrets(p.Proxy, `api_key = "`+p.deployer.key.encoded()+`"`)
		p.wantNoSecret("the error or the log", p.applyFails("refused for"))
	})
}
