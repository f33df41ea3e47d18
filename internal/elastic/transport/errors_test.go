package transport

import (
	"fmt"
	"html"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
	"time"
)

func TestSurplusPath(t *testing.T) {
	for _, test := range []struct{ received, asked, want string }{
		{"/_security/role/a", "/_security/role/a", ""},
		{"/_security/role/a/b", "/_security/role/a%2Fb", ""},
		{"/es/_security/role?refresh=true", "/_security/role?refresh=true", "/es"},
		{"/_security/role/_security/role/a", "/_security/role/a", "/_security/role"},
		{"/a/b/", "/", "/a/b"},
	} {
		message := "no handler found for uri [" + test.received + "] and method [GET]"
		if got := surplusPath(message, test.asked); got != test.want {
			t.Errorf("%s for %s gave %q, want %q", test.received, test.asked, got, test.want)
		}
	}
}

func TestNoErrorShowsASecretOrPartOfOne(t *testing.T) {
	const secret = `hunter?2 <é>/"100%\`
	after := func(length int) string { return strings.Repeat("x", length) + secret }
	fault := func(kind, reason string) string {
		return fmt.Sprintf(`{"error":{"type":%q,"reason":%q}}`, kind, reason)
	}
	for name, test := range map[string]struct {
		status              int
		header, value, body string
	}{
		"a redirect, at its query":   {302, "Location", "/login/" + secret, ""},
		"a redirect, at its length":  {302, "Location", "/" + url.PathEscape(after(90)), ""},
		"a redirect with a password": {302, "Location", "https://me:hunter3@host/", ""},
		"a content type":             {403, "Content-Type", after(50), html.EscapeString(secret)},
		"a reason":                   {400, "Content-Type", "application/json", fault("exception", after(390))},
		"a type":                     {400, "Content-Type", "application/json", fault(after(50), "no")},
	} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set(test.header, test.value)
			w.WriteHeader(test.status)
			_, _ = io.WriteString(w, test.body)
		}))
		t.Cleanup(server.Close)
		endpoint, _ := url.Parse(server.URL)
		client := New(Config{Endpoints: []*url.URL{endpoint}, Secrets: []string{"", "<é>", secret}, RequestTimeout: time.Minute})
		reply, err := client.Send(t.Context(), Request{Method: http.MethodGet, Path: "/a"})
		if err == nil {
			err = reply.Refusal()
		}
		if text := err.Error(); strings.Contains(text, "hunter") || !strings.Contains(text, "[redac") {
			t.Errorf("%s: %s", name, text)
		}
	}
}
