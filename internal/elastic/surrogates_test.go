package elastic

import (
	"io"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

func answeringAlways(t *testing.T, status int, body string) *Client {
	return connect(t, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("X-Elastic-Product", "Elasticsearch")
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}))
}

func TestHalfPairsAreReadApartAndWrittenBack(t *testing.T) {
	for stored, want := range map[string]string{
		`"\uD83D"`:              "\uFFFDD83D",
		`"\uDE00\uD83D"`:        "\uFFFDDE00\uFFFDD83D",
		`"\uD83D\uD83D\uDE00"`:  "\uFFFDD83D😀",
		`"\\\uD83D"`:            "\\\uFFFDD83D",
		`"\\uD83D \\ufffdD83D"`: `\uD83D \ufffdD83D`,
		`"e\u0301\uD83D"`:       "e\u0301\uFFFDD83D", // written with escapes, as it is not in form NFC
		`"\uFFFD"`:              "\uFFFD",
	} {
		body := `{"cluster":[],"description":` + stored + `}`
		found, err := answeringAlways(t, 200, `{"a":`+body+`}`).GetRoles(t.Context(), []string{"a"})
		if got := found["a"].Body.Description; err != nil || got != want {
			t.Errorf("%s reads as %q, %v", stored, got, err)
		}
		sent := encode(map[string]role.Role{"a": found["a"].Body})["a"]
		again, err := jsontree.Parse(string(withStandIns([]byte(sent))))
		if err != nil || again.Get("description").Text != want || strings.Contains(sent, "\uFFFDD") {
			t.Errorf("%s is written as %s", stored, sent)
		}
	}
}

func TestHalfPairsBreakNoOtherAnswer(t *testing.T) {
	const metadata = `"metadata":{"\uD83D":1,"\uD83E":2}`
	mappings, err := answeringAlways(t, 200, `{"m":{"enabled":true,"roles":["a"],"rules":{"all":[]},`+metadata+`}}`).ListMappings(t.Context())
	if len(mappings) != 1 {
		t.Errorf("mappings: %v", err)
	}
	users, err := answeringAlways(t, 200, `{"u":{"enabled":true,"username":"u","roles":["a"],"rules":{"all":[]},`+metadata+`}}`).VisibleUsers(t.Context())
	if len(users) != 1 {
		t.Errorf("users: %v", err)
	}
	actions, err := answeringAlways(t, 200, `{"app":{"p":{"name":"p","actions":["a:b"],`+metadata+`}}}`).
		ApplicationActions(t.Context(), "app", []string{"p"})
	if len(actions) != 1 {
		t.Errorf("privileges: %v", err)
	}
	_, err = answeringAlways(t, 403, `{"error":{"type":"security_exception","reason":"\uD83D"}}`).Caller(t.Context())
	if !strings.HasSuffix(Explain(err), privilegeRemedy) {
		t.Errorf("refusal: %v", err)
	}
}

func TestUnreadableRoleDoesNotBreakAListingOfOthers(t *testing.T) {
	deep := strings.Repeat(`{"a":`, 1100) + "1" + strings.Repeat("}", 1100)
	client := answeringAlways(t, 200, `{"ours":{"cluster":[]},"deep":{"cluster":[],"metadata":`+deep+`}}`)
	for range 20 { // the order of a map decides which role is looked at first
		if found, err := client.ListRolesWithBuiltIn(t.Context(), wildcard.List{wildcard.Literal("ours")}); len(found) != 1 {
			t.Fatal(err)
		}
	}
}
