package acceptance

import (
	"encoding/json"
	"strings"
	"testing"
)

const gate = `forbid_widening = ["*"]` + "\n"

// reviewed is what a plan says of access.
type reviewed struct {
	Narrowed map[string][]string
	Review   *string
}

func (p *project) planReview() (after reviewed) {
	p.t.Helper()
	p.run(0, "plan -out=saved")
	check(p.t, json.Unmarshal(p.savedChange().After, &after))
	return after
}

// refused plans, and expects just one error.
func (p *project) refused(phrases ...string) string {
	p.t.Helper()
	output := p.run(1, "plan", phrases...)
	equal(p.t, "errors", 1, strings.Count(output, "Error: "))
	return output
}

func TestRefusalIsOneErrorWhoseApprovalWorks(t *testing.T) {
	p := newCluster(t).needs(documentSecurity, stackFeatures).newProject()
	teams := func(names string) string {
		return `roles_json = { for i in range(3) : "§team_${i}" => jsonencode({ indices = [{ names = [` + names + `], privileges = ["read"] }] }) }` + "\n"
	}
	p.declare(teams(`"a"`))
	p.apply()
	edited := gate + teams(`"a", "refunds-*"`) + `role "§odd *?\\ $${x} \"" {
		  run_as = ["$$${a} %%{b} \u001b é 😀"]
		  indices {
		    names      = ["*/x"]
		    privileges = ["read"]
		    query      = "{\"term\": {\"e\\u0301\": 1.10}}"
		  }
		}
		role "§empty" {}
		`
	p.declare(edited)
	refusal := p.refused("stops 5 roles", "§team_0, §team_1 and §team_2: gain read on refunds-*, unfiltered")
	p.declare(edited + approveOnce(p.approvalIn(refusal, "reviewed")))
	p.run(0, "apply -auto-approve", `"gains read on refunds-*, unfiltered"`)
	p.wantSettled()
}

func TestRestoringWhatWasChangedOutside(t *testing.T) {
	p := newCluster(t).newProject()
	const roles = `roles_json = { for name in ["§a", "§b", "§gone"] : name => jsonencode({ cluster = ["monitor"] }) }` + "\n"
	p.declare(roles)
	p.apply()
	p.put("§a", `{"cluster":["manage_security"]}`)
	p.put("§b", `{}`)
	p.delete("§gone")
	p.run(0, "apply -auto-approve -refresh-only")
	p.run(0, "plan -detailed-exitcode -refresh-only")

	p.declare(gate + roles)
	p.refused("§a was changed gained cluster privilege manage_security lost cluster privilege monitor", "§gone was deleted",
		"Only a code or allow_restoring does")
	const remedy = `allow_restoring = ["§a", "§b", "§gone"]`

	p.declare(gate + strings.Replace(roles, "monitor", "all", 1) + remedy)
	p.run(1, "plan", "gain cluster privilege all")

	p.declare(gate + roles + remedy)
	p.refuseWrites("§a")
	p.applyFails("no room")
	p.ClearFaults()
	p.run(0, "apply -auto-approve", "`§a`, changed outside Terraform: loses cluster privilege manage_security")
	p.wantSettled()
}

func TestAdoptedChangeEndsTheRightToRestore(t *testing.T) {
	p := newCluster(t).newProject()
	const restoring = `allow_restoring = ["*"]` + "\n"
	p.declare(`role "§a" { cluster = ["monitor"] }`)
	p.apply()
	p.declare(gate + restoring + `role "§a" { cluster = ["monitor"] }`)
	p.apply()
	p.put("§a", `{}`)
	p.declare(gate + restoring + `role "§a" {}`)
	p.apply()
	p.wantWrites()
	p.declare(gate + restoring + `role "§a" { cluster = ["monitor"] }`)
	p.run(1, "plan", "§a: gains cluster privilege monitor")
}

func TestUnknownApprovalIsJudgedBeforeTheWrite(t *testing.T) {
	p := newCluster(t).newProject()
	approve := func(privilege string) {
		p.write("main.tf", `resource "terraform_data" "later" { input = "`+privilege+`" }`+"\n"+set("test", gate+`
			role "§a" { cluster = ["monitor"] }
			allow_widening = { "§*" = jsonencode({ cluster = [terraform_data.later.output] }) }`))
	}
	approve("read_pipeline")
	p.run(0, "plan -out=saved")
	p.run(1, "apply saved", "gains cluster privilege monitor")
	p.wantWrites()
	approve("manage")
	p.apply()
}

func TestMalformedApprovalIsAnErrorAtItsKey(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare("allow_widening = {\n a = \"{}\"\n b = jsonencode({ indicies = [] })\n c = null\n}")
	p.run(1, "validate", `allow_widening["b"]: unknown key "indicies"`, `allow_widening["c"]: not valid JSON`)
}

func TestNarrowedAndReview(t *testing.T) {
	isLong(t)
	p := newCluster(t).newProject()
	const prune = `prune = ["§*"]` + "\n"
	p.declare(prune + onLogs("§typo", `"read"`) + `roles_json = { "§old" = jsonencode({ cluster = ["monitor"] }) }`)
	p.apply()
	equal(t, "an empty plan", reviewed{Narrowed: map[string][]string{}}, p.planReview())

	p.put("§stray", `{"cluster":["all"]}`)
	typo := prune + strings.Replace(onLogs("§typo", `"read"`), "logs-*", "log-*", 1)
	p.declare(typo + `roles_json = { "§new" = jsonencode({ cluster = ["monitor"] }) }`)
	equal(t, "the plan", reviewed{
		Narrowed: map[string][]string{"§old": {"is deleted"}, "§stray": {"is deleted"}, "§typo": {"loses read on logs-*"}},
		Review: new(strings.ReplaceAll(`1 created, 1 updated, 2 deleted, 0 unchanged.

Allows more:
- '§typo': gains read on 'log-*', unfiltered

Allows less:
- '§stray', made outside Terraform, is deleted: it had cluster privilege all
- '§typo': loses read on 'logs-*'

Same access:
- '§new' takes the place of '§old'
`, "'", "`")),
	}, p.planReview())
	p.applySaved()

	p.declare(typo + `roles_json = { "§new" = "{ \"cluster\": [\"MONITOR\"] }" }`)
	equal(t, "respelled", "0 created, 0 updated, 0 deleted, 2 unchanged.\n\nNothing changes on the server.\n", *p.planReview().Review)
}

func TestHoldersOfWidenedRolesAreOneWarning(t *testing.T) {
	p := newCluster(t).needs(stackFeatures).newProject()
	p.putUser("§ann", `"roles":["§new","other"]`)
	p.putMapping("§staff", `"enabled":true,"roles":["§new"]`)
	p.declare(`role "§new" { cluster = ["monitor"] }`)
	p.run(0, "plan", whoGains, "Gain: user §ann, group g (mapping §staff): cluster privilege monitor")
}

func TestNewRoleWithUnknownValuesUnderTheGate(t *testing.T) {
	p := newCluster(t).newProject()
	p.write("later.tf", `resource "terraform_data" "later" { input = "monitor" }`)
	const role = gate + `role "§a" { cluster = [terraform_data.later.output] }` + "\n"
	p.declare(role)
	p.refused("§a: is new", "not known until apply")
	p.declare(role + `allow_widening = { "§a" = jsonencode({ cluster = ["monitor"] }) }`)
	p.run(0, "apply -auto-approve", "review = (known after apply)")
}
