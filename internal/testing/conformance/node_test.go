package conformance

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"os"
	"strings"
	"testing"
)

// client talks to one server as one user. In a path or a body, § stands for the prefix.
type client struct {
	t                  *testing.T
	url                string
	username, password string // no credentials are sent without a username
	prefix             string
}

type answer struct {
	status int
	header http.Header
	body   string
}

// nodeVersion skips the test if there is no node.
func nodeVersion(t *testing.T) string {
	t.Helper()
	version := os.Getenv("ESROLES_TEST_NODE")
	if version == "" {
		t.Skip("needs a real node, which make testacc starts")
	}
	return version
}

// node is the real node, with a prefix of this test's own.
type node struct{ client }

func connect(t *testing.T) node {
	t.Helper()
	nodeVersion(t)
	endpoint, _, _ := strings.Cut(os.Getenv("ELASTICSEARCH_ENDPOINTS"), ",")
	if endpoint == "" {
		t.Fatal("ESROLES_TEST_NODE is set, but ELASTICSEARCH_ENDPOINTS is not")
	}
	return node{client{
		t:        t,
		url:      strings.TrimRight(endpoint, "/"),
		username: os.Getenv("ELASTICSEARCH_USERNAME"),
		password: os.Getenv("ELASTICSEARCH_PASSWORD"),
		prefix:   "c" + strings.ToLower(rand.Text()[:10]) + "_", // fits the name of an application too
	}}
}

func (c client) expand(text string) string { return strings.ReplaceAll(text, "§", c.prefix) }

func (c client) as(username, password string) client {
	c.username, c.password = c.expand(username), password
	return c
}

func (c client) send(method, path, body string) answer {
	c.t.Helper()
	ctx := context.WithoutCancel(c.t.Context()) // clean-ups run after the test's context has ended
	request, err := http.NewRequestWithContext(ctx, method, c.url+c.expand(path), strings.NewReader(c.expand(body)))
	if err != nil {
		c.t.Fatal(err)
	}
	request.Header.Set("Content-Type", "application/json")
	if c.username != "" {
		request.SetBasicAuth(c.username, c.password)
	}
	return c.do(request)
}

func (c client) do(request *http.Request) answer {
	c.t.Helper()
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		c.t.Fatal(err)
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	if err != nil {
		c.t.Fatal(err)
	}
	return answer{response.StatusCode, response.Header, string(content)}
}

// send deletes, when the test ends, whatever the request creates.
func (n node) send(method, path, body string) answer {
	n.t.Helper()
	got := n.client.send(method, path, body)
	if got.status != http.StatusOK {
		return got
	}
	switch path, _, _ := strings.Cut(path, "?"); {
	case method == http.MethodPost && path == "/_security/role":
		if created := decode[struct{ Created []string }](n.t, got.body).Created; len(created) > 0 {
			n.deleteLater(path, encode(n.t, map[string][]string{"names": created}))
		}
	case method == http.MethodPut && path == "/_security/privilege":
		for application, privileges := range decode[map[string]map[string]json.RawMessage](n.t, got.body) {
			for name := range privileges {
				n.deleteLater(path+"/"+url.PathEscape(application)+"/"+url.PathEscape(name), "")
			}
		}
	case method == http.MethodPut && strings.Contains(path, "§"):
		n.deleteLater(path, "")
	}
	return got
}

// mustSend fails the test unless the answer is a 200.
func (n node) mustSend(method, path, body string) answer {
	n.t.Helper()
	got := n.send(method, path, body)
	if got.status != http.StatusOK {
		n.t.Fatalf("%s %s: HTTP %d: %s", method, path, got.status, got.body)
	}
	return got
}

func (n node) deleteLater(path, body string) {
	if strings.HasPrefix(path, "/_security/") { // and not an index
		path += quickly
	}
	n.t.Cleanup(func() {
		got := n.client.send(http.MethodDelete, path, body)
		if got.status != http.StatusOK && got.status != http.StatusNotFound {
			n.t.Errorf("cleaning up %s: HTTP %d: %s", path, got.status, got.body)
		}
	})
}

// decode keeps the spelling of numbers.
func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&value); err != nil {
		t.Fatalf("decoding %q: %v", text, err)
	}
	return value
}

func encode[T any](t *testing.T, value T) string {
	t.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
