package acceptance

import (
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
)

func TestTakingOverExistingRoles(t *testing.T) {
	p := newCluster(t).newProject()
	p.put("§same", `{"cluster":["monitor"]}`)
	p.put("§other", `{"cluster":["all"],"metadata":{"by":"hand"}}`)
	const roles = `roles_json = { for name in ["§same", "§other"] : name => jsonencode({ cluster = ["monitor"] }) }`

	p.declare(roles)
	p.applyFails(`Role "§other" is new to this set`, `cluster server: ["all"] configured: ["monitor"]`, "add its name to overwrite")
	p.wantWrites()

	p.declare(roles + "\noverwrite = [\"§oth*\"]")
	p.plan(verdicts{"§other": "updated"}, "Taking over 2 roles", `"§other", "§same"`)
	p.applySaved()
	p.wantWrites("PUT §other")
}

func TestStalePlanIsRefused(t *testing.T) {
	isLong(t)
	tests := map[string]struct {
		meanwhile func(*project)
		phrase    string
	}{
		"role to update was changed":  {func(p *project) { p.put("§edit", `{"cluster":["all"]}`) }, `someone has changed 1 role: "§edit"`},
		"role to update was deleted":  {func(p *project) { p.delete("§edit") }, `someone has changed 1 role: "§edit"`},
		"role to delete was changed":  {func(p *project) { p.put("§drop", `{"cluster":["all"]}`) }, `someone has changed 1 role: "§drop"`},
		"role to create has appeared": {func(p *project) { p.put("§new", `{"cluster":["all"]}`) }, "Role already exists"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			p := newCluster(t).newProject()
			p.declare(`roles_json = { "§edit" = "{}", "§drop" = "{}" }`)
			p.run(0, "apply -auto-approve")
			p.declare(`roles_json = { "§edit" = jsonencode({ cluster = ["monitor"] }), "§new" = "{}" }`)
			p.run(0, "plan -out=saved")
			test.meanwhile(p)
			before := p.roles()
			p.run(1, "apply saved", test.phrase)
			p.wantWrites()
			equal(t, "roles", before, p.roles())
		})
	}
}

func TestReplaceEndsWithEveryRolePresent(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(`roles_json = { "§same" = "{}", "§edit" = "{}", "§drop" = "{}" }`)
	p.apply()

	p.declare(`roles_json = { "§same" = "{}", "§edit" = jsonencode({ cluster = ["monitor"] }), "§new" = "{}" }`)
	output := p.run(0, "apply -auto-approve -replace="+address, `"§edit" = "noop" -> "updated"`, `"§new" = "created"`)
	if strings.Contains(output, "Taking over") {
		t.Errorf("the set's own roles were called a takeover:\n%s", output)
	}
	p.wantSettled()
	p.wantRoles("§same", "§edit", "§new")
	p.wantField("§edit", "cluster", `["monitor"]`)

	p.run(0, "taint "+address)
	p.apply()
	p.wantRoles("§same", "§edit", "§new")
}

func TestFailedCreateLeavesNoTaintedSet(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(`roles_json = { "§bad" = "{}", "§good" = "{}", "§worse" = "{}" }`)
	p.refuseWrites("§bad", "§worse")
	p.applyFails("Cannot write 2 roles", `The roles: "§bad", "§worse"`, "no room (mapper_parsing_exception)", `1 role reached the server: "§good"`)

	p.ClearFaults()
	p.forgetRequests()
	p.plan(verdicts{"§bad": "created", "§worse": "created"}, "1 to add, 0 to change, 0 to destroy")
	p.applySaved()
	p.wantWrites("POST §bad §worse")
}

func TestFailedUpdateDeletesNothingAndKeepsItsProgress(t *testing.T) {
	isLong(t)
	p := newCluster(t).newProject()
	p.declare(`roles_json = { "§bad" = "{}", "§good" = "{}", "§drop" = "{}" }`)
	p.apply()

	p.declare(`roles_json = { for name in ["§bad", "§good", "§new"] : name => jsonencode({ cluster = ["monitor"] }) }`)
	p.refuseWrites("§bad")
	p.applyFails(`Role "§bad":`, "no room")
	p.wantRoles("§bad", "§good", "§new", "§drop")

	p.ClearFaults()
	p.run(0, "plan -detailed-exitcode -refresh-only")
	p.plan(verdicts{"§bad": "updated", "§drop": "deleted"})
	p.applySaved()
}

func TestWriteThatReadsBackDifferentlyIsAnError(t *testing.T) {
	p := newCluster(t).needs(mergingBulkPut).newProject()
	p.declare(`role "§a" {}`)
	p.apply()
	p.declare(`role "§a" { cluster = ["monitor"] }`)
	p.Inject(proxy.Fault{Match: proxy.Request.IsWrite, Times: 1, Effect: proxy.Call(func(proxy.Request) {
		p.putDuringRun("§a", `{"metadata":{"racing":true}}`) // the merge keeps this key
	})})
	p.applyFails("holds something else", `server: {"racing":true}`)
	p.apply()
}
