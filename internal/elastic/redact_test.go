package elastic

import (
	"html"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

const awkwardSecret = `hunter?2 <é>/"100%\`

func TestEverySpellingOfASecretIsRedacted(t *testing.T) {
	redact := newRedactor([]string{"", "hunter", awkwardSecret, "not\xffUTF-8"})
	for _, spelling := range []string{
		awkwardSecret, url.QueryEscape(awkwardSecret), url.PathEscape(awkwardSecret), html.EscapeString(awkwardSecret),
		strings.ToLower(url.QueryEscape(awkwardSecret)), url.QueryEscape(url.QueryEscape(awkwardSecret)),
		url.User(awkwardSecret).String(), `hunter?2 \u003c\u00E9\u003e\/\"100%\\`, "not\xffUTF-8",
	} {
		if got := redact.text("(" + spelling + ")"); got != "([redacted])" {
			t.Errorf("%s became %s", spelling, got)
		}
	}
	if got := redact.text("see https://me:unknown@host/a@b"); got != "see https://[redacted]@host/a@b" {
		t.Errorf("got %s", got)
	}
}

func TestTokenOfManyKilobytesIsRedacted(t *testing.T) {
	token := strings.Repeat("eyJhbGci.", 2000)
	if got := newRedactor([]string{token, "Bearer " + token}).text("Bearer " + token); got != redacted {
		t.Errorf("got %.50s", got)
	}
}

func TestNoCutShowsPartOfASecret(t *testing.T) {
	redirect := func(location string) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Location", location)
			w.WriteHeader(http.StatusFound)
		})
	}
	faulty := func(effect proxy.Effect) http.Handler {
		sim := proxy.Simulate(simulator.Config{})
		sim.Inject(proxy.Fault{Effect: effect})
		return sim
	}
	page := func(body string) http.Handler { return faulty(proxy.RawAnswer(403, "text/html", body)) }
	after := func(length int) string { return strings.Repeat("x", length) + awkwardSecret }
	for name, server := range map[string]http.Handler{
		"a redirect, at its query":  redirect("/login/" + awkwardSecret),
		"a redirect, at its length": redirect("/" + url.PathEscape(after(90))),
		"a page":                    page(after(190)),
		"a megabyte":                page(strings.Repeat(" ", 1<<20-8) + awkwardSecret),
		"a reason":                  faulty(proxy.Reject(400, "exception", after(390))),
		"a type":                    faulty(proxy.Reject(400, after(50), "no")),
	} {
		client := connect(t, server)
		client.redact = newRedactor([]string{awkwardSecret})
		client.nodes.redact = client.redact
		_, err := client.GetRoles(t.Context(), []string{after(35)}) // the path is cut too
		if text := Explain(err); strings.Contains(text, "hunter") || !strings.Contains(text, "[redac") {
			t.Errorf("%s: %s", name, text)
		}
	}
}
