package report

import (
	"strings"
	"testing"

	"terraform-provider-esroles/internal/denial"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/sketch"
	"terraform-provider-esroles/internal/work"
)

func TestWhatAUserLacks(t *testing.T) {
	const createDoc, search = "indices:data/write/index:op_type/create", "indices:data/read/search"
	on := sketch.On
	inSpace := func(privilege string) string {
		return `{"applications":[{"application":"kibana-.kibana","resources":["space:a"],"privileges":["` + privilege + `"]}]}`
	}
	for name, test := range map[string]struct{ held, needs, lacks, says string }{
		"nothing":                 {held: on("p*", "write read"), needs: on("pay", "read "+createDoc)},
		"that very action":        {held: on("pay", "create_index"), needs: on("pay", "indices:admin/create")},
		"a filter is no 403":      {held: on("pay", "read", sketch.TeamA), needs: on("pay", search)},
		"a backing index":         {held: on("events", "read"), needs: on(".ds-events-1", search)},
		"a dot alone":             {held: on("*", "read"), needs: on(".mine", search)},
		"a template":              {held: `{"cluster":["manage_index_templates"]}`, needs: on("x", "indices:admin/index_template/put")},
		"a filter":                {on("pay", "read", sketch.TeamA), on("pay", "read"), "all documents on pay", "but with a query"},
		"a lesser privilege":      {on("p*", "read"), on("pay", createDoc), createDoc + " on pay", `{"indices":[{"names":["pay"],"privileges":["create_doc"]}]}`},
		"the mend lifts no limit": {on("pay", "read", sketch.OnlyName), on("pay", createDoc), createDoc + " on pay", `["create_doc"],"field_security":{"grant":["name"]}`},
		"any write":               {on("pay", "read"), on("pay", "indices:data/write/bulk"), "indices:data/write/bulk on pay", "put index in place"},
		"a new index":             {on("*", "read"), on("new", createDoc), createDoc + " on new", `["create_doc","auto_configure"]`},
		"less on the cluster":     {`{"cluster":["read_ilm"]}`, `{"cluster":["manage_ilm"]}`, "cluster privilege manage_ilm", "has only `read_ilm` on the cluster"},
		"an alias":                {on("comp", "read"), on("pay", "read"), "read on pay", "`comp`, another name"},
		"a missing star":          {on("logs", "read"), on("logs-2027", "read"), "read on logs-2027", "almost matches"},
		"a dash too many":         {on("logs-*", "read"), on("logs", "read"), "read on logs", "almost matches"},
		"capitals":                {on("LOGS-*", "read"), on("logs-1", "read"), "read on logs-1", "almost matches"},
		"a comma":                 {on("a-*,logs-*", "read"), on("logs-1", "read"), "read on logs-1", "almost matches"},
		"a list as in a 403":      {on("logs-*", "read"), on("logs-1,pay", "read"), "read on pay", "None of the roles comes near"},
		"anchors":                 {on("/^logs-.*$/", "read"), on("logs-1", "read"), "read on logs-1", "almost matches"},
		"a far pattern":           {on("metrics-*", "read"), on("logs-1", "read"), "read on logs-1", "None of the roles comes near"},
		"a restricted index":      {on("*", "all"), on(".tasks", search), search + " on .tasks", `"allow_restricted_indices":true`},
		"less in an application": {
			inSpace("feature_discover.read"), inSpace("feature_discover.all"),
			"feature_discover.all on space:a in application kibana-.kibana", "has only `feature_discover.read` there",
		},
		"an unlisted dot name": {
			on("*", "all"), on(".x", "read"),
			"read on .x (could not be compared: only the server knows which indices are restricted)", "restricted index",
		},
	} {
		t.Run(name, func(t *testing.T) {
			e := sketch.Estate("ann=r", sketch.Items{"r": test.held})
			e.IndexNames = append(e.IndexNames,
				indexname.Name{Name: "events", Kind: indexname.DataStream, Indices: []string{".ds-events-1"}},
				indexname.Name{Name: ".ds-events-1", Kind: indexname.BackingIndex, Indices: []string{".ds-events-1"}},
				indexname.Name{Name: ".mine", Kind: indexname.Index, Indices: []string{".mine"}},
				indexname.Name{Name: ".tasks", Kind: indexname.SystemIndex, Indices: []string{".tasks"}})
			ann, _ := denial.User(e, "ann")
			wantPerson(t, NewPerson(denial.Explain(e, ann, sketch.Body(test.needs), nil)), test.lacks, test.says)
		})
	}
}

func wantPerson(t *testing.T, got Person, lacks, says string) {
	t.Helper()
	if all := strings.Join(work.Map(got.Lacks, diag.Phrase.String), "; "); all != lacks || !strings.Contains(got.Markdown, says) {
		t.Errorf("lacks %q, want %q, and a report that says %q:\n%s", all, lacks, says, got.Markdown)
	}
}

