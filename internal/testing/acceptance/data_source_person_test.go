package acceptance

import (
	"encoding/json"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"

	"terraform-provider-esroles/internal/testing/node"
)

func TestAccPersonDataSource(t *testing.T) {
	c := newWholeCluster(t).needs(stackFeatures)
	c.put("r_logs", readerOf("logs-*", ""))
	c.putUser("u_ann", `"roles":["r_logs"]`)
	c.putMapping("staff", `"enabled":true,"roles":["r_logs"]`)
	ask := func(name, who string) string {
		return `data "esroles_person" "` + name + `" {
		  ` + who + `
		  needs = jsonencode({ cluster = ["monitor"], indices = [{ names = ["logs-1"], privileges = ["read", "indices:data/read/get", "delete"] }] })
		}
		`
	}
	const user, visitor = "data.esroles_person.user", "data.esroles_person.visitor"
	const lacks = `["cluster privilege monitor", "delete on logs-1"]`
	refused := func(arguments, words string) resource.TestStep {
		return resource.TestStep{Config: c.config(`data "esroles_person" "bad" {` + "\n" + arguments + "\n}"), ExpectError: phrase(words)}
	}

	resource.Test(t, resource.TestCase{
		ProtoV6ProviderFactories: providerFactories,
		Steps: []resource.TestStep{
			refused(`user = "u_anne"`, `no native or built-in user "u_anne". Did you mean "u_ann"?`),
			refused(`api_key = "VuaCfGcBCdbkQm-e5aOx"`, "No API key in force has that ID"),
			refused(``, "Set exactly one of user, api_key and sign_in"),
			refused("user = \"u_ann\"\nneeds = \"{}\"", "it describes no access"),
			{
				Config: c.config(ask("user", `user = "u_ann"`) + ask("visitor", `sign_in = jsonencode({ groups = ["g"] })`)),
				ConfigStateChecks: []statecheck.StateCheck{
					c.expectInState(user, "roles", `{"r_logs": ["user u_ann"]}`),
					c.expectInState(user, "lacks", lacks),
					c.expectInState(user, "blind_spots", `[]`),
					c.expectInState(visitor, "roles", `{"r_logs": ["mapping staff"]}`),
					c.expectInState(visitor, "lacks", lacks),
				},
			},
		},
	})
}

// call is one 403 that somebody on call is asked about.
type call struct {
	who                *holder
	argument           string
	method, path, body string
	cause              string
	// mend does what the report says. It is nil where that is to give the user a role with the report's grant.
	mend func(report string)
}

var (
	deniedAction = regexp.MustCompile(`action \[(\S+)\] is unauthorized`)
	offeredGrant = regexp.MustCompile("a role with `([^`]+)`")
	offeredPut   = regexp.MustCompile(`(?m)^    PUT (\S+)\n    (.+)$`)
)

// needs gives the action of the 403 that the request gets, on the index that it names.
func (k call) needs(t *testing.T) string {
	answer := k.who.send(k.method, k.path, k.body)
	denied := deniedAction.FindStringSubmatch(answer.Body.String())
	if answer.Code != http.StatusForbidden || denied == nil {
		t.Fatalf("%s: want a 403, got %d %s", k.who.name, answer.Code, answer.Body)
	}
	if strings.HasPrefix(denied[1], "cluster:") {
		return `{ cluster = ["` + denied[1] + `"] }`
	}
	return `{ indices = [{ names = ["` + strings.Split(k.path, "/")[1] + `"], privileges = ["` + denied[1] + `"] }] }`
}

func TestAccEach403IsExplainedAndMended(t *testing.T) {
	c := newWholeCluster(t).needs(stackFeatures).needsOwnServer()
	if c.sim != nil {
		t.Skip("the simulator enforces no role")
	}
	calls, p := c.addCalls(), c.newProject()
	var questions, reports string
	for name, k := range calls {
		questions += `data "esroles_person" "` + name + `" {` + "\n" + k.argument + "\nneeds = jsonencode(" + k.needs(t) + ")\n}\n"
		reports += `output "` + name + `" { value = data.esroles_person.` + name + ".report }\n"
	}
	p.write("main.tf", questions+reports)
	p.run(0, "apply -auto-approve")

	for name, k := range calls {
		report := p.run(0, "output -raw "+name)
		if !strings.Contains(report, k.cause) {
			t.Errorf("%s: the report does not say %q:\n%s", name, k.cause, report)
		}
		if k.mend != nil {
			k.mend(report)
		} else {
			c.put("r_mend_"+name, offeredGrant.FindStringSubmatch(report)[1])
			c.putUser(k.who.name, `"roles":["r_mend_`+name+`"]`)
		}
		if answer := k.who.send(k.method, k.path, k.body); answer.Code >= http.StatusMultipleChoices {
			t.Errorf("%s: after the mend, got %d %s", name, answer.Code, answer.Body)
		}
	}
}

