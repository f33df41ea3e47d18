package item_test

import (
	"testing"

	"github.com/go-json-experiment/json"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/sketch"
)

// tree reads JSON. An empty text is no value.
func tree(t *testing.T, text string) jsontree.Value {
	if text == "" {
		return jsontree.Value{}
	}
	value, err := jsontree.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func wantTree(t *testing.T, got jsontree.Value, text string) {
	t.Helper()
	if want := tree(t, text); got.Kind != want.Kind || got.String() != want.String() {
		t.Errorf("got %s, want %s", got, text)
	}
}

func TestWithOwner(t *testing.T) {
	for _, test := range []struct{ metadata, owner, want string }{
		{``, "", ``},
		{`{"a":1}`, "", `{"a":1}`},
		{``, "ops", `{"esroles_owner":"ops"}`},
		{`{"a":1}`, "ops", `{"a":1,"esroles_owner":"ops"}`},
	} {
		wantTree(t, item.WithOwner(tree(t, test.metadata), test.owner), test.want)
	}
}

func TestSplitOwner(t *testing.T) {
	for _, test := range []struct{ metadata, rest, owner string }{
		{``, ``, ""},
		{`{"a":1}`, `{"a":1}`, ""},
		{`{"esroles_owner":"ops"}`, ``, "ops"},
		{`{"a":1,"esroles_owner":"ops","b":2}`, `{"a":1,"b":2}`, "ops"},
		{`{"esroles_owner":null}`, ``, ""},
		{`{"esroles_owner":7}`, ``, "7"},
		{`{"esroles_owner":["ops"]}`, ``, `["ops"]`},
		{`{"a":{"esroles_owner":"ops"}}`, `{"a":{"esroles_owner":"ops"}}`, ""},
	} {
		rest, owner := item.SplitOwner(tree(t, test.metadata))
		wantTree(t, rest, test.rest)
		if owner != test.owner {
			t.Errorf("the owner of %s is %q", test.metadata, owner)
		}
	}
}

func TestNeedsOwner(t *testing.T) {
	for name, test := range map[string]struct {
		stored role.Stored
		owner  string
		want   bool
	}{
		"has it":           {role.Stored{Owner: "ops"}, "ops", false},
		"has none":         {role.Stored{}, "ops", true},
		"has another":      {role.Stored{Owner: "dev"}, "ops", true},
		"is to have none":  {role.Stored{Owner: "ops"}, "", true},
		"is disabled":      {role.Stored{Flags: item.Flags{Disabled: true}}, "ops", false},
		"has unknown keys": {role.Stored{Flags: item.Flags{UnknownKeys: []string{`"new"`}}}, "ops", false},
	} {
		if got := test.stored.NeedsOwner(test.owner); got != test.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestUnknownKeys(t *testing.T) {
	_, problems := role.ParseText(`{"zone":1,"colour":2}`)
	keys, err := item.UnknownKeys(problems)
	if err != nil {
		t.Fatal(err)
	}
	sketch.WantLines(t, keys, `"colour"`, `"zone"`)

	_, problems = role.ParseText(`{"zone":1,"indices":7}`)
	if keys, err := item.UnknownKeys(problems); err == nil {
		t.Errorf("a value of the wrong type passed, with the keys %q", keys)
	}
}

func TestHasSame(t *testing.T) {
	bodies := sketch.Roles("a=monitor,manage")
	for words, want := range map[string]bool{"a=manage,monitor": true, "a=monitor": false, "missing": false} {
		for name, body := range sketch.Roles(words) {
			if got := bodies.HasSame(name, body); got != want {
				t.Errorf("%s: got %v", words, got)
			}
		}
	}
}

// States hold this form, so it must go on being read.
func TestBodiesInPrivateData(t *testing.T) {
	const private = `{"a":"{}","b":"{\"cluster\":[\"monitor\"]}"}`
	var bodies item.Bodies[role.Role]
	if err := json.Unmarshal([]byte(private), &bodies); err != nil || !bodies.HasSame("b", sketch.Roles("b=monitor")["b"]) {
		t.Fatalf("read %v: %v", bodies, err)
	}
	if written, err := json.Marshal(bodies); string(written) != private {
		t.Errorf("wrote %s: %v", written, err)
	}
	for _, damaged := range []string{`[]`, `{"a":{}}`, `{"a":"{"}`, `{"a":"{\"indices\":7}"}`} {
		if err := json.Unmarshal([]byte(damaged), &bodies); err == nil {
			t.Errorf("%s was read as %v", damaged, bodies)
		}
	}
}

func TestWords(t *testing.T) {
	sketch.WantLines(t, []string{item.Count[role.Role]([]int{1}), item.Count[mapping.Mapping]([]int{1, 2})},
		"1 role", "2 mappings")

	var problems diag.Problems
	item.Fail[role.Role](&problems, diag.Place{}, "{Item} exists", "The {item} %s exists.", "{item}")
	item.Warn[mapping.Mapping](&problems, "{Item}s are kept", "Each {item} stays.")
	sketch.WantProblems(t, problems,
		"error: Role exists … The role {item} exists.", "warning: Mappings are kept … Each mapping stays.")
}
