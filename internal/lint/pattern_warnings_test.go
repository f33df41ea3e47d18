package lint

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
)

// Each of these is a role with one list of patterns, by the path of that list.
var (
	listsOfIndices = map[string]string{
		"indices[0].names":                    `{"indices":[{"names":[%s],"privileges":["read"]}]}`,
		"remote_indices[0].names":             `{"remote_indices":[{"clusters":["a"],"names":[%s],"privileges":["read"]}]}`,
		"global.role.manage.indices[0].names": `{"global":{"role":{"manage":{"indices":[{"names":[%s],"privileges":["read"]}]}}}}`,
	}
	listsOfOtherNames = map[string]string{
		"run_as":                           `{"run_as":[%s]}`,
		"indices[0].field_security.grant":  withFields("%s", ""),
		"indices[0].field_security.except": withFields(`"*"`, "%s"),
		"remote_indices[0].clusters":       `{"remote_indices":[{"clusters":[%s],"names":["a"],"privileges":["read"]}]}`,
		"remote_cluster[0].clusters":       `{"remote_cluster":[{"clusters":[%s],"privileges":["monitor_enrich"]}]}`,
		"global.data_source[0].names":      `{"global":{"data_source":[{"names":[%s],"privileges":["read"]}]}}`,
	}
	unvalidatedLists = map[string]string{
		"applications[0].resources":     `{"applications":[{"application":"shop","privileges":["read"],"resources":[%s]}]}`,
		"applications[0].privileges":    `{"applications":[{"application":"shop","privileges":[%s],"resources":["*"]}]}`,
		manageApplicationsPath.String(): `{"global":{"application":{"manage":{"applications":[%s]}}}}`,
		writeProfilesPath.String():      `{"global":{"profile":{"write":{"applications":[%s]}}}}`,
	}
)

// wantWarnings checks that each name gets one warning that holds the text given, or none if that is empty.
func wantWarnings(t *testing.T, lists map[string]string, tests map[string]string) {
	t.Helper()
	for path, format := range lists {
		for name, want := range tests {
			warnings := warningsOf(mustParse(t, fmt.Sprintf(format, jsontree.NewString(name))))
			if want == "" && len(warnings) == 0 {
				continue
			}
			isRight := want != "" && len(warnings) == 1 && warnings[0].Path.String() == path+"[0]" &&
				strings.Contains(warnings[0].Message, want) &&
				strings.Contains(warnings[0].Message, "VISIBLE") == strings.HasSuffix(path, "except")
			if !isRight {
				t.Errorf("%s, %q\n got %v\nwant %s", path, name, warnings, want)
			}
		}
	}
}

func TestSlipsInEveryList(t *testing.T) {
	for _, lists := range []map[string]string{listsOfIndices, listsOfOtherNames, unvalidatedLists} {
		wantWarnings(t, lists, map[string]string{
			"a-{{_user.username}}": "has a placeholder", "a-${user.name}": "has a placeholder",
			"/^a.*/": "has ^ or $", "/a$|b/": "has ^ or $", "/(?!a).*/": "Write ~(x.*)", "/(?i)a/": "starts with ?",
			"“pay”": `Write "pay".`, "pay”": `Write "pay".`, `'pay'`: `Write "pay".`,
			"a-*\u00a0": `Write "a-*".`, "\ufeffa": "U+FEFF", "a\u200bb": `Write "ab".`, "a\u2013*": `Write "a-*".`,
			"pay - ssn": "YAML list", "a*,b*": "comma", "a ": "space",

			"a-*": "", "/~(a.*)/": "", "/[^a]b[$]/": "", `/a\$/`: "", "/a$b/": "", "/a{1,2}/": "",
			"größe": "", "売上": "", "o’neil": "", "می\u200cخواهم": "", "a{b}": "", "host$": "",
		})
	}
}

func TestSlipsInIndexNames(t *testing.T) {
	wantWarnings(t, listsOfIndices, map[string]string{
		"Orders-*": `write "orders-*"`, "Übersicht": `write "übersicht"`, "/Orders-.*/": "needs a capital",
		"/[A-Z]+/": "needs a capital", "<a-{now/d}>": "date math", "-'*'": "no space after its dash",
		"": "is empty", "_all": `Write "*"`, "^a-.*$": "without slashes", "a|b": "without slashes",

		"/[A-Za-z]+/": "", `/a\D/`: "", `/\S\W/`: "", "/[^A-Z]/": "", "/~(A.*)/": "", "/A?b/": "", "/a.*&~(ab.*)/": "",
	})
	wantWarnings(t, listsOfOtherNames, map[string]string{"Orders": "", "/[A-Z]+/": "", "-a": "", "a b": ""})
}

func TestNamesWithDashesAndCommas(t *testing.T) {
	only := func(path string) map[string]string { return map[string]string{path: listsOfOtherNames[path]} }
	wantWarnings(t, only("indices[0].field_security.grant"), map[string]string{
		"a,b": "comma", "Amount - Net": "", "City, State": "", "net pay - last year": "", "Sales – EMEA": "",
	})
	wantWarnings(t, only("indices[0].field_security.except"), map[string]string{"Pay - Bonus": "YAML", "pay, ssn": "comma"})
	wantWarnings(t, only("run_as"), map[string]string{"cn=a,o=b": "", "James’": ""})
}

func TestPatternsThatTheServerStoresUnread(t *testing.T) {
	for path, format := range unvalidatedLists {
		first := path + "[0]"
		wantOne(t, lockoutsOn(role.Version{Major: 9, Minor: 5}), map[string]string{
			fmt.Sprintf(format, `"/api/orders"`):  first + `: "/api/orders" starts with a slash`,
			fmt.Sprintf(format, `"*/orders","*"`): first + `: "*/orders" fails in a list`,
			fmt.Sprintf(format, `"a","/\\b/"`):    path + `[1]: "/\\b/" is not a regular expression`,

			fmt.Sprintf(format, `"\\/api/orders","*\\/orders","/a.*/","a/*"`): "",
		})
		wantOne(t, validate, map[string]string{fmt.Sprintf(format, `"/api/orders"`): ""})
	}
}

func TestLockoutsOfPartialNeedNoUnknownValue(t *testing.T) {
	wantOne(t, func(r role.Role) diag.Problems { return Server{}.Lockouts(withBlanksUnknown(r)) }, map[string]string{
		withFields(`""`, `"/a.*/"`):  "",
		withFields(``, `"/a.*/"`):    "",
		`{"run_as":["*/a",""]}`:      "",
		`{"run_as":["/\\b/",""]}`:    "run_as[0]:",
		withFields(`"b"`, `"/a.*/"`): "indices[0].field_security.except[0]:",
	})
}

func BenchmarkChecksOf1000OrdinaryRoles(b *testing.B) {
	r, _ := role.ParseText(`{"cluster":["monitor"],"indices":[{"names":["logs-a-*","metrics-a-*"],"privileges":["read"],
		"field_security":{"grant":["*"],"except":["user.email"]}},{"names":["a-*"],"privileges":["all"]}],
		"applications":[{"application":"kibana-.kibana","resources":["space:a"],
		"privileges":["feature_discover.all","feature_dashboard.read"]}]}`)
	for b.Loop() {
		for range 1000 {
			warningsOf(r)
			lockoutsOn(role.Version{Major: 9, Minor: 5})(r)
		}
	}
}
