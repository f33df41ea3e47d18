package access_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
)

func parse(t *testing.T, text string) role.Role {
	t.Helper()
	parsed, problems := role.ParseText(strings.ReplaceAll(text, "'", `"`))
	if len(problems) > 0 {
		t.Fatalf("%s: %v", text, problems)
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

func kibana(privileges string) string { return application("kibana-.kibana", privileges, "'space:a'") }

func tenants(list string) string { return "'query':{'terms':{'tenant':[" + list + "]}}" }

func grant(list string) string { return "'field_security':{'grant':[" + list + "]}" }

const (
	teamA      = "'query':{'term':{'team':'a'}}"
	teamB      = "'query':{'term':{'team':'b'}}"
	restricted = "'allow_restricted_indices':true"
	noSalary   = "'field_security':{'grant':['*'],'except':['salary']}"
	inEU       = "'clusters':['eu']"
	quirkDoubt = " (could not be compared: the server's reading of a pattern is not certain)"
	appDoubt   = " (could not be compared: only the application knows what its privileges cover)"
)

func TestExceeds(t *testing.T) {
	tests := []struct {
		name, before, after string
		want                []string
	}{
		{"description and metadata", "{}", "{'description':'d','metadata':{'a':1}}", nil},
		{"implied cluster privileges", "{'cluster':['MANAGE']}", "{'cluster':['monitor','read_ilm','none']}", nil},
		{"manage excludes security", "{'cluster':['manage']}", "{'cluster':['read_security']}", []string{"gains cluster privilege read_security"}},
		{"unknown cluster privilege", "{'cluster':['monitor']}", "{'cluster':['monitor_stats','monitor_future']}",
			[]string{"may gain cluster privilege monitor_future (could not be compared: the provider does not know the privilege)"}},
		{"all covers the unknown", "{'cluster':['all']}", "{'cluster':['cluster:admin/*']}", nil},
		{"run_as", "{'run_as':['svc-*']}", "{'run_as':['svc-a','a b']}", []string{`gains run_as on "a b"`}},

		{"new privilege", indices(entry("logs-*", "read")), indices(entry("logs-*", "read write")), []string{"gains write on logs-*"}},
		{"narrower pattern and privilege", indices(entry("logs-*", "write")), indices(entry("logs-a?", "create_doc")), nil},
		{"wider pattern", indices(entry("logs-a?", "read")), indices(entry("logs-*", "read")), []string{"gains read on logs-*, unfiltered"}},
		{"merged entries", indices(entry("a", "read"), entry("a?*", "all")), indices(entry("a*", "read")), nil},
		{"split entry", indices(entry("a b", "read write", teamA)), indices(entry("a", "read", teamA), entry("b", "write", teamA)), nil},
		{"backslash in a plain name", indices(entry("ab", "read")), indices(entry(`a\\b`, "read")), []string{`gains read on a\b, unfiltered`}},
		{"restricted indices", indices(entry("* a*", "read")), indices(entry("* a*", "read", restricted)), []string{"gains read on restricted indices matching *, unfiltered"}},
		{"leading none ends", indices(entry("a", "none read")), indices(entry("a", "none read"), entry("b", "none")), []string{"gains read on a, unfiltered"}},

		{"filter removed", indices(entry("hr-*", "read", teamA)), indices(entry("hr-*", "read")), []string{"gains all documents on hr-*, unfiltered"}},
		{"filter and field security added", indices(entry("hr-*", "read")), indices(entry("hr-*", "read", teamA, noSalary)), nil},
		{"filter changed", indices(entry("hr-*", "read", teamA)), indices(entry("hr-*", "read", teamB)),
			[]string{`gains documents on hr-* where team is "b"`}},
		{"narrowing makes entries fuse",
			indices(entry("hr-*", "read", teamA, noSalary), entry("*", "write")), indices(entry("hr-*", "read", teamA, noSalary), entry("hr-*", "write")),
			[]string{"gains all documents on hr-*, unfiltered", "gains all fields on hr-*"}},
		{"exception removed", indices(entry("a", "read", "'field_security':{'grant':['a*'],'except':['ab','ac']}")),
			indices(entry("a", "read", "'field_security':{'grant':['a*','_id'],'except':['ab']}")), []string{"gains field ac on a"}},

		{"same regex", indices(entry("/a.*/", "write")), indices(entry("/a.*/", "index")), nil},
		{"regex within everything", indices(entry("*", "read")), indices(entry("/a.*/", "read")), nil},
		{"narrower regex", indices(entry("/a.*/", "read")), indices(entry("/ab.*/", "read")), nil},
		{"wider regex", indices(entry("logs-web-*", "read")), indices(entry("/logs-(web|db)-.*/", "read")),
			[]string{"gains read on /logs-(web|db)-.*/, unfiltered, such as logs-db-a"}},
		{"complement", indices(entry("/~(hr-.*)/", "read")), indices(entry("logs-*", "read")), nil},
		{"a wildcard that the server reads as a regex", indices(entry("*team*", "read")), indices(entry("*/.*|team/* team*", "read")),
			[]string{"may gain read on */.*|team/*, unfiltered" + quirkDoubt}},
		{"the same text comes to be read as a regex", indices(entry("*/.*|team/*", "read"), entry("team*", "read")),
			indices(entry("*/.*|team/* team*", "read")), []string{"may gain read on */.*|team/*, unfiltered" + quirkDoubt}},
		{"two stars may match nothing", indices(entry("** b*", "read")), indices(entry("a", "read")), []string{"may gain read on a, unfiltered" + quirkDoubt}},
		{"tenant removed", indices(entry("o", "read", tenants("'a','b'"))), indices(entry("o", "read", tenants("'a'"))), nil},
		{"tenant added", indices(entry("o", "read", tenants("'a'"))), indices(entry("o", "read", tenants("'a','hooli'"))),
			[]string{`gains documents on o where tenant is "hooli"`}},
		{"last exception removed", indices(entry("a", "read", noSalary)), indices(entry("a", "read", grant("'*'"))), []string{"gains field salary on a"}},
		{"fields that only look like metadata", indices(entry("a", "read", grant("'n'"))), indices(entry("a", "read", grant("'n','_salary','_*','_id'"))),
			[]string{"gains field _salary on a", "gains fields matching _* on a"}},
		{"new privilege on a regex", indices(entry("/a.*/", "read")), indices(entry("/a.*/", "read write")), []string{"gains write on /a.*/, such as a"}},

		{"remote cluster alias", remote(entry("a", "read", inEU)), remote(entry("a", "read", "'clusters':['e*']")), []string{"gains read on a in remote cluster e*, unfiltered"}},
		{"remote entries fuse", remote(entry("a", "read", inEU, teamA), entry("a", "write", "'clusters':['us']"), entry("a*", "write", inEU)),
			remote(entry("a", "read", inEU, teamA), entry("a", "write", "'clusters':['us','eu']")), []string{"gains all documents on a in remote cluster eu, unfiltered"}},
		{"remote_cluster", "{'remote_cluster':[{'clusters':['*'],'privileges':['monitor_enrich']}]}",
			"{'remote_cluster':[{'clusters':['eu'],'privileges':['monitor_enrich','monitor_stats']}]}", []string{"gains monitor_stats on remote cluster eu"}},

		{"narrower application", application("shop*", "'data:*','buy'", "'a/*'"), application("shop-eu", "'data:read','buy'", "'a/b'"), nil},
		{"added application privilege", application("shop", "'buy'", "'*'"), application("shop", "'buy','sell'", "'*'"), []string{"gains sell on * in application shop"}},
		{"swapped application privilege", application("shop", "'all'", "'*'"), application("shop", "'read'", "'*'"),
			[]string{"may gain read on * in application shop" + appDoubt}},
		{"Kibana's order", kibana("'space_all','feature_maps.all'"), kibana("'space_read','feature_maps.read','feature_maps.minimal_all'"), nil},
		{"against Kibana's order", kibana("'space_read'"), kibana("'space_all'"), []string{"gains space_all on space:a in application kibana-.kibana"}},
		{"space_all does not cover read", kibana("'space_all'"), kibana("'read'"), []string{"gains read on space:a in application kibana-.kibana"}},
		{"a feature may be left out of the base privileges", kibana("'space_all'"), kibana("'feature_maps.read'"),
			[]string{"may gain feature_maps.read on space:a in application kibana-.kibana" + appDoubt}},
		{"a pattern never matches names", kibana("'feature_*'"), kibana("'feature_maps.read'"),
			[]string{"gains feature_maps.read on space:a in application kibana-.kibana"}},
		{"a data source's manage", "{'global':{'data_source':[" + entry("a", "manage") + "]}}", "{'global':{'data_source':[" + entry("a", "read delete") + "]}}", nil},

		{"global", "{'global':{'application':{'manage':{'applications':['a*']}}}}",
			"{'global':{'application':{'manage':{'applications':['ab']}},'profile':{'write':{'applications':['ab']}},'role':{'manage':{'indices':[" + entry("a", "read") + "]}}}}",
			[]string{"gains global write to the user profiles of application ab", "gains read to hand out in global.role on a"}},
		{"unknown global", "{}", "{'global':{'future':{'a':1}}}", []string{"may gain global privileges of the category future (could not be compared: the provider does not know the privilege)"}},
	}
	for _, test := range tests {
		if got := report.Sentences(access.Exceeds(parse(t, test.after), parse(t, test.before))); !slices.Equal(got, test.want) {
			t.Errorf("%s:\n got %q\nwant %q", test.name, got, test.want)
		}
	}
}

func TestAwkwardPatternsAreGivenUpOn(t *testing.T) {
	tail := strings.Repeat("?", 30)
	got := report.Sentences(access.Exceeds(parse(t, indices(entry("*a"+tail+"x", "read"))), parse(t, indices(entry("*a"+tail[1:]+"a? /.*a.{29}[^a]x/", "read")))))
	if want := "could not be compared: the patterns are too complex"; len(got) != 1 || !strings.Contains(got[0], want) {
		t.Errorf("got %q", got)
	}
}

func TestActionsAreNeededOnlyForOtherPrivileges(t *testing.T) {
	const readInB = "{'application':'app','privileges':['read'],'resources':['b']}"
	tests := []struct {
		name, limit string
		want        int
	}{
		{"held on other resources", application("app", "'read'", "'b'"), 0},
		{"held beside another", application("app", "'read','write'", "'*'"), 0},
		{"another held twice", application("app", "'write','write'", "'a'"), 2},
		{"held, but another where it counts",
			"{'applications':[" + readInB + ",{'application':'app','privileges':['write'],'resources':['a']}]}", 2},
	}
	for _, test := range tests {
		needed := access.PrivilegeNames{}
		needed.AddUnresolved(parse(t, application("app", "'read'", "'a'")), parse(t, test.limit))
		if len(needed["app"]) != test.want {
			t.Errorf("%s: asked for %v", test.name, needed)
		}
	}
}

func TestStoredActionsDecideMore(t *testing.T) {
	before, after := parse(t, kibana("'space_all'")), parse(t, kibana("'feature_maps.read','feature_secret.read','feature_typo.read'"))
	needed := access.PrivilegeNames{}
	needed.AddUnresolved(after, before)
	needed.AddUnresolved(before, after)
	if got := len(needed["kibana-.kibana"]); got != 4 {
		t.Errorf("asked for %v", needed)
	}
	got := report.Sentences(access.Gains(before, after, access.Actions{"kibana-.kibana": {
		"space_all": {"login:", "ui:maps/*"}, "feature_maps.read": {"login:", "ui:maps/show"},
		"feature_secret.read": {"login:", "ui:secret/show"}, "feature_typo.read": nil,
	}}))
	want := []string{
		"gains feature_secret.read on space:a in application kibana-.kibana",
		"gains feature_typo.read on space:a in application kibana-.kibana",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
