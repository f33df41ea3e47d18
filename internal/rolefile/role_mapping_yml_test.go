package rolefile

import (
	"testing"

	"terraform-provider-esroles/internal/mapping"
)

func forRealms(realms ...string) func(string) (map[string]mapping.Mapping, error) {
	return func(text string) (map[string]mapping.Mapping, error) { return DecodeRoleMappingYML(text, realms) }
}

func granting(realm, role, names string) string {
	return `{"enabled":true,"roles":["` + role + `"],"rules":{"all":[{"field":{"realm.name":"` + realm + `"}},` +
		`{"any":[{"field":{"dn":[` + names + `]}},{"field":{"groups":[` + names + `]}}]}]}}`
}

func TestRoleMappingYMLGrantsWhatTheServerDoes(t *testing.T) {
	const admins = `"cn=admins,dc=x"`
	for text, want := range map[string]bodies{
		"# Roles and their names.\n#admin:\n#  - \"cn=admins,dc=x\"\n": {},
		"nobody: []":                                   {},
		`{"r": [` + admins + `]}`:                      {"ldap_r": granting("ldap", "r", admins)},
		"cluster: [" + admins + "]":                    {"ldap_cluster": granting("ldap", "cluster", admins)},
		"no:\n- cn=admins,dc=x\n007: [" + admins + "]": {"ldap_no": granting("ldap", "no", admins), "ldap_007": granting("ldap", "007", admins)},
		`r: ['CN=Doe\, J + uid=j; DC=x', 'cn="a,b",2.5.4.3=é']`: {
			"ldap_r": granting("ldap", "r", `"CN=Doe\\, J + uid=j; DC=x","cn=\"a,b\",2.5.4.3=é"`)},
		`r: ['cn=*,dc=x', 'cn=\*\\*']`: {"ldap_r": granting("ldap", "r", `"cn=\\2a,dc=x","cn=\\2a\\\\\\2a"`)},
	} {
		wantMappings(t, text, want, forRealms("ldap"))
	}
	wantMappings(t, "r: ["+admins+"]", bodies{"ad_r": granting("ad", "r", admins), "pki_r": granting("pki", "r", admins)},
		forRealms("pki", "ad", "pki"))
}

func TestRoleMappingYMLRefusesWhatTheServerSkips(t *testing.T) {
	const first = "a: ['cn=a,dc=x']\n"
	for text, want := range map[string]string{
		" \n":                           "write {} for no mappings",
		first + `r: "cn=a,dc=x"`:        `line 2, role "r": found a string and not a list`,
		first + `r: {s: ["cn=a"]}`:      `line 2, role "r": found an object and not a list`,
		first + `a.b: ["cn=a,dc=x"]`:    `line 2, role "a.b": Elasticsearch gives a role with a dot`,
		first + first:                   `line 2, role "a": the role is also on line 1. Elasticsearch then ignores the whole file`,
		first + "r:\n# - cn=a":          `line 2, role "r": the role has no value`,
		first + "r: [cn=a,dc=x]":        `line 2, role "r": between brackets, YAML splits`,
		first + "r:\n- cn=a\n- admins":  `line 4, role "r": this is not a distinguished name`,
		first + "r: ['*,dc=x']":         "not a distinguished name",
		first + "r: ['/cn=.*/']":        "not a distinguished name",
		first + "r: ['cn=Doe, J,dc=x']": "not a distinguished name",
		first + "r: ['cn=a,']":          "not a distinguished name",
		first + "r: ['']":               "not a distinguished name",
		first + "r:\n-":                 "not a distinguished name",
		"a: &n ['cn=a']\nr: *n":         `line 2, role "r": a * outside quotes`,
		first + "---\nr: ['cn=a']":      "line 3: there is a second YAML document",
		"b_c: ['cn=a']\nc: ['cn=a']":    `would be named "a_b_c"`,
		withField("groups: a"):          "Call decode_mappings without realms",
		"ops:\n  cluster: [monitor]":    "Read it with decode_roles",
	} {
		for _, text := range asSaved(text) {
			_, err := forRealms("a", "a_b")(text)
			wantRefusal(t, text, err, want)
		}
	}
}
