package acceptance

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/node"
	"terraform-provider-esroles/internal/testing/proxy"
)

// addKeyOf makes an API key of a user, and gives it as a holder.
func (c *cluster) addKeyOf(owner, name string) *holder {
	c.t.Helper()
	var key apiKey
	body := `{"grant_type":"password","username":"` + node.Username + `","password":"` + node.Password + `",` +
		`"run_as":"` + owner + `","api_key":{"name":"` + name + `"}}`
	check(c.t, json.Unmarshal(c.request(http.MethodPost, "/_security/api_key/grant", c.expand(body)), &key))
	c.t.Cleanup(func() { c.send(http.MethodDelete, "/_security/api_key", `{"ids":["`+key.ID+`"]}`) })
	return c.signIn(name, "ApiKey "+key.encoded())
}

func listsKeys(request proxy.Request) bool { return request.Path == "/_security/_query/api_key" }

func TestKeysThatKeepTheOldAccessAreNamed(t *testing.T) {
	p := newLogsProject(t)
	ann := p.addUser("§ann", `"§reader"`)
	p.addUser("§bob", `"§reader","§settings"`)
	settings := blockOf("§settings", `cluster = ["monitor"]`)
	p.start(blockOf("§reader", readsWebLogs) + settings)
	older := p.addKeyOf("§ann", "§older")
	p.start(blockOf("§reader", readsLogs) + settings)
	annsKey, bobsKey := p.addKeyOf("§ann", "§export"), p.addKeyOf("§bob", "§backup")

	p.declare(blockOf("§reader", readsWebLogs))
	p.run(0, "apply -auto-approve", "Invalidate it", "Keep through API keys:",
		`1 key of §ann: documents on §logs-* where team is not "web"`, "1 key of §bob: cluster privilege monitor;")
	ann.wantLogsOf("web")
	older.wantLogsOf("web")
	annsKey.wantLogsOf("db", "web")
	bobsKey.wantToReadSettings(true)
}

func TestKeysAreListedOnlyWhenAccessIsTakenAway(t *testing.T) {
	p := newSimulatedCluster(t, defaultProfile).newProject()
	p.start(blockOf("§a", `cluster = ["monitor"]`))
	p.Inject(proxy.Fault{Match: listsKeys, Effect: proxy.Reject(http.StatusInternalServerError, "exception", "broken")})
	const skipped = "cannot list the API keys"
	p.declare(blockOf("§a", `cluster = ["all"]`))
	if output := p.run(0, "plan"); strings.Contains(output, skipped) {
		t.Errorf("a plan that only widens asks for keys:\n%s", output)
	}
	p.declare(blockOf("§a"))
	p.run(0, "plan", skipped)
}

func TestLiftIsRefusedWhenTwoMappingsGiveTheRolesTogether(t *testing.T) {
	p := newLogsProject(t)
	writer := p.addMappedUser("§writers", `"§writer"`)
	p.putUntilCleanup("/_security/role_mapping/§everybody",
		`{"enabled":true,"roles":["§reader"],"rules":{"field":{"username":"§*"}}}`)
	p.start(readerAndWriter(`"§logs*"`))
	writer.wantLogsOf("web")

	tidied := readerAndWriter(`"§logs-*"`)
	p.declare(gate + tidied)
	p.applyApproved(tidied, p.refused(`§writer, with §reader: lifts its filter on §logs-*, `+
		`for role mapping "§writers" (whose people also match "§everybody")`))
	writer.wantLogsOf("db", "web")
}

func TestUnusedRolesThatATemplateCouldGive(t *testing.T) {
	p := newLogsProject(t)
	p.put("§team_web", p.expand(`{"indices":[{"names":["§logs-*"],"privileges":["read"]}]}`))
	p.put("§spare", `{}`)
	p.putUntilCleanup("/_security/role_mapping/§teams", `{"enabled":true,"rules":{"field":{"groups":"§staff"}},`+
		`"role_templates":[{"template":{"source":"§team_{{username}}"}}]}`)
	p.write("main.tf", `data "esroles_holders" "all" {}
		output "ours" { value = { for key in ["unused", "maybe_templated"] :
			key => [for name in data.esroles_holders.all[key] : name if startswith(name, "§")] } }`)
	p.run(0, "apply -auto-approve")
	p.wantOutput("ours", `{"unused":["§spare","§team_web"], "maybe_templated":["§team_web"]}`)
	token := node.Token(map[string]any{"sub": "web", "groups": []string{p.expand("§staff")}})
	p.signIn("web", "Bearer "+token).wantLogsOf("db", "web")
}
