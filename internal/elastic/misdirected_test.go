package elastic

import (
	"io"
	"net/http"
	"strings"
	"testing"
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

func TestPathTakenForAnIndexIsAWrongPath(t *testing.T) {
	client := connectToAll(t, []string{"dev"}, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(http.StatusNotFound)
		_, _ = io.WriteString(w, `{"error":{"type":"index_not_found_exception","reason":"no such index","index":"es"}}`)
	}))
	_, err := client.GetRoles(t.Context(), []string{"a"})
	if text := Explain(err); !strings.Contains(text, `no API under "/es"`) {
		t.Errorf("got %s", text)
	}
}
