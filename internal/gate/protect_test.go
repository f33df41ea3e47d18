package gate_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/testing/sketch"
)

var (
	on, givingTo, group = sketch.On, sketch.Giving, sketch.Group

	commonRoles = sketch.Items{
		"reader": on("pay", "read"), "filtered": on("pay", "read", sketch.TeamA), "directory": on("pay", "read", sketch.OnlyName),
		"loader": on("pay", "create_doc"), "admin": `{"cluster":["manage_security"]}`, "as_hr": `{"run_as":["hr_*"]}`, "a": `{}`,
	}
)

type protectCase struct {
	users         string
	before, edits sketch.Items
	want          string // parts of the error, or nothing for a run that passes
}

func (test protectCase) run(t *testing.T, rule gate.Protection, keys ...elastic.APIKey) {
	cluster := sketch.Estate(test.users, commonRoles, test.before)
	cluster.Keys = keys
	transition := effect.NewTransition(cluster, test.edits.Overlay(), nil)
	problems := report.Breach(rule.Judge(transition, transition.Shifts(), cluster.KeyHolders), false)
	if test.want == "" {
		sketch.WantProblems(t, problems)
	} else {
		sketch.WantProblems(t, problems, "error: A rule in protect would be broken … "+test.want)
	}
}

var onlyHR = gate.Protection{
	Access: sketch.Body(on("pay", "read", sketch.OnlyPay)),
	Only:   &gate.People{Users: sketch.Patterns("hr_*"), Groups: sketch.Patterns("hr team-?")},
}

