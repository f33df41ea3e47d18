package connection

import (
	"crypto/tls"
	"errors"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/certtest"
)

func TestFingerprintSpellings(t *testing.T) {
	plain := certtest.SelfSigned("ca").Fingerprint()
	withColons := strings.ToUpper(strings.Join(regexp.MustCompile("..").FindAllString(plain, -1), ":"))
	want, _ := parseFingerprint(plain)
	got, ok := parseFingerprint(withColons + "\n")
	equal(t, true, ok)
	equal(t, want, got)
}

func TestPinVerifiesChainAndHost(t *testing.T) {
	ours := certtest.For("es.invalid", "127.0.0.1")
	root := certtest.SelfSigned("root", certtest.Authority)
	intermediate := root.Issue("intermediate", certtest.Authority)
	node, deepNode, lone := root.Issue("node", ours), intermediate.Issue("node", ours), certtest.SelfSigned("node", ours)
	namesake := certtest.SelfSigned("root", certtest.Authority)
	elsewhere := root.Issue("node", certtest.For("other.invalid", "127.0.0.2"))

	for name, test := range map[string]struct {
		server           *tls.Config
		pinned           certtest.Identity
		host, serverName string
		refusal          string
	}{
		"by name":                 {node.Server(root), root, "es.invalid", "", ""},
		"by address":              {node.Server(root), root, "127.0.0.1", "", ""},
		"through an intermediate": {deepNode.Server(intermediate, root), root, "es.invalid", "", ""},
		"the intermediate":        {deepNode.Server(intermediate), intermediate, "es.invalid", "", ""},
		"the leaf":                {node.Server(), node, "es.invalid", "", ""},
		"a self-signed leaf":      {lone.Server(), lone, "es.invalid", "", ""},
		"by server name":          {elsewhere.Server(root), root, "127.0.0.1", "other.invalid", ""},
		"by server address":       {elsewhere.Server(root), root, "es.invalid", "127.0.0.2", ""},

		"not presented":          {node.Server(), root, "es.invalid", "", "has the fingerprint"},
		"beside a stranger":      {lone.Server(root), root, "es.invalid", "", "unknown authority"},
		"beside a namesake":      {namesake.Issue("node", ours).Server(namesake, root), root, "es.invalid", "", "unknown authority"},
		"signed by a mere leaf":  {elsewhere.Issue("node", ours).Server(elsewhere, root), root, "es.invalid", "", "unknown authority"},
		"expired":                {root.Issue("node", ours, certtest.Expired).Server(root), root, "es.invalid", "", "expired"},
		"another name":           {elsewhere.Server(root), root, "es.invalid", "", "not es.invalid"},
		"another address":        {elsewhere.Server(root), root, "127.0.0.1", "", "not 127.0.0.1"},
		"another server name":    {node.Server(root), root, "127.0.0.1", "other.invalid", "not other.invalid"},
		"another server address": {node.Server(root), root, "127.0.0.1", "127.0.0.2", "not 127.0.0.2"},
		"the leaf, another name": {elsewhere.Server(), elsewhere, "es.invalid", "", "not es.invalid"},
	} {
		t.Run(name, func(t *testing.T) {
			config := resolve(t, Arguments{Lists: listValues{Endpoints: list("https://" + test.host)}, Strings: texts{CAFingerprint: test.pinned.Fingerprint(), TLSServerName: test.serverName}}, nil)
			err := handshake(t, config.TLS, config.Endpoints[0], test.server)
			_, refused := errors.AsType[*tls.CertificateVerificationError](err)
			if test.refusal == "" && err != nil || test.refusal != "" && (!refused || !strings.Contains(err.Error(), test.refusal)) {
				t.Errorf("got %v, want the refusal %q", err, test.refusal)
			}
		})
	}
}

// handshake meets a loopback server as net/http would meet the endpoint.
func handshake(t *testing.T, client *tls.Config, endpoint *url.URL, server *tls.Config) error {
	listener := httptest.NewUnstartedServer(http.NotFoundHandler())
	listener.TLS, listener.Config.ErrorLog = server, log.New(io.Discard, "", 0)
	listener.StartTLS()
	t.Cleanup(listener.Close)
	if client.ServerName == "" {
		client.ServerName = endpoint.Hostname()
	}
	conn, err := tls.Dial("tcp", listener.Listener.Addr().String(), client)
	if err != nil {
		return err
	}
	return conn.Close()
}
