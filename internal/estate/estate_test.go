package estate_test

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/sketch"
)

const (
	staff    = `{"field":{"groups":"staff"}}`
	guests   = `{"field":{"groups":"guests"}}`
	ssoStaff = `{"all":[` + staff + `,{"field":{"realm.name":"sso"}}]}`
)

type (
	users    = map[string]elastic.User
	mappings = map[string]mapping.Mapping
)

var (
	anonymous = elastic.User{Roles: []string{"public"}, IsAnonymous: true, IsBuiltIn: true}
	disabled  = sketch.MappingBody(`{"enabled":false,"roles":["off"],"rules":` + staff + `}`)
	templated = sketch.MappingBody(`{"role_templates":[{"template":{"source":"u_{{username}}"}}],"rules":` + staff + `}`)
)

// words is the inverse of sketch.Roles.
func words(roles item.Bodies[role.Role]) string {
	var all []string
	for _, name := range lists.SortedKeys(roles) {
		all = append(all, name+"="+strings.Join(roles[name].Cluster, ","))
	}
	return strings.Join(all, " ")
}

// describe gives lines such as "role_mapping m: a(m,n) public ?t", with who gives a role, and what is unsettled.
func describe(holders ...estate.Holder) (lines []string) {
	for _, holder := range holders {
		parts := []string{fmt.Sprintf("%s %s:", holder.Kind, holder.Name)}
		for _, name := range holder.Roles {
			if givers := holder.GivenBy[name]; givers != nil {
				name = fmt.Sprintf("%s(%s)", name, strings.Join(givers, ","))
			}
			parts = append(parts, name)
		}
		for _, name := range holder.Unsettled {
			parts = append(parts, "?"+name)
		}
		lines = append(lines, strings.Join(parts, " "))
	}
	return lines
}

func TestWith(t *testing.T) {
	put := func(name, privilege string) estate.Overlay {
		return estate.Overlay{Roles: map[string]*role.Stored{name: {Body: sketch.Roles("r=" + privilege)["r"]}}}
	}
	deleteA := estate.Overlay{Roles: map[string]*role.Stored{"a": nil}}
	for name, test := range map[string]struct {
		overlays []estate.Overlay
		want     string
	}{
		"nothing":           {nil, "a=monitor b="},
		"a new role":        {[]estate.Overlay{put("c", "all")}, "a=monitor b= c=all"},
		"a changed role":    {[]estate.Overlay{put("a", "all")}, "a=all b="},
		"a deleted role":    {[]estate.Overlay{deleteA}, "b="},
		"the last one wins": {[]estate.Overlay{put("a", "manage"), deleteA, put("a", "all")}, "a=all b="},
	} {
		t.Run(name, func(t *testing.T) {
			e := estate.Estate{Roles: sketch.Listing(sketch.Roles("a=monitor b"))}
			changed := e.With(test.overlays...)
			sketch.WantLines(t, []string{words(changed.Roles.Bodies()), words(e.Roles.Bodies())}, test.want, "a=monitor b=")
		})
	}
}

func TestWithMappings(t *testing.T) {
	e := estate.Estate{Mappings: sketch.Listing(mappings{"old": sketch.Mapping("a", staff)})}
	changed := e.With(estate.Overlay{Mappings: map[string]*item.Stored[mapping.Mapping]{
		"old": nil, "new": {Body: sketch.Mapping("b", staff)},
	}})
	sketch.WantLines(t, describe(changed.Holders()...), "role_mapping new: b(new)")
	sketch.WantLines(t, describe(e.Holders()...), "role_mapping old: a(old)")
}

func TestWithoutDisabledRoles(t *testing.T) {
	e := estate.Estate{Roles: elastic.Roles{"on": {}, "off": {Flags: item.Flags{Disabled: true}}}}
	sketch.WantLines(t, lists.SortedKeys(e.WithoutDisabledRoles().Roles), "on")
	sketch.WantLines(t, lists.SortedKeys(e.Roles), "off", "on")
}

