package connection

import (
	"crypto/x509"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-esroles/internal/elastic/transport"
	"terraform-provider-esroles/internal/testing/certtest"
)

// variables is an environment, keyed by argument. It names a cluster unless it says otherwise.
type variables map[Argument]string

func (v variables) lookup(name string) (string, bool) {
	for argument, text := range v {
		if argument.Variable() == name {
			return text, true
		}
	}
	if name == "ELASTICSEARCH_ENDPOINTS" && v[CloudID] == "" {
		return "https://environment.invalid", true
	}
	return "", false
}

type (
	texts      = map[Argument]string
	listValues = map[Argument][]*string
)

func list(items ...string) (elements []*string) {
	for _, text := range items {
		elements = append(elements, &text)
	}
	return elements
}

func header(name, value string) map[string]*string { return map[string]*string{name: &value} }

func cloudID(content string) string { return "label:" + encodeBase64(content) }

func file(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file.pem")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func resolve(t *testing.T, arguments Arguments, environment variables) transport.Config {
	t.Helper()
	config, problems := Resolve(arguments, environment.lookup)
	if problems != nil {
		t.Fatal(problems)
	}
	return config
}

func equal[T any](t *testing.T, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestNamingTheCluster(t *testing.T) {
	for name, test := range map[string]struct {
		arguments   Arguments
		environment variables
		want        string
	}{
		"configured":              {Arguments{Lists: listValues{Endpoints: list("https://a:9200", "HTTP://[::1]/es%2Fone/")}}, nil, "https://a:9200 http://[::1]/es%2Fone/"},
		"commas and spaces":       {Arguments{}, variables{Endpoints: "https://a, https://b,"}, "https://a https://b"},
		"empty is absent":         {Arguments{Lists: listValues{Endpoints: []*string{}}}, variables{Endpoints: "https://a", CloudID: ""}, "https://a"},
		"endpoints hide a cloud":  {Arguments{Lists: listValues{Endpoints: list("https://a")}}, variables{CloudID: "broken"}, "https://a"},
		"a cloud hides endpoints": {Arguments{Strings: texts{CloudID: cloudID("cloud$es$kibana")}}, variables{Endpoints: "broken"}, "https://es.cloud"},
		"the usual port":          {Arguments{}, variables{CloudID: cloudID("cloud:443$es$kibana")}, "https://es.cloud"},
		"the domain's port":       {Arguments{Strings: texts{CloudID: cloudID("cloud:9243$es$kibana")}}, nil, "https://es.cloud:9243"},
		"the cluster's port":      {Arguments{Strings: texts{CloudID: cloudID("cloud:9243$es:9244$kibana:9245")}}, nil, "https://es.cloud:9244"},
		"colons in the label":     {Arguments{Strings: texts{CloudID: "eu:" + cloudID("cloud$es")}}, nil, "https://es.cloud"},
		"no label or padding":     {Arguments{Strings: texts{CloudID: "Y2xvdWQkZXM"}}, nil, "https://es.cloud"},
	} {
		t.Run(name, func(t *testing.T) {
			var got []string
			for _, endpoint := range resolve(t, test.arguments, test.environment).Endpoints {
				got = append(got, endpoint.String())
			}
			equal(t, test.want, strings.Join(got, " "))
		})
	}
}

func TestSigningIn(t *testing.T) {
	everyWay := variables{Username: "env", Password: "env-pass", APIKey: "env-key", BearerToken: "env-token", ESClientAuthentication: "env-shared"}
	basic := func(pair string) string { return "Basic " + encodeBase64(pair) }
	for name, test := range map[string]struct {
		arguments             Arguments
		environment           variables
		authorization, shared string
	}{
		"not at all":                   {Arguments{}, variables{Username: "", APIKey: ""}, "", ""},
		"basic":                        {Arguments{Strings: texts{Username: "ann", Password: "p:ä ss"}}, everyWay, basic("ann:p:ä ss"), ""},
		"username alone":               {Arguments{Strings: texts{Username: "ann"}}, everyWay, basic("ann:env-pass"), ""},
		"password alone":               {Arguments{Strings: texts{Password: "pass"}}, everyWay, basic("env:pass"), ""},
		"encoded key":                  {Arguments{Strings: texts{APIKey: "aWQ6a2V5"}}, everyWay, "ApiKey aWQ6a2V5", ""},
		"id and key":                   {Arguments{}, variables{APIKey: "id:key"}, "ApiKey aWQ6a2V5", ""},
		"token":                        {Arguments{Strings: texts{BearerToken: "token"}}, variables{APIKey: "env-key"}, "Bearer token", ""},
		"token alone":                  {Arguments{Strings: texts{BearerToken: "token"}}, everyWay, "Bearer token", "SharedSecret env-shared"},
		"shared secret alone":          {Arguments{Strings: texts{ESClientAuthentication: "shared"}}, everyWay, "Bearer env-token", "SharedSecret shared"},
		"headers have no variable":     {Arguments{}, variables{APIKey: "key", Headers: "x"}, "ApiKey key", ""},
		"a header":                     {Arguments{Headers: header("authorization", "Custom x")}, everyWay, "Custom x", ""},
		"an empty header is not a way": {Arguments{Headers: header("Authorization", "")}, variables{APIKey: "key"}, "ApiKey key", ""},
	} {
		t.Run(name, func(t *testing.T) {
			got := resolve(t, test.arguments, test.environment).Header
			equal(t, test.authorization, got.Get("Authorization"))
			equal(t, test.shared, got.Get("ES-Client-Authentication"))
		})
	}
}

func TestExtraHeaders(t *testing.T) {
	config := resolve(t, Arguments{Headers: map[string]*string{"x-tenant": new("blue"), "X-Unused": new("")}}, nil)
	equal(t, http.Header{"X-Tenant": {"blue"}}, config.Header)
}

func TestTheEnvironmentNeverWeakensTrust(t *testing.T) {
	ca, other := certtest.SelfSigned("ca", certtest.Authority), certtest.SelfSigned("other", certtest.Authority)
	pool := x509.NewCertPool()
	pool.AppendCertsFromPEM([]byte(ca.CertificatePEM()))
	everyWay := variables{CAFile: "missing", CAData: other.CertificatePEM(), CAFingerprint: other.Fingerprint(), Insecure: "true"}
	for name, test := range map[string]struct {
		arguments         Arguments
		environment       variables
		trust, serverName string
	}{
		"default":                  {Arguments{}, nil, "system", ""},
		"insecure":                 {Arguments{}, variables{Insecure: "1"}, "anyone", ""},
		"configured insecure":      {Arguments{Strings: texts{Insecure: "true"}}, everyWay, "anyone", ""},
		"file":                     {Arguments{Strings: texts{CAFile: file(t, ca.CertificatePEM())}}, everyWay, "ca", ""},
		"text":                     {Arguments{Strings: texts{CAData: ca.CertificatePEM(), Insecure: "false"}}, everyWay, "ca", ""},
		"fingerprint":              {Arguments{Strings: texts{CAFingerprint: ca.Fingerprint()}}, everyWay, "pin", ""},
		"false hides true":         {Arguments{Strings: texts{Insecure: "false"}}, variables{Insecure: "true"}, "system", ""},
		"false hides no CA":        {Arguments{Strings: texts{Insecure: "false"}}, variables{Insecure: "true", CAData: ca.CertificatePEM()}, "ca", ""},
		"false is not a way":       {Arguments{}, variables{Insecure: "false", CAData: ca.CertificatePEM()}, "ca", ""},
		"a name hides insecure":    {Arguments{Strings: texts{TLSServerName: "es"}}, variables{Insecure: "true"}, "system", "es"},
		"a name for its endpoints": {Arguments{Strings: texts{CAData: ca.CertificatePEM()}}, variables{TLSServerName: "es"}, "ca", "es"},
		"no name for ours":         {Arguments{Lists: listValues{Endpoints: list("https://a")}, Strings: texts{CAData: ca.CertificatePEM()}}, variables{TLSServerName: "es"}, "ca", ""},
		"a spare CA allows http":   {Arguments{Lists: listValues{Endpoints: list("http://a")}}, variables{CAData: ca.CertificatePEM()}, "ca", ""},
	} {
		t.Run(name, func(t *testing.T) {
			config := resolve(t, test.arguments, test.environment).TLS
			trust := "another CA"
			switch {
			case config.VerifyConnection != nil:
				trust = "pin"
			case config.InsecureSkipVerify:
				trust = "anyone"
			case config.RootCAs == nil:
				trust = "system"
			case config.RootCAs.Equal(pool):
				trust = "ca"
			}
			equal(t, test.trust, trust)
			equal(t, test.serverName, config.ServerName)
		})
	}
}

func TestClientCertificate(t *testing.T) {
	ours, other := certtest.SelfSigned("ours"), certtest.SelfSigned("other")
	certificate, key := ours.CertificatePEM(), ours.KeyPEM()
	for name, test := range map[string]struct {
		arguments   Arguments
		environment variables
	}{
		"files hide text":          {Arguments{Strings: texts{CertFile: file(t, certificate), KeyFile: file(t, key)}}, variables{CertData: other.CertificatePEM(), KeyData: other.KeyPEM()}},
		"text hides files":         {Arguments{Strings: texts{CertData: certificate, KeyData: key}}, variables{CertFile: "missing", KeyFile: "missing"}},
		"key from the environment": {Arguments{Strings: texts{CertFile: file(t, certificate)}}, variables{KeyData: key}},
		"saved on Windows":         {Arguments{Strings: texts{CertFile: file(t, "\uFEFF"+strings.ReplaceAll(certificate, "\n", "\r\n")), KeyData: "\uFEFF" + key}}, nil},
		"both in one file":         {Arguments{}, variables{CertFile: file(t, key+certificate), KeyFile: file(t, certificate+key)}},
	} {
		t.Run(name, func(t *testing.T) {
			equal(t, "ours", resolve(t, test.arguments, test.environment).TLS.Certificates[0].Leaf.Subject.CommonName)
		})
	}
}

func TestTimeoutAndRetries(t *testing.T) {
	environment := variables{RequestTimeout: "2m", MaxRetries: "9"}
	for name, test := range map[string]struct {
		arguments   Arguments
		environment variables
		timeout     time.Duration
		retries     int
	}{
		"defaults":    {Arguments{}, nil, transport.DefaultRequestTimeout, transport.DefaultMaxRetries},
		"environment": {Arguments{}, environment, 2 * time.Minute, 9},
		"configured":  {Arguments{Strings: texts{RequestTimeout: "30s", MaxRetries: "0"}}, environment, 30 * time.Second, 0},
	} {
		t.Run(name, func(t *testing.T) {
			config := resolve(t, test.arguments, test.environment)
			equal(t, test.timeout, config.RequestTimeout)
			equal(t, transport.Retries{Max: test.retries, FirstWait: transport.DefaultFirstWait}, config.Retries)
		})
	}
}

func TestSecretsInEverySpelling(t *testing.T) {
	for name, test := range map[string]struct {
		arguments Arguments
		proxy     string
		want      []string
	}{
		"password":    {Arguments{Strings: texts{Username: "ann", Password: "pw"}}, "", []string{"pw", "ann:pw", "YW5uOnB3", "Basic YW5uOnB3"}},
		"id and key":  {Arguments{Strings: texts{APIKey: "id:key"}}, "", []string{"key", "id:key", "aWQ6a2V5", "ApiKey aWQ6a2V5"}},
		"encoded key": {Arguments{Strings: texts{APIKey: "aWQ6a2V5"}}, "", []string{"key", "id:key", "aWQ6a2V5", "ApiKey aWQ6a2V5"}},
		"token":       {Arguments{Strings: texts{BearerToken: "t.t", ESClientAuthentication: "s.s"}}, "", []string{"t.t", "Bearer t.t", "s.s", "SharedSecret s.s"}},
		"headers":     {Arguments{Headers: map[string]*string{"X-Key": new("gateway"), "X-Flag": new("true")}}, "", []string{"gateway"}},
		"proxy":       {Arguments{}, "ann:pw@proxy.invalid:3128", []string{"pw", "ann:pw", "YW5uOnB3"}},
	} {
		t.Run(name, func(t *testing.T) {
			test.arguments.Lists = listValues{Endpoints: list("https://a")}
			config, _ := Resolve(test.arguments, func(name string) (string, bool) {
				return map[string]string{"http_proxy": test.proxy}[name], true
			})
			equal(t, slices.Sorted(slices.Values(test.want)), config.Secrets)
		})
	}
}