func TestMappingsThatNearlyMatch(t *testing.T) {
	roles := sketch.Items{"reader": sketch.On("pay", "read"), "admin": `{"cluster":["all"],"indices":[` + sketch.Entry("*", "all") + `]}`}
	inHR, disabled := sketch.Giving("reader", sketch.Group("hr-staff")), `{"enabled":false,"roles":["reader"],"rules":{"all":[]}}`
	for name, test := range map[string]struct {
		mappings sketch.Items
		person   rule.Person
		says     string
	}{
		"a group":  {sketch.Items{"m": inHR}, rule.Person{Groups: []string{"it"}}, "it is for group `hr-staff`, while they have `it`"},
		"no group": {sketch.Items{"m": inHR}, rule.Person{}, "while they have no `groups`"},
		"a typo first": {
			sketch.Items{"a": sketch.Giving("reader", sketch.Group("other")), "m": inHR}, rule.Person{Groups: []string{"hr_staff"}},
			"\n\n- Mapping `m` would",
		},
		"an except": {
			sketch.Items{"m": sketch.Giving("reader", sketch.Except(sketch.Everybody, sketch.User("eve")))}, rule.Person{Username: "eve"},
			"it excepts user `eve`",
		},
		"disabled":         {sketch.Items{"m": disabled}, rule.Person{}, "but is disabled"},
		"a native user":    {sketch.Items{"m": sketch.Giving("reader", sketch.User("ann"))}, rule.Person{Username: "ann"}, "native users skip mappings"},
		"a misspelt role":  {sketch.Items{"m": sketch.Giving("raeder", sketch.Everybody)}, rule.Person{}, "Correct the name in mapping `m`"},
		"no administrator": {sketch.Items{"m": sketch.Giving("admin", sketch.Group("root"))}, rule.Person{}, "None of the roles comes near"},
	} {
		t.Run(name, func(t *testing.T) {
			e := sketch.Estate("ann=none", roles, test.mappings)
			answer := denial.Explain(e, denial.SignIn(e, test.person), sketch.Body(sketch.On("pay", "read")), nil)
			wantPerson(t, NewPerson(answer), "read on pay", test.says)
		})
	}
}

func TestAKeyIsOfferedOnlyANameThatItCanUse(t *testing.T) {
	for owners, works := range map[string]bool{"pay": false, "pay comp": true} {
		held := sketch.On(owners, "read")
		e := sketch.Estate("ann=a", sketch.Items{"a": held})
		e.Keys = []elastic.APIKey{{
			ID: "1", Owner: "ann", IsOwnerNative: true, LimitedBy: item.Bodies[role.Role]{"a": sketch.Body(held)},
			Descriptors: item.Bodies[role.Role]{"own": sketch.Body(sketch.On("comp", "read"))},
		}}
		key, _ := denial.Key(e, "1")
		got := NewPerson(denial.Explain(e, key, sketch.Body(sketch.On("pay", "read")), nil))
		if strings.Contains(got.Markdown, "`comp`, another name") != works {
			t.Errorf("the owner reads %s:\n%s", owners, got.Markdown)
		}
	}
}

func TestKeysThatNoRoleReaches(t *testing.T) {
	none := item.Bodies[role.Role]{}
	for says, key := range map[string]elastic.APIKey{
		"is a cross-cluster key": {ID: "1", Owner: "ann", IsOwnerNative: true, Descriptors: none},
		"made with another key":  {ID: "1", Owner: "ann", OwnerRealm: "_es_api_key", LimitedBy: none},
	} {
		e := sketch.Estate("ann=a", sketch.Items{"a": sketch.On("pay", "read")})
		e.Keys = []elastic.APIKey{key}
		subject, _ := denial.Key(e, "1")
		got := NewPerson(denial.Explain(e, subject, sketch.Body(sketch.On("pay", "read")), nil))
		if wantPerson(t, got, "read on pay", says); strings.Contains(got.Markdown, "Updat") {
			t.Errorf("an update is offered:\n%s", got.Markdown)
		}
	}
}

func TestADisabledUserLacksEverything(t *testing.T) {
	e := sketch.Estate("_anonymous=everyone", sketch.Items{"everyone": sketch.On("pay", "read")})
	e.Users["a b"] = elastic.User{Name: "a b", IsDisabled: true}
	user, _ := denial.User(e, "a b")
	got := NewPerson(denial.Explain(e, user, sketch.Body(sketch.On("pay", "read")), nil))
	wantPerson(t, got, "read on pay", "`PUT /_security/user/a%20b/_enable`")
	sketch.WantLines(t, work.Map(got.Roles["everyone"], diag.Phrase.String), "anonymous access")
}

func TestABuiltInUserIsNotOfferedARole(t *testing.T) {
	e := sketch.Estate("")
	e.Users["beats_system"] = elastic.User{Name: "beats_system", IsBuiltIn: true}
	user, _ := denial.User(e, "beats_system")
	got := NewPerson(denial.Explain(e, user, sketch.Body(sketch.On("pay", "read")), nil))
	wantPerson(t, got, "read on pay", "give a new user")
}