func TestOnly(t *testing.T) {
	type items = sketch.Items
	const allButPay = `"field_security":{"grant":["*"],"except":["pay"]}`
	inHR := group("hr")
	tests := map[string]protectCase{
		"a listed user":                     {"hr_ann=a", nil, items{"a": on("pay", "read")}, ""},
		"another user":                      {"bob=a", nil, items{"a": on("pay", "read")}, "user bob: read on pay, unfiltered, by role a"},
		"another field":                     {"bob=a", nil, items{"a": on("pay", "read", sketch.OnlyName)}, ""},
		"an alias":                          {"bob=a", nil, items{"a": on("comp", "read")}, "user bob: read on pay through alias comp"},
		"updating":                          {"bob=a", nil, items{"a": on("pay", "write")}, "through _update"},
		"granting oneself":                  {"bob=a", nil, items{"a": `{"cluster":["all"]}`}, "can grant itself anything"},
		"roles together":                    {"bob=a,directory", nil, items{"a": on("pay", "create_doc")}, "by roles a and directory together"},
		"the anonymous role":                {"bob=directory _anonymous=a", nil, items{"a": on("pay", "create_doc")}, "user bob"},
		"a new run_as":                      {"bob=a hr_ann=reader", nil, items{"a": `{"run_as":["hr_ann"]}`}, "user bob: run_as user hr_ann"},
		"an old run_as of a user who gains": {"bob=as_hr hr_ann=a", nil, items{"a": on("pay", "read")}, "user bob: run_as user hr_ann"},
		"run_as of one more such user":      {"bob=as_hr hr_ann=a hr_bo=reader", nil, items{"a": on("pay", "read")}, ""},

		"managing the cluster":             {"bob=a", nil, items{"a": `{"cluster":["manage"]}`}, ""},
		"that with a name to read":         {"bob=a,b", items{"b": on("logs", "read")}, items{"a": `{"cluster":["manage"]}`}, "restore a snapshot"},
		"an old manager with another name": {"bob=a,b", items{"a": on("logs", "read"), "b": `{"cluster":["manage"]}`}, items{"a": on("l*", "read")}, ""},
		"a manager who is mapped to others": {"", items{"b": `{"cluster":["manage"]}`, "m_ops": givingTo("b", group("ops")), "m_dev": givingTo("a", group("dev"))},
			items{"a": on("logs", "read")}, ""},

		"an old breach and other access":       {"bob=a,reader", nil, items{"a": on("logs", "read")}, ""},
		"an old breach that is narrowed":       {"bob=a", items{"a": on("p*", "all")}, items{"a": on("pay", "read", sketch.TeamA)}, ""},
		"an old detour that is narrowed":       {"bob=a", items{"a": on("p*", "write")}, items{"a": on("pay", "index")}, ""},
		"an old breach with other names":       {"bob=a", items{"a": on("pay", "read")}, items{"a": on("p*", "read")}, ""},
		"an old breach that grows":             {"bob=filtered", nil, items{"filtered": on("pay", "read", sketch.TeamB)}, "user bob: read on pay, filtered"},
		"an old breach whose filter is lifted": {"bob=filtered,a", nil, items{"a": on("p*", "read", sketch.OnlyName)}, "user bob: read on pay"},
		"an old breach with one more filter":   {"bob=filtered,a", nil, items{"a": on("p*", "read", sketch.OnlyName, sketch.TeamB)}, "user bob: read on pay"},
		"an old breach and a reader of all else": {"bob=b,a", items{"b": on("comp", "read")},
			items{"a": on("p*", "read", `"field_security":{"grant":["*"],"except":["pay","pay.*"]}`)}, ""},
		"an old breach that keeps write":       {"bob=a", items{"a": on("pay", "all")}, items{"a": on("pay", "read write")}, ""},
		"an old breach that hides the field":   {"bob=filtered", nil, items{"filtered": on("pay", "read", sketch.TeamA, allButPay)}, ""},
		"an old reader who may now update":     {"bob=reader", nil, items{"reader": on("pay", "read write")}, ""},
		"a filtered reader who may now update": {"bob=filtered,a", nil, items{"a": on("p*", "write")}, "through _update"},
		"an old leak with another filter": {"bob=a", items{"a": on("pay", "read", sketch.TeamA, allButPay)},
			items{"a": on("pay", "read", sketch.TeamB, allButPay)}, "shows sub-fields"},
		"an old manager who loses a filter": {"bob=a,b", items{"a": on("logs", "read", sketch.TeamA), "b": `{"cluster":["manage"]}`},
			items{"a": on("logs", "read")}, "restore a snapshot"},
		"an administrator": {"bob=admin,a", nil, items{"a": on("pay", "read")}, ""},

		"a listed group, in another case":    {"", nil, items{"m_": givingTo("reader", group("HR"))}, ""},
		"a group by a ?":                     {"", nil, items{"m_": givingTo("reader", group("team-a"))}, ""},
		"a wider group":                      {"", nil, items{"m_": givingTo("reader", group("hr*"))}, "group hr* (mapping m_)"},
		"one of two groups":                  {"", nil, items{"m_": givingTo("reader", group("hr it"))}, "\n  group it (mapping m_): read"},
		"a listed name":                      {"", nil, items{"m_": givingTo("reader", sketch.User("hr_ann"))}, ""},
		"an except that goes":                {"", items{"m_": givingTo("reader", sketch.Except(group("it"), sketch.User("bob")))}, items{"m_": givingTo("reader", group("it"))}, "user bob in group it"},
		"a new template":                     {"", nil, items{"m_": sketch.GivingByTemplate("rea{{username}}", group("it"))}, "if a template gives them reader"},
		"a role of a template":               {"", items{"m_": sketch.GivingByTemplate("t_{{username}}", group("it"))}, items{"t_x": on("pay", "read")}, "if a template gives them t_x"},
		"a template for HR":                  {"", nil, items{"m_": sketch.GivingByTemplate("{{username}}", inHR)}, ""},
		"two groups":                         {"", items{"m_a": givingTo("directory", group("sales"))}, items{"m_": givingTo("loader", group("it"))}, "anyone in group it and group sales"},
		"two groups, of which one is listed": {"", items{"m_a": givingTo("directory", inHR)}, items{"m_": givingTo("loader", group("it"))}, ""},
		"two groups that nobody shares":      {"", items{"m_a": givingTo("directory", sketch.Except(sketch.Everybody, group("it")))}, items{"m_": givingTo("loader", group("it"))}, ""},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) { test.run(t, onlyHR) })
	}
}

func TestOnlySeesAKeyThatRunsAsSomeoneWhoGains(t *testing.T) {
	key := elastic.APIKey{ID: "1", Name: "old", Owner: "bob", LimitedBy: roleBodies{"gone": sketch.Body(commonRoles["as_hr"])}}
	protectCase{"hr_ann=a", nil, sketch.Items{"a": on("pay", "read")}, `key "old" of bob: run_as user hr_ann`}.run(t, onlyHR, key)
}

