package simulator_test

import (
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"reflect"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/simulator"
)

const (
	rolesPath   = "/_security/role"
	queryPath   = "/_security/_query/role"
	builtinPath = "/_security/privilege/_builtin"
)

// cluster is a simulator behind a real socket, with a client for it.
type cluster struct {
	*simulator.Server
	t    *testing.T
	http *httptest.Server
}

func start(t *testing.T, config simulator.Config) cluster {
	t.Helper()
	server := simulator.New(config)
	listener := httptest.NewServer(server)
	t.Cleanup(listener.Close)
	return cluster{Server: server, t: t, http: listener}
}

// startWith returns a default cluster that holds the named roles, all empty.
func startWith(t *testing.T, names ...string) cluster {
	t.Helper()
	c := start(t, simulator.Config{})
	for _, name := range names {
		c.mustPut(name, `{}`)
	}
	return c
}

func startProfile(t *testing.T, name string) cluster {
	t.Helper()
	profile, ok := simulator.Profiles[name]
	if !ok {
		t.Fatalf("no profile is named %q", name)
	}
	return start(t, simulator.Config{Profile: profile})
}

func startVersion(t *testing.T, version string) cluster {
	t.Helper()
	return start(t, simulator.Config{Profile: simulator.Profile{Version: version}})
}

func (c cluster) mustPut(name, body string) {
	c.t.Helper()
	if err := c.Put(name, body); err != nil {
		c.t.Fatalf("Put(%q): %v", name, err)
	}
}

// try sends JSON as the superuser. Headers come in name and value pairs, and an
// empty value removes one.
func (c cluster) try(method, target, body string, headers ...string) (answer, error) {
	request, err := http.NewRequestWithContext(c.t.Context(), method, c.http.URL+target, strings.NewReader(body))
	if err != nil {
		return answer{}, err
	}
	request.SetBasicAuth(simulator.Username, simulator.Password)
	request.Header.Set("Content-Type", "application/json")
	for pair := range slices.Chunk(headers, 2) {
		request.Header.Set(pair[0], pair[1])
		if pair[1] == "" {
			request.Header.Del(pair[0])
		}
	}
	response, err := c.http.Client().Do(request)
	if err != nil {
		return answer{}, err
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	return answer{t: c.t, status: response.StatusCode, header: response.Header, body: string(content)}, err
}

func (c cluster) do(method, target, body string, headers ...string) answer {
	c.t.Helper()
	got, err := c.try(method, target, body, headers...)
	if err != nil {
		c.t.Fatalf("%s %s: %v", method, target, err)
	}
	return got
}

func (c cluster) get(target string) answer {
	c.t.Helper()
	return c.do("GET", target, "")
}

// bulkPut takes the members of the "roles" object.
func (c cluster) bulkPut(roles string) answer {
	c.t.Helper()
	return c.do("POST", rolesPath, `{"roles":{`+roles+`}}`)
}

func (c cluster) wantStored(names ...string) {
	c.t.Helper()
	wantEqual(c.t, slices.Sorted(maps.Keys(c.Roles())), names)
}

type answer struct {
	t      *testing.T
	status int
	header http.Header
	body   string
}

func (a answer) wantStatus(status int) {
	a.t.Helper()
	if a.status != status {
		a.t.Fatalf("status = %d, want %d; body: %s", a.status, status, a.body)
	}
}

func (a answer) want(status int, body string) {
	a.t.Helper()
	a.wantStatus(status)
	wantJSON(a.t, a.body, body)
}

func (a answer) wantFragment(status int, fragment string) {
	a.t.Helper()
	a.wantStatus(status)
	wantContains(a.t, a.body, fragment)
}

func (a answer) exception() *simulator.Error {
	a.t.Helper()
	return decode[struct{ Error *simulator.Error }](a.t, a.body).Error
}

// keys returns the sorted keys of an object, such as the roles of a GET.
func (a answer) keys() []string {
	a.t.Helper()
	return slices.Sorted(maps.Keys(decode[map[string]json.RawMessage](a.t, a.body)))
}

type bulkResult struct {
	Created []string
	Errors  struct {
		Count   int
		Details map[string]*simulator.Error
	}
}

func (a answer) bulkResult() bulkResult {
	a.t.Helper()
	a.wantStatus(200)
	return decode[bulkResult](a.t, a.body)
}

type page struct {
	Total, Count int
	Roles        []struct {
		Name string
		Sort json.RawMessage `json:"_sort"`
	}
}

func (c cluster) query(body string) page {
	c.t.Helper()
	got := c.do("POST", queryPath, body)
	got.wantStatus(200)
	return decode[page](c.t, got.body)
}

func (p page) names() []string {
	var names []string
	for _, role := range p.Roles {
		names = append(names, role.Name)
	}
	return names
}

func decode[T any](t *testing.T, text string) T {
	t.Helper()
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	var value T
	if err := decoder.Decode(&value); err != nil {
		t.Fatalf("decoding %q: %v", text, err)
	}
	return value
}

// wantJSON ignores the order of keys, but not the spelling of numbers.
func wantJSON(t *testing.T, got, want string) {
	t.Helper()
	if !reflect.DeepEqual(decode[any](t, got), decode[any](t, want)) {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func wantEqual[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func wantContains(t *testing.T, got, fragment string) {
	t.Helper()
	if !strings.Contains(got, fragment) {
		t.Errorf("%q is not in: %s", fragment, got)
	}
}

// shown is a role as GET shows it: the given keys over those always present.
func shown(t *testing.T, keys string) string {
	t.Helper()
	role := decode[map[string]json.RawMessage](t,
		`{"cluster":[],"indices":[],"applications":[],"run_as":[],"metadata":{},"transient_metadata":{"enabled":true}}`)
	maps.Copy(role, decode[map[string]json.RawMessage](t, keys))
	text, err := json.Marshal(role)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// readEntry is a role with one index entry, which has these further members.
func readEntry(members string) string {
	return `{"indices":[{"names":["i"],"privileges":["read"],` + members + `}]}`
}
