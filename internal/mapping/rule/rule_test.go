package rule

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
)

func tree(t testing.TB, text string) jsontree.Value {
	t.Helper()
	value, err := jsontree.Parse(text)
	if err != nil {
		t.Fatal(text, err)
	}
	return value
}

func parse(t testing.TB, text string) Rule {
	t.Helper()
	r, problems := Parse(tree(t, text), diag.Path{})
	if len(problems) > 0 {
		t.Fatal(text, problems)
	}
	return r
}

func field(name, value string) string { return fmt.Sprintf(`{"field":{%q:%s}}`, name, value) }

func texts(name string, values ...string) string {
	return field(name, jsontree.ArrayOf(values, jsontree.NewString).String())
}

func group(values ...string) string { return texts("groups", values...) }
func user(values ...string) string  { return texts("username", values...) }
func realm(values ...string) string { return texts("realm.name", values...) }
func dn(values ...string) string    { return texts("dn", values...) }
func either(rules ...string) string { return `{"any":[` + strings.Join(rules, ",") + `]}` }
func all(rules ...string) string    { return `{"all":[` + strings.Join(rules, ",") + `]}` }
func not(rule string) string        { return `{"except":` + rule + `}` }

func numbered(count int, format string) (items []string) {
	for i := range count {
		items = append(items, fmt.Sprintf(format, i))
	}
	return items
}

// Users keep approval codes that are digests of keys.
func TestKeysNeverChange(t *testing.T) {
	for key, documents := range map[string][]string{
		`{"any":[]}`:                          {either()},
		`{"field":{"groups":["hr"]}}`:         {field("groups", `"hr"`), group("hr"), group("hr", "hr")},
		`{"field":{"groups":["HR","hr"]}}`:    {group("hr", "HR")},
		`{"field":{"a":["1",1000,null]}}`:     {field("a", `[null,1e3,"1",1000.0]`)},
		`{"field":{"a":[0,true]}}`:            {field("a", `[true,-0]`)},
		`{"field":{"<é>":["\"\\\n\u0001&"]}}`: {`{"field":{"\u003c\u00e9>":"\"\\\u000a\u0001\u0026"}}`},
		`{"all":[{"except":{"field":{"username":["bob"]}}},{"field":{"groups":["hr"]}}]}`: {
			all(group("hr"), not(user("bob"))), all(not(user("bob")), group("hr"), field("groups", `"hr"`)),
		},
	} {
		for _, document := range documents {
			if got := parse(t, document).Key(); got != key {
				t.Errorf("%s has the key %s, want %s", document, got, key)
			}
		}
	}
}

func TestTheZeroRuleMatchesNobody(t *testing.T) {
	var zero Rule
	matches, isCertain := zero.Matches(Person{Username: "ann"})
	if matches || !isCertain || zero.Key() != either() || !Follows(zero, zero) || zero.People().String() != "nobody" {
		t.Errorf("it is %s, and matches: %t, %t", zero.Document(), matches, isCertain)
	}
}

func TestMatches(t *testing.T) {
	ann := Person{
		Username: "ann", Realm: "sso", DN: `CN=Doe\2C  Ann, OU=People; DC=x`, Groups: []string{"Dev-Ops", "cn=a+uid=1"},
		Metadata: tree(t, `{"level":7.0,"tags":["a",true],"none":[]}`),
	}
	for want, documents := range map[truth][]string{
		yes: {
			all(), user("a?n*"), group("dev-ops"), group("DEV*"), dn(`cn=doe\, ann,ou=people,dc=x`), dn("*,Dc=X"),
			dn("cn=*,ou=people,dc=x"), field("metadata.level", "7"), field("metadata.tags", "true"), field("x", "null"),
		},
		no: {
			user("Ann"), user("a?n"), group("dev"), dn("cN=*"), all(not(realm("/s+o/"))), texts("metadata.level", "*"),
			field("metadata.none", "null"), field("groups", "null"),
		},
		maybe: {group("uid=1+cn=a"), all(not(group("uid=1+cn=a")))},
	} {
		for _, document := range documents {
			if matches, isCertain := parse(t, document).Matches(ann); matches != (want != no) || isCertain != (want != maybe) {
				t.Errorf("%s matches: %t, certain: %t", document, matches, isCertain)
			}
		}
	}
}

func TestPeople(t *testing.T) {
	for document, want := range map[string]string{
		all():                 `everybody`,
		all(not(user("bob"))): `everybody, except user bob`,
		all(not(user("bob")), realm("sso"), group("hr")):                    `group hr in realm sso, except user bob`,
		either(group("a"), user("b"), group("c d")):                         `group a or "c d" or user b`,
		either(all(group("a"), group("b")), field("metadata.x", `[7,"7"]`)): `(group a and group b) or people whose metadata.x is 7 or "7"`,
		group(numbered(100, "g%d")...):                                      `group g0, g1, g2, g3 or 96 more`,
	} {
		if got := parse(t, document).People().String(); got != want {
			t.Errorf("%s is %q, want %q", document, got, want)
		}
	}
	deep := user("ann")
	for i := range 40 {
		deep = all(either(deep, dn(fmt.Sprint(i))), group(numbered(9, "g%d")...), realm("sso"))
	}
	if got := parse(t, deep).People().String(); len(got) > 300 {
		t.Errorf("a deep rule is %q", got)
	}
}