func TestAlways(t *testing.T) {
	type items = sketch.Items
	rule := gate.Protection{
		Access: sketch.Body(`{"cluster":["monitor"],"indices":[` + sketch.Entry("logs-app logs-web", "create_doc read") + `]}`),
		Always: &gate.People{Users: sketch.Patterns("shipper"), Groups: sketch.Patterns("ops")},
	}
	writes := items{"a": on("logs-*", "write")}
	mapped := func(rules string) items { return items{"a": writes["a"], "m_": givingTo("a", rules)} }
	tests := map[string]protectCase{
		"a deletion":                 {"shipper=a", writes, items{"a": ""}, "user shipper: create_doc on logs-app; create_doc on logs-web"},
		"narrowing to the access":    {"shipper=a", writes, items{"a": on("logs-app logs-web", "create_doc")}, ""},
		"a part":                     {"shipper=a", writes, items{"a": on("logs-app", "write")}, "user shipper: create_doc on logs-web"},
		"a privilege that overlaps":  {"shipper=a", items{"a": on("logs-*", "read read_cross_cluster")}, items{"a": on("logs-*", "read")}, ""},
		"another user":               {"bob=a shipper=reader", writes, items{"a": ""}, ""},
		"another role has it":        {"shipper=a,b", writes, items{"a": "", "b": on("*", "index")}, ""},
		"what they never had":        {"shipper=a", items{"a": on("logs-app logs-db", "write")}, items{"a": on("logs-app", "write")}, ""},
		"a cluster privilege":        {"shipper=a", items{"a": `{"cluster":["all"]}`}, items{"a": `{"cluster":["read_ilm"]}`}, "on the cluster"},
		"a lesser cluster privilege": {"shipper=a", items{"a": `{"cluster":["all"]}`}, items{"a": `{"cluster":["monitor"]}`}, ""},
		"a new filter":               {"shipper=a", items{"a": on("logs-*", "read")}, items{"a": on("logs-*", "read", sketch.TeamA)}, "documents on logs-app where"},
		"the same filter":            {"shipper=a", items{"a": on("logs-*", "read", sketch.TeamA)}, items{"a": on("logs-app logs-web", "read", sketch.TeamA)}, ""},

		"a lift that ends for people in two groups": {"shipper=reader", items{
			"a": on("logs-*", "monitor"), "b": on("logs-*", "read", sketch.TeamA),
			"m_": givingTo("a", group("it")), "m_b": givingTo("b", group("ops")),
		}, items{"m_": ""}, "anyone in group it and group ops"},
		"a group's mapping":            {"shipper=reader", mapped(group("ops")), items{"m_": ""}, "group ops (mapping m_): create_doc"},
		"another group leaves":         {"shipper=reader", mapped(group("ops dev")), items{"m_": givingTo("a", group("ops"))}, ""},
		"everybody's mapping":          {"shipper=reader", mapped(sketch.Everybody), items{"m_": givingTo("a", group("dev"))}, "group ops"},
		"a new except":                 {"shipper=reader", mapped(group("ops")), items{"m_": givingTo("a", sketch.Except(group("ops"), sketch.User("bob")))}, "user bob in group ops"},
		"a mapping under another name": {"shipper=reader", mapped(group("ops")), items{"m_": "", "m_new": givingTo("a", group("ops"))}, ""},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) { test.run(t, rule) })
	}
}

func TestAMessageThatIsCutNamesEveryBrokenRule(t *testing.T) {
	cluster := sketch.Estate("bob=a", commonRoles)
	transition := effect.NewTransition(cluster, sketch.Items{"a": on("pay", "read")}.Overlay(), nil)
	var problems diag.Problems
	for i := range 15 {
		rule := onlyHR
		rule.Label = fmt.Sprint("rule ", i)
		problems = append(problems, report.Breach(rule.Judge(transition, transition.Shifts(), cluster.KeyHolders), false)...)
	}
	folded := problems.Folded()
	for i := range problems {
		if len(folded) != 1 || !strings.Contains(folded[0].Message, fmt.Sprintf(`"rule %d"`, i)) {
			t.Fatalf("rule %d is not named in %v", i, folded)
		}
	}
}

func TestNamesInAlwaysThatAreNotProtected(t *testing.T) {
	rule := gate.Protection{
		Label: "pay", Access: sketch.Body(on("pay", "read")),
		Always: &gate.People{Users: sketch.Patterns("ann bob cy typo"), Groups: sketch.Patterns("hr it tpyo")},
	}
	mappings := sketch.Items{"m_hr": givingTo("reader", group("hr")), "m_it": givingTo("loader", group("it"))}
	cluster := sketch.Estate("ann=filtered bob=loader cy=a", commonRoles, mappings)
	got := rule.Unprotected(effect.NewTransition(cluster, sketch.Items{"a": on("pay", "read")}.Overlay(), nil))
	want := []gate.Unprotected{
		{Label: "pay", Name: "bob"}, {Label: "pay", Name: "typo", IsNobody: true},
		{Label: "pay", Name: "it", IsGroup: true}, {Label: "pay", Name: "tpyo", IsGroup: true, IsNobody: true},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
