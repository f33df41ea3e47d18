package lint_test

import (
	"testing"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/role"
)

func mappingOf(t *testing.T, roleName, rules string) mapping.Mapping {
	t.Helper()
	m, problems := mapping.ParseText(`{"roles":["` + roleName + `"],"rules":` + rules + `}`)
	if len(problems) > 0 {
		t.Fatal(rules, problems)
	}
	return m
}

func realm(values ...string) string { return texts("realm.name", values...) }
func staffBut(rule string) string   { return all(group("staff"), not(rule)) }

func TestWarningsOfRules(t *testing.T) {
	for rules, want := range map[string]string{
		staffBut(user("eve ")):            `"eve " starts or ends with a space, so it does NOT keep out`,
		staffBut(user("/^eve$/")):         "has ^ or $",
		staffBut(user("")):                "is empty",
		staffBut(group("a\u00a0b")):       "U+00A0",
		group(" hr"):                      "so it misses the people",
		realm("sso", "default_native"):    `[1]: the users of the realm "default_native" skip`,
		either(realm("sso"), group("hr")): "rules.any: it has a realm and a group",
		all(user("a*"), either(realm("sso"), either(group("a"), group("b")))): "rules.all[1].any: it has a realm",

		group("Domain Users", "/staff/^a", "Équipe – Paris"):               "",
		dn(`cn=Doe\, Jane,ou=people,dc=x`, "cn=a,dc=x "):                   "",
		user("/adm-[a-z]+/", "host$"):                                      "",
		all(realm("saml*"), group("hr")):                                   "",
		staffBut(texts("metadata.team", "")):                               "",
		staffBut(realm("default_native")):                                  "",
		staffBut(either(realm("guests"), group("temps"))):                  "",
		either(all(realm("a"), group("hr")), all(realm("b"), group("hr"))): "",
	} {
		if refusals, warnings := lint.Mapping(mappingOf(t, "r", rules)); len(refusals) > 0 || !hasOnly(warnings, want) {
			t.Errorf("%s: refusals %v, warnings %v, want %q", rules, refusals, warnings, want)
		}
	}
}

func TestValuesThatAreNotText(t *testing.T) {
	for rules, want := range map[string]string{
		staffBut(field("groups", "false")):  "false is a boolean, and this field holds only text, so it does NOT keep out",
		field("username", `["a",7]`):        "username[1]: 7 is a number",
		field("dn", "1"):                    "in quotes",
		field("realm.name", "true"):         "in quotes",
		field("dn", "null"):                 "",
		group("false", "7"):                 "",
		field("metadata.level", "[7,true]"): "",
	} {
		if got := lint.ValuesThatAreNotText(mappingOf(t, "r", rules)); !hasOnly(got, want) {
			t.Errorf("%s: got %v, want %q", rules, got, want)
		}
	}
}

func TestWarningsOfMappingsOnACluster(t *testing.T) {
	deprecated := role.Role{Metadata: tree(t, `{"_deprecated":true,"_deprecated_reason":"Use [new]"}`)}
	cluster := lint.Cluster{
		Users: []string{"ann"}, Realms: map[string]string{"sso": "saml", "local": "native"},
		Roles: item.Listing[role.Role]{
			"r": {}, "hr_reader": {}, "team_a": {}, "teamA": {}, "level1": {}, "old": {Body: deprecated},
		},
	}
	for _, c := range []struct{ role, rules, want string }{
		{"r", user("ann", "bob"), `"ann" is a native or built-in user`},
		{"r", all(user("ann"), realm("sso")), ""},
		{"r", all(user("ann"), group("hr")), ""},
		{"r", staffBut(user("ann")), ""},
		{"r", realm("ssso"), `no realm "ssso", so it misses the people that it is meant for. Did you mean "sso"?`},
		{"r", staffBut(realm("guests")), "does NOT keep out"},
		{"r", realm("local"), "skip mappings"},
		{"r", realm("ldap*", "default_file"), ""},
		{"old", group("hr"), "deprecated. The server says: Use [new]."},
		{"hr_raeder", group("hr"), `Did you mean "hr_reader"?`},
		{"hr_reder", group("hr"), `Did you mean "hr_reader"?`},
		{"HR-reader", group("hr"), `Did you mean "hr_reader"?`},
		{"hr_writer", group("hr"), ""},
		{"pr_reader", group("hr"), ""},
		{"team_b", group("hr"), ""},
		{"teamB", group("hr"), ""},
		{"level2", group("hr"), ""},
	} {
		m := mappingOf(t, c.role, c.rules)
		if got := cluster.Warnings(m); !hasOnly(got, c.want) {
			t.Errorf("%s to %s: got %v, want %q", c.role, c.rules, got, c.want)
		}
		if got := (lint.Cluster{}).Warnings(m); len(got) > 0 {
			t.Errorf("%s to %s, with nothing known: %v", c.role, c.rules, got)
		}
	}
}