func (c *cluster) addCalls() map[string]call {
	c.putUntilCleanup("/logs-1", `{"aliases":{"current":{}},"settings":{"number_of_replicas":0}}`)
	c.t.Cleanup(func() { c.send(http.MethodDelete, "/fresh-1", "") })
	for name, body := range map[string]string{
		"r_logs": readerOf("logs-*", ""), "r_typo": readerOf("log-*", ""), "r_all": readerOf("*", ""),
		"r_alias": readerOf("current", ""), "r_keys": `{"cluster":["manage_own_api_key"]}`,
	} {
		c.put(name, body)
	}
	user := func(name, roles, method, path, body, cause string) call {
		return call{who: c.addUser(name, roles), argument: `user = "` + name + `"`, method: method, path: path, body: body, cause: cause}
	}
	const get, post, search = http.MethodGet, http.MethodPost, "/logs-1/_search"
	calls := map[string]call{
		"pattern":    user("u_pattern", `"r_typo"`, get, search, "", "`log-*`, which almost matches"),
		"lesser":     user("u_lesser", `"r_logs"`, post, "/logs-1/_doc", `{"a":1}`, "but has only `read` there"),
		"new_index":  user("u_new", `"r_all"`, post, "/fresh-1/_doc", `{"a":1}`, "but has only `read` there"),
		"cluster":    user("u_cluster", `"r_keys"`, get, "/_cluster/health", "", "None of the roles comes near it"),
		"restricted": user("u_restricted", `"r_all"`, get, "/.security/_count", "", "only with allow_restricted_indices"),
		"alias":      user("u_alias", `"r_alias"`, get, search, "", "`current`, another name for this data"),
		"missing":    user("u_missing", `"r_nowhere"`, get, search, "", "Role `r_nowhere` does not exist"),
	}

	misspelt := user("u_misspelt", `"r_lgos"`, get, search, "", "Role `r_lgos` does not exist, but `r_logs` does")
	misspelt.mend = func(string) { c.putUser("u_misspelt", `"roles":["r_logs"]`) }
	calls["misspelt"] = misspelt

	c.putUntilCleanup("/_security/role_mapping/ops", `{"enabled":true,"roles":["r_logs"],"rules":{"all":[`+
		`{"field":{"realm.name":"sso"}},{"field":{"groups":"ops"}}]}}`)
	inGroup := func(group string) *holder {
		return c.signIn("eve", "Bearer "+node.Token(map[string]any{"sub": "eve", "groups": []string{group}}))
	}
	eve := inGroup("dev")
	calls["mapping"] = call{
		who: eve, argument: `sign_in = jsonencode({ username = "eve", groups = ["dev"], realm = "sso" })`, method: get, path: search,
		cause: "Mapping `ops` would give role `r_logs`, which has it, but it is for group `ops`, while they have `dev`",
		mend:  func(string) { eve.header = inGroup("ops").header },
	}

	key := func(owner, roles, descriptors, cause string) call {
		ownerItself := c.addUser(owner, roles)
		var made apiKey
		check(c.t, json.Unmarshal(ownerItself.request(post, "/_security/api_key", `{"name":"`+owner+`","role_descriptors":`+descriptors+`}`), &made))
		c.t.Cleanup(func() { c.send(http.MethodDelete, "/_security/api_key", `{"ids":["`+made.ID+`"]}`) })
		c.putUser(owner, `"roles":["r_keys","r_logs"]`)
		update := func(report string) {
			put := offeredPut.FindStringSubmatch(report)
			ownerItself.request(http.MethodPut, put[1], put[2])
		}
		return call{c.signIn(owner, "ApiKey "+made.encoded()), `api_key = "` + made.ID + `"`, get, search, "", cause, update}
	}
	calls["stale_key"] = key("u_stale", `"r_keys"`, `{}`, "The key's copy of the roles is out of date")
	calls["narrow_key"] = key("u_narrow", `"r_keys","r_logs"`, `{"own":`+readerOf("logs", "")+`}`, "descriptor `own` has `read` on `logs`, which almost")
	return calls
}
