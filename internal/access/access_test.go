package access

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/role"
)

func parse(t *testing.T, text string) role.Role {
	t.Helper()
	parsed, faults := role.ParseText(strings.ReplaceAll(text, "'", `"`))
	if len(faults) > 0 {
		t.Fatalf("%s: %v", text, faults)
	}
	return parsed
}

// entry gives an index entry of names and privileges parted by spaces, and further keys.
func entry(names, privileges string, keys ...string) string {
	list := func(words string) string { return "['" + strings.ReplaceAll(words, " ", "','") + "']" }
	return "{" + strings.Join(append(keys, "'names':"+list(names), "'privileges':"+list(privileges)), ",") + "}"
}

func indices(entries ...string) string { return "{'indices':[" + strings.Join(entries, ",") + "]}" }

func remote(entries ...string) string {
	return "{'remote_indices':[" + strings.Join(entries, ",") + "]}"
}

func application(name, privileges, resources string) string {
	return fmt.Sprintf("{'applications':[{'application':'%s','privileges':[%s],'resources':[%s]}]}", name, privileges, resources)
}

const (
	teamA      = "'query':{'term':{'team':'a'}}"
	teamB      = "'query':{'term':{'team':'b'}}"
	restricted = "'allow_restricted_indices':true"
	noSalary   = "'field_security':{'grant':['*'],'except':['salary']}"
	inEU       = "'clusters':['eu']"
	regexDoubt = " (could not be compared: a regular expression or an escape is involved)"
)