func TestHolders(t *testing.T) {
	for name, test := range map[string]struct {
		users    users
		mappings mappings
		want     []string
	}{
		"users, and then mappings": {
			users{"zoe": {Roles: []string{"b", "a", "b"}}}, mappings{"m": sketch.Mapping("c", staff)},
			[]string{"user zoe: a b", "role_mapping m: c(m)"},
		},
		"what is disabled holds nothing and gives nothing": {
			users{"ann": {Roles: []string{"a"}, IsDisabled: true}}, mappings{"m": sketch.Mapping("a", staff), "n": disabled},
			[]string{"role_mapping m: a(m)"},
		},
		"everybody has the anonymous roles": {
			users{"_anonymous": anonymous, "ann": {Roles: []string{"a"}}}, mappings{"m": sketch.Mapping("b", staff)},
			[]string{"user _anonymous: public", "user ann: a public", "role_mapping m: b(m) public"},
		},
		"a rule that follows from another": {
			nil, mappings{
				"narrow": sketch.Mapping("a b", ssoStaff), "wide": sketch.Mapping("b c", staff), "apart": sketch.Mapping("d", guests),
			},
			[]string{
				"role_mapping apart: d(apart)",
				"role_mapping narrow: a(narrow) b(narrow,wide) c(wide)",
				"role_mapping wide: b(wide) c(wide)",
			},
		},
		"a template is unsettled for all whom it reaches": {
			nil, mappings{"narrow": sketch.Mapping("a", ssoStaff), "t": templated},
			[]string{"role_mapping narrow: a(narrow) ?t", "role_mapping t: ?t"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			e := estate.Estate{Users: test.users, Mappings: sketch.Listing(test.mappings)}
			sketch.WantLines(t, describe(e.Holders()...), test.want...)
		})
	}
}

func TestPerson(t *testing.T) {
	e := estate.Estate{Users: users{"_anonymous": anonymous}, Mappings: sketch.Listing(mappings{
		"sso": sketch.Mapping("a", ssoStaff), "guests": sketch.Mapping("b", guests), "off": disabled, "t": templated,
	})}
	for want, person := range map[string]rule.Person{
		"person p: public":                 {Username: "ann", Realm: "sso"},
		"person p: b(guests) public":       {Username: "ann", Realm: "sso", Groups: []string{"guests"}},
		"person p: a(sso) public u_ann(t)": {Username: "ann", Realm: "sso", Groups: []string{"staff"}},
	} {
		sketch.WantLines(t, describe(e.SignIn().Person("p", person)), want)
	}
}

func TestNativeUsersSkipMappings(t *testing.T) {
	e := estate.Estate{
		Users: users{
			"_anonymous": anonymous, "ann": {Roles: []string{"own"}},
			"elastic": {Roles: []string{"superuser"}, IsBuiltIn: true}, "gone": {Roles: []string{"own"}, IsDisabled: true},
		},
		Mappings: sketch.Listing(mappings{"m": sketch.Mapping("a", `{"all":[]}`)}),
	}
	for _, c := range []struct{ username, realm, want string }{
		{"ann", "", "own public"},
		{"ann", "default_native", "own public"},
		{"ann", "default_file", "public"},
		{"ann", "sso", "a(m) public"},
		{"bob", "", "a(m) public"},
		{"bob", "default_native", "public"},
		{"elastic", "reserved", "public superuser"},
		{"gone", "", "a(m) public"},
	} {
		person := e.SignIn().Person("p", rule.Person{Username: c.username, Realm: c.realm})
		sketch.WantLines(t, describe(person), "person p: "+c.want)
	}
}

func TestGets(t *testing.T) {
	// The role a has been widened since the keys were made, and anonymous access adds nothing to a key.
	e := estate.Estate{Roles: sketch.Listing(sketch.Roles("a=all b public")), Users: users{"_anonymous": anonymous}}
	copied, own := sketch.Roles("a=monitor"), sketch.Roles("own=manage")
	for name, test := range map[string]struct {
		key                elastic.APIKey
		roles, descriptors string
	}{
		"a plain key":            {elastic.APIKey{LimitedBy: copied}, "a=monitor", ""},
		"a key with descriptors": {elastic.APIKey{LimitedBy: copied, Descriptors: own}, "a=monitor", "own=manage"},
		"a key made by a key":    {elastic.APIKey{LimitedBy: sketch.Roles(""), Descriptors: own}, "", "own=manage"},
		"a cross-cluster key":    {elastic.APIKey{Descriptors: own}, "own=manage", ""},
	} {
		t.Run(name, func(t *testing.T) {
			e.Keys = []elastic.APIKey{test.key}
			holder := e.KeyHolders()[0]
			got := e.Gets(holder)
			sketch.WantLines(t, []string{words(got.Roles), words(got.Descriptors)}, test.roles, test.descriptors)
			sketch.WantLines(t, holder.Roles, lists.SortedKeys(got.Roles)...)
		})
	}

	if got := words(e.Gets(estate.Holder{Kind: estate.User, Roles: []string{"a", "missing"}}).Roles); got != "a=all" {
		t.Errorf("a user gets %s", got)
	}
}
