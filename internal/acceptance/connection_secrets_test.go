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

func wantNoSecret(t *testing.T, where, text string) {
	t.Helper()
	for _, secret := range []string{
		"w0rd", // the end of deployer's password, which no escaping changes
		deployer.APIKey, deployer.BearerToken, encodedLogin, encodedAPIKey, sharedSecret, gatewaySecret,
		strings.Split(clientCertificate.KeyPEM(), "\n")[2],
	} {
		for line := range strings.Lines(text) {
			if strings.Contains(line, secret) {
				t.Errorf("%q shows in %s: %s", secret, where, line)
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

var byPassword = []string{`username = "deployer"`, `password = ` + strconv.Quote(deployer.Password)}

func TestConnectionSecretsStayOutOfStateAndLogs(t *testing.T) {
	p := newUnconnectedProject(t)
	p.withSecrets(p.sim, byPassword...)
	wantNoSecret(t, "the log", p.run(0, "apply -auto-approve", "[TRACE] provider."+binaryName))
	p.wantHeader("X-Gateway", gatewaySecret)
	state, err := os.ReadFile(filepath.Join(p.workspace.Dir, "terraform.tfstate"))
	check(t, err)
	wantNoSecret(t, "the state", string(state))
}

func TestConnectionSecretsThatAServerRepeatsAreRedacted(t *testing.T) {
	inJSON := func(text string) []byte {
		quoted, err := json.Marshal(text)
		check(t, err)
		return quoted
	}
	for name, test := range map[string]struct {
		signIn []string
		status int
		answer func(echo string) string
	}{
		"a proxy's page": {byPassword, http.StatusForbidden, func(echo string) string {
			return "<html>" + html.EscapeString(echo) + "</html>"
		}},
		"a gateway's JSON": {byPassword, http.StatusForbidden, func(echo string) string {
			return fmt.Sprintf(`{"message":%s}`, inJSON(echo))
		}},
		"Elasticsearch's error": {
			[]string{`bearer_token = "` + deployer.BearerToken + `"`, `es_client_authentication = "` + sharedSecret + `"`},
			http.StatusUnauthorized, func(echo string) string {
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
			}), test.signIn...)
			wantNoSecret(t, "the error or the log", p.run(1, "plan", "[redacted]"))
		})
	}

	t.Run("one role's fault", func(t *testing.T) {
		p := newUnconnectedProject(t)
		p.sim.Inject(proxy.Fault{Effect: proxy.FailRoles("exception", "refused for "+deployer.APIKey+" "+encodedAPIKey)})
		p.withSecrets(p.sim, `api_key = "`+encodedAPIKey+`"`)
		wantNoSecret(t, "the error or the log", p.applyFails("refused for"))
	})
}
