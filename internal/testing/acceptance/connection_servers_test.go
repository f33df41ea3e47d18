package acceptance

import (
	"crypto/tls"
	"encoding/base64"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"terraform-provider-esroles/internal/testing/certtest"
)

const (
	sharedSecret  = "shared-s3cret"
	gatewaySecret = "gateway-s3cret"
)

var (
	privateCA         = certtest.SelfSigned("private CA", certtest.Authority)
	nodeCertificate   = privateCA.Issue("node", certtest.For("127.0.0.1", "es.cloud.invalid"))
	clientCertificate = privateCA.Issue("client")
)

func inBase64(text string) string { return base64.StdEncoding.EncodeToString([]byte(text)) }

// newUnconnectedProject has one role to write, certificates in files, and no ELASTICSEARCH_* variables.
func newUnconnectedProject(t *testing.T) *project {
	t.Helper()
	c := newCluster(t).needs(stackFeatures)
	c.env = nil
	p := c.newProject()
	p.deployer = c.addDeployer()
	p.declare(`role "§a" {}`)
	p.write("ca.pem", privateCA.CertificatePEM())
	p.write("client.pem", clientCertificate.CertificatePEM())
	p.write("client.key", clientCertificate.KeyPEM())
	return p
}

// configure writes the provider block, one argument a line.
func (p *project) configure(arguments ...string) {
	p.write("provider.tf", "provider \"esroles\" {\n"+strings.Join(arguments, "\n")+"\n}\n")
}

func endpointsArgument(urls ...string) string {
	return `endpoints = ["` + strings.Join(urls, `", "`) + `"]`
}

// export sets variables, each as NAME=value, for the following runs.
func (p *project) export(variables ...string) {
	p.workspace.Env = append(p.workspace.Env, variables...)
}

// wantHeader checks every request that the server has received.
func (p *project) wantHeader(name, want string) {
	p.t.Helper()
	var got []string
	for _, request := range p.Requests() {
		got = append(got, request.Header.Get(name))
	}
	equal(p.t, name, []string{want}, slices.Compact(got))
}

// listener is a server on loopback that counts its requests.
type listener struct {
	*httptest.Server
	requests atomic.Int64
}

// listen serves plain HTTP if config is nil.
func listen(t *testing.T, config *tls.Config, handler http.Handler) *listener {
	l := &listener{}
	l.Server = httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		l.requests.Add(1)
		handler.ServeHTTP(w, r)
	}))
	l.Config.ErrorLog = log.New(io.Discard, "", 0) // refused handshakes are expected
	if l.TLS = config; config == nil {
		l.Start()
	} else {
		l.StartTLS()
	}
	t.Cleanup(l.Close)
	return l
}

// listenTLS presents the node's certificate and its CA, as Elasticsearch's generated setup does.
func listenTLS(t *testing.T, handler http.Handler) *listener {
	return listen(t, nodeCertificate.Server(privateCA), handler)
}

// listenAsProxy is a forward proxy that knows one host, and finds it at origin.
func listenAsProxy(t *testing.T, login *url.Userinfo, host string, origin *listener) *listener {
	return listen(t, nil, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.Header.Get("Proxy-Authorization") != "Basic "+inBase64(login.String()):
			http.Error(w, "sign in to the proxy", http.StatusProxyAuthRequired)
		case r.Host != host:
			http.Error(w, "no route to "+r.Host, http.StatusForbidden)
		case r.Method == http.MethodConnect:
			tunnel(t, w, origin)
		default:
			r.RequestURI = r.URL.RequestURI()
			origin.Config.Handler.ServeHTTP(w, r)
		}
	}))
}

func tunnel(t *testing.T, w http.ResponseWriter, origin *listener) {
	server, err := net.Dial("tcp", origin.Listener.Addr().String())
	if err != nil {
		t.Error(err)
		return
	}
	defer server.Close()
	client, _, err := http.NewResponseController(w).Hijack()
	if err != nil {
		t.Error(err)
		return
	}
	defer client.Close()
	// A fault from here on shows as a failed run of the CLI.
	_, _ = io.WriteString(client, "HTTP/1.1 200 OK\r\n\r\n")
	go func() { _, _ = io.Copy(client, server) }()
	_, _ = io.Copy(server, client)
}
