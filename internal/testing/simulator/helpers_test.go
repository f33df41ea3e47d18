package simulator_test

import (
	"encoding/json"
	"maps"
	"net/http/httptest"
	"reflect"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/simulator"
)

const (
	rolesPath   = "/_security/role"
	queryPath   = "/_security/_query/role"
	builtinPath = "/_security/privilege/_builtin"
)

// cluster needs no socket, so it works under the fake clock of synctest.
type cluster struct {
	*simulator.Server
	t *testing.T
}

func start(t *testing.T, config simulator.Config) cluster { return cluster{simulator.New(config), t} }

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

func (c cluster) mustPut(name, body string) {
	c.t.Helper()
	if err := c.Put(name, body); err != nil {
		c.t.Fatalf("Put(%q): %v", name, err)
	}
}

// do sends JSON as the superuser. Headers come in name and value pairs.
func (c cluster) do(method, target, body string, headers ...string) answer {
	request := httptest.NewRequest(method, target, strings.NewReader(body))
	request.SetBasicAuth(simulator.Username, simulator.Password)
	for pair := range slices.Chunk(headers, 2) {
		request.Header.Set(pair[0], pair[1])
	}
	recorder := httptest.NewRecorder()
	c.ServeHTTP(recorder, request)
	return answer{t: c.t, status: recorder.Code, body: recorder.Body.String()}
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

// keys returns the sorted keys of an object, such as the roles of a GET.
func (a answer) keys() []string {
	a.t.Helper()
	return slices.Sorted(maps.Keys(decode[map[string]json.RawMessage](a.t, a.body)))
}

type page struct {
	Total int
	Roles []struct{ Name string }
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