func TestExceeds(t *testing.T) {
	tests := []struct {
		name, before, after string
		want                []string
	}{
		{"description and metadata", "{}", "{'description':'d','metadata':{'a':1}}", nil},
		{"implied cluster privileges", "{'cluster':['MANAGE']}", "{'cluster':['monitor','read_ilm','none']}", nil},
		{"manage excludes security", "{'cluster':['manage']}", "{'cluster':['read_security']}", []string{"gains cluster privilege read_security"}},
		{"unknown cluster privilege", "{'cluster':['monitor']}", "{'cluster':['monitor_stats']}",
			[]string{"may gain cluster privilege monitor_stats (could not be compared: the provider does not know the privilege)"}},
		{"all covers the unknown", "{'cluster':['all']}", "{'cluster':['cluster:admin/*']}", nil},
		{"run_as", "{'run_as':['svc-*']}", "{'run_as':['svc-a','a b']}", []string{`gains run_as on "a b"`}},

		{"new privilege", indices(entry("logs-*", "read")), indices(entry("logs-*", "read write")), []string{"gains write on logs-*"}},
		{"narrower pattern and privilege", indices(entry("logs-*", "write")), indices(entry("logs-a?", "create_doc")), nil},
		{"wider pattern", indices(entry("logs-a?", "read")), indices(entry("logs-*", "read")), []string{"gains read on logs-*"}},
		{"merged entries", indices(entry("a", "read"), entry("a?*", "all")), indices(entry("a*", "read")), nil},
		{"split entry", indices(entry("a b", "read write", teamA)), indices(entry("a", "read", teamA), entry("b", "write", teamA)), nil},
		{"backslash in a plain name", indices(entry("ab", "read")), indices(entry(`a\\b`, "read")), []string{`gains read on a\b`}},
		{"restricted indices", indices(entry("* a*", "read")), indices(entry("* a*", "read", restricted)), []string{"gains read on restricted indices matching *"}},
		{"leading none ends", indices(entry("a", "none read")), indices(entry("a", "none read"), entry("b", "none")), []string{"gains read on a"}},

		{"filter removed", indices(entry("hr-*", "read", teamA)), indices(entry("hr-*", "read")), []string{"loses its document filter on hr-*"}},
		{"filter and field security added", indices(entry("hr-*", "read")), indices(entry("hr-*", "read", teamA, noSalary)), nil},
		{"filter changed", indices(entry("hr-*", "read", teamA)), indices(entry("hr-*", "read", teamB)),
			[]string{"may gain documents on hr-* (could not be compared: the queries differ)"}},
		{"narrowing makes entries fuse",
			indices(entry("hr-*", "read", teamA, noSalary), entry("*", "write")), indices(entry("hr-*", "read", teamA, noSalary), entry("hr-*", "write")),
			[]string{"loses its document filter on hr-*", "loses its field restrictions on hr-*"}},
		{"exception removed", indices(entry("a", "read", "'field_security':{'grant':['a*'],'except':['ab','ac']}")),
			indices(entry("a", "read", "'field_security':{'grant':['a*','_id'],'except':['ab']}")), []string{"gains fields matching a* on a"}},

		{"same regex", indices(entry("/a.*/", "write")), indices(entry("/a.*/", "index")), nil},
		{"regex within everything", indices(entry("*", "read")), indices(entry("/a.*/", "read")), nil},
		{"changed regex", indices(entry("/a.*/", "read")), indices(entry("/ab.*/", "read")), []string{"may gain read on /ab.*/" + regexDoubt}},
		{"new privilege on a regex", indices(entry("/a.*/", "read")), indices(entry("/a.*/", "read write")), []string{"gains write on /a.*/"}},

		{"remote cluster alias", remote(entry("a", "read", inEU)), remote(entry("a", "read", "'clusters':['e*']")), []string{"gains read on a in remote cluster e*"}},
		{"remote entries fuse", remote(entry("a", "read", inEU, teamA), entry("a", "write", "'clusters':['us']"), entry("a*", "write", inEU)),
			remote(entry("a", "read", inEU, teamA), entry("a", "write", "'clusters':['us','eu']")), []string{"loses its document filter on a in remote cluster eu"}},
		{"remote_cluster", "{'remote_cluster':[{'clusters':['*'],'privileges':['monitor_enrich']}]}",
			"{'remote_cluster':[{'clusters':['eu'],'privileges':['monitor_enrich','monitor_stats']}]}", []string{"gains monitor_stats on remote cluster eu"}},

		{"narrower application", application("shop*", "'data:*','buy'", "'a/*'"), application("shop-eu", "'data:read','buy'", "'a/b'"), nil},
		{"added application privilege", application("shop", "'buy'", "'*'"), application("shop", "'buy','sell'", "'*'"), []string{"gains sell on * in application shop"}},
		{"swapped application privilege", application("shop", "'all'", "'*'"), application("shop", "'read'", "'*'"),
			[]string{"may gain read on * in application shop (could not be compared: only the application knows what its privileges cover)"}},

		{"global", "{'global':{'application':{'manage':{'applications':['a*']}}}}",
			"{'global':{'application':{'manage':{'applications':['ab']}},'profile':{'write':{'applications':['ab']}},'role':{'manage':{'indices':[" + entry("a", "read") + "]}}}}",
			[]string{"gains global write to the user profiles of application ab", "gains read to hand out in global.role on a"}},
		{"unknown global", "{}", "{'global':{'future':{'a':1}}}", []string{"may gain global privileges (could not be compared: the provider does not know the privilege)"}},
	}
	for _, test := range tests {
		if got := Exceeds(parse(t, test.after), parse(t, test.before)); !slices.Equal(got, test.want) {
			t.Errorf("%s:\n got %q\nwant %q", test.name, got, test.want)
		}
	}
}

func TestAwkwardPatternsAreGivenUpOn(t *testing.T) {
	tail := strings.Repeat("?", 30)
	got := Exceeds(parse(t, indices(entry("*"+tail+"?x", "read"))), parse(t, indices(entry("*a"+tail+"x ?"+tail+"*x", "read"))))
	if want := "could not be compared: the patterns are too complex"; len(got) != 1 || !strings.Contains(got[0], want) {
		t.Errorf("got %q", got)
	}
}
