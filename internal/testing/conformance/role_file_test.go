package conformance

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/rolefile"
)

// loadRolesFile gives what the node makes of the named roles of a roles.yml. No API lists file
// roles, but an API key keeps those of its owner, apart from their descriptions.
func (n node) loadRolesFile(text string, names []string) map[string]role.Role {
	n.t.Helper()
	folder := os.Getenv("ESROLES_TEST_NODE_CONFIG")
	if folder == "" {
		n.t.Skip("needs the node's config folder, which make testacc names")
	}
	replace := func(content string) { // in one step, so that the node never reads half of it
		draft := filepath.Join(folder, "roles.draft")
		if err := os.WriteFile(draft, []byte(content), 0o644); err != nil {
			n.t.Fatal(err)
		}
		if err := os.Rename(draft, filepath.Join(folder, "roles.yml")); err != nil {
			n.t.Fatal(err)
		}
	}
	replace(text + n.expand("§keys:\n  cluster: [manage_own_api_key]\n"))
	n.t.Cleanup(func() { replace("") })

	password := rand.Text()
	n.mustSend(http.MethodPut, "/_security/user/§owner",
		encode(n.t, map[string]any{"password": password, "roles": append(names, "§keys")}))
	var created answer
	for deadline := time.Now().Add(time.Minute); created.status != http.StatusOK; time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			n.t.Fatalf("the node did not load the file: %.300s", created.body)
		}
		created = n.as("§owner", password).send(http.MethodPost, "/_security/api_key", `{"name":"§key"}`)
	}
	id := decode[struct{ ID string }](n.t, created.body).ID
	defer n.mustSend(http.MethodDelete, "/_security/api_key", `{"ids":["`+id+`"]}`)

	type key struct {
		LimitedBy []map[string]json.RawMessage `json:"limited_by"`
	}
	found := decode[map[string][]key](n.t, n.mustSend(http.MethodGet, "/_security/api_key?with_limited_by&id="+id, "").body)
	roles := map[string]role.Role{}
	for name, body := range found["api_keys"][0].LimitedBy[0] {
		loaded, problems := role.ParseText(string(body))
		if problems != nil {
			n.t.Fatalf("role %q: %v", name, problems)
		}
		roles[name] = loaded
	}
	return roles
}

var plainValues = append(strings.Fields(`
	yes Yes YES yEs no No NO nO on On ON oN off Off OFF oFF y Y n N true True TRUE tRUE false False FALSE
	~ null Null NULL nULL 0 -0 +1 00 010 -010 0_7 0_ 08 0o17 0x1F -0x1f 0X1F 0x_ 0b11 0b2 1_000 1__0 1_ _1
	2147483648 0xFFFFFFFFFFFFFFFFF 12345678901234567890123 1. .5 -.5 +.5 1.10 -0.0 09.5 1_0.5 1e3 1E+3 1.e3 1e 0.001
	0.0001 9999999.0 1.5e10 1e-7 .inf -.INF .Nan .nan ._ 1:30 1:30.5 1.2.3 2026-01-01 2026-01-01T10:00:00Z =`), "")

var placesOfValues = map[string]string{
	"query":     "indices:\n  - names: a\n    privileges: [read]\n    query:\n      term:\n        f: %s",
	"query_key": "indices:\n  - names: a\n    privileges: [read]\n    query:\n      term:\n        %s: a",
	"flag":      "indices:\n  - names: a\n    privileges: [read]\n    allow_restricted_indices: %s",
	"metadata":  "metadata:\n    v: %s",
	"key":       "metadata:\n    %s: a",
	"list":      "run_as:\n  - %s",
}

func TestPlainYAMLValuesMeanWhatTheyDoToTheServer(t *testing.T) {
	n := connect(t)
	var file strings.Builder
	texts := map[string]string{}
	for i, value := range plainValues {
		for place, format := range placesOfValues {
			name := fmt.Sprint(place, i)
			texts[name] = name + ":\n  " + fmt.Sprintf(format, value) + "\n"
			file.WriteString(texts[name])
		}
	}
	loaded := n.loadRolesFile(file.String(), lists.SortedKeys(texts))
	for name, text := range texts {
		want, isLoaded := loaded[name]
		got, err := rolefile.Decode(text)
		// The server skips a role whose query is wrong. Here the resource refuses it.
		isLeftToTheResource := !isLoaded && err == nil && strings.Contains(got[name].Document().String(), `null}`)
		switch {
		case isLeftToTheResource:
		case isLoaded != (err == nil):
			t.Errorf("%sloaded by the server: %t %s, but the error here is: %v", text, isLoaded, want.Document(), err)
		case isLoaded && !want.Same(got[name]):
			t.Errorf("%sis %s to the server, but %s here", text, want.Document(), got[name].Document())
		}
	}
}

func TestServerLoadsAnExportedFile(t *testing.T) {
	n := connect(t)
	texts := append([]string{
		"*", "#a", "a #b", "a: b", "a:", "--a", "---", "- a", ".a", "<<", "'", `"`, `\`, "a,b", "[a", "{{a}}", "&a", "!a", "? a",
		"roles", strings.Repeat("long ", 100) + "a", "a\n\n#b\n--c\n", "\t\r\x00\u0085\u2028\uFEFF", "é", "e\u0301", " a ",
		strings.Repeat("a😀", 40),
		strings.Repeat("k", 1024),
	}, plainValues...)
	roles := map[string]role.Role{}
	for i, text := range texts {
		name, quoted := text, encode(t, text)
		if len(lint.Name(name)) > 0 {
			name = fmt.Sprint("role", i)
		}
		template := encode(t, `{"template":{"source":{"term":{"f":`+quoted+`}}}}`)
		numbers := encode(t, `{"terms":{"f":[`+quoted+`,1.10,1e3]}}`)
		body, problems := role.ParseText(`{"run_as":[` + quoted + `],"metadata":{"a":{` + quoted + `:[[` + quoted + `],null,1e3,{}]}},
			"global":{"application":{"manage":{"applications":["app"]}}},
			"indices":[{"names":["a"],"privileges":["read"],"query":` + template + `,"field_security":{"grant":[]}},
				{"names":["b"],"privileges":["read"],"query":` + numbers + `,"allow_restricted_indices":true}]}`)
		if problems != nil {
			t.Fatal(problems)
		}
		roles[name] = body
	}
	file, err := rolefile.Encode(roles)
	if err != nil {
		t.Fatal(err)
	}
	loaded := n.loadRolesFile(file, lists.SortedKeys(roles))
	for name, want := range roles {
		if !want.Same(loaded[name]) {
			t.Errorf("role %q is %s to the server, want %s", name, loaded[name].Document(), want.Document())
		}
	}
}
