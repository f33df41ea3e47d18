package acceptance

import (
	"strings"
	"testing"
)

const oneTeam = `roles_json = { "§team_a" = "{}" }` + "\n"

func TestStraysAreReportedAndPruned(t *testing.T) {
	isLong(t)
	p := newCluster(t).newProject()
	for _, name := range []string{"§team_old", "§team_kept", "§other"} {
		p.put(name, `{}`)
	}
	p.declare(oneTeam + `prune = ["§team_*"]` + "\n" + `never_delete = ["§team_k*"]`)
	p.plan(verdicts{"§team_a": "created", "§team_old": "deleted"})
	p.applySaved()
	p.wantNoRefusedSearch()
	p.wantWrites("POST §team_a", "DELETE §team_old")

	p.put("§team_hand", `{"cluster":["all"]}`)
	p.run(2, "plan -refresh-only -detailed-exitcode", `strays = [ + "§team_hand", ]`)
	p.plan(verdicts{"§team_hand": "deleted"})
	p.put("§team_later", `{}`)
	p.run(0, "apply saved")
	p.wantRoles("§team_a", "§team_kept", "§team_later", "§other")

	p.declare(oneTeam + `prune = ["§team_*"]`)
	p.plan(verdicts{"§team_later": "deleted", "§team_kept": "deleted"})
	p.applySaved()
}

func TestSavedPlanWithANewPruneDeletesNothingThatAppearedLater(t *testing.T) {
	p := newCluster(t).newProject()
	p.put("§team_old", `{}`)
	p.declare(oneTeam + `prune = ["§team_*"]`)
	p.plan(verdicts{"§team_a": "created", "§team_old": "deleted"})
	p.put("§team_later", `{}`)
	p.run(1, "apply saved", "§team_later")
	p.wantWrites()
}

func TestNarrowingDeclaringAndDestroyingDeleteNoStray(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(oneTeam + `prune = ["§*"]`)
	p.apply()
	p.put("§other", `{}`)
	p.put("§team_b", `{}`)
	p.run(0, "apply -auto-approve -refresh-only")
	p.wantAttribute("strays", `["§other", "§team_b"]`)

	p.step(`roles_json = { "§team_a" = "{}", "§team_b" = "{}" }`+"\n"+`prune = ["§team_*"]`, verdicts{"§team_a": "noop", "§team_b": "noop"})
	p.put("§team_c", `{}`)
	p.destroy("§other", "§team_c")
}

func TestPruningEverythingSparesBuiltInRoles(t *testing.T) {
	for name, newServer := range map[string]func(*testing.T) *cluster{
		"by query": newWholeCluster, "expensive queries forbidden": newClusterWithoutExpensiveQueries,
	} {
		t.Run(name, func(t *testing.T) {
			p := newServer(t).newProject()
			p.put("§stray", `{}`)
			p.declare(oneTeam + `prune = ["*"]` + "\nrefresh_policy = false")
			p.plan(verdicts{"§team_a": "created", "§stray": "deleted"})
			p.applySaved()
			p.wantWrites("POST §team_a", "DELETE §stray")
		})
	}
}

func TestNeverDelete(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(`roles_json = { "§keep1" = "{}", "§keep2" = "{}", "§go1" = "{}", "§go2" = "{}" }`)
	p.run(0, "apply -auto-approve")
	p.forgetRequests()
	p.step(`roles_json = { "§keep2" = "{}", "§go2" = "{}" }`+"\n"+`never_delete = ["§keep*"]`,
		verdicts{"§keep1": "released", "§keep2": "noop", "§go1": "deleted", "§go2": "noop"}, "DELETE §go1")
	p.destroy("§keep1", "§keep2")
}

func TestMaxDeletions(t *testing.T) {
	isLong(t)
	p := newCluster(t).newProject()
	p.declare(`roles_json = { "§a" = "{}", "§b" = "{}", "§c" = "{}" }` + "\nmax_deletions = 2")
	p.apply()
	p.put("§stray", `{}`)
	const refusal = "would delete 3 roles, and max_deletions is 2"
	p.run(1, "plan -destroy", refusal, "apply that first")
	p.run(0, "plan -replace="+address) // it keeps every role

	const rest = `roles_json = { "§a" = "{}" }` + "\n" + `prune = ["§*"]` + "\nmax_deletions = "
	p.declare(rest + "2")
	p.applyFails(refusal, `"§b", "§c", "§stray"`, "raise max_deletions to 3")
	p.declare(rest + "1.5")
	p.run(1, "validate", "1.5 is not a number of roles")
	p.write("main.tf", `resource "terraform_data" "later" { input = 2 }`+"\n"+set("test", rest+"terraform_data.later.output"))
	p.applyFails(refusal)
	p.wantWrites()

	p.declare(rest + "3")
	p.apply()
	p.wantRoles("§a")
}

func TestUnknownPatternsWarnAndHoldAtApply(t *testing.T) {
	p := newCluster(t).newProject()
	p.put("§stray", `{}`)
	p.put("§kept", `{}`)
	p.write("main.tf", `resource "terraform_data" "later" { input = "§" }`+"\n"+set("test", oneTeam+strings.ReplaceAll(`
		prune        = ["LATER*"]
		never_delete = ["LATERkept"]`, "LATER", "${terraform_data.later.output}")))
	p.run(0, "plan -out=saved", "Deletions cannot be shown yet")
	p.applySaved()
	p.wantRoles("§team_a", "§kept")
}

func TestReplaceWithPrune(t *testing.T) {
	p := newCluster(t).newProject()
	const prune = "\n" + `prune = ["§*"]`
	p.declare(`roles_json = { "§team_a" = "{}", "§drop" = "{}" }` + prune)
	p.apply()
	p.put("§stray", `{}`)
	p.declare(oneTeam + prune)
	p.run(0, "apply -auto-approve -replace="+address)
	p.wantRoles("§team_a")
}

func TestPatternsInAnotherSyntaxAreWarnedOf(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(`never_delete = ["/prod_.*/", "!x"]`)
	p.run(0, "validate", `"/prod_.*/" is not read as a regular expression`, `"!x" exempts nothing`)
}

func TestFailedUpdateRecordsItsProtection(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(`role "§a" {}`)
	p.apply()
	p.put("§theirs", `{}`)
	p.declare(`roles_json = { "§a" = "{}", "§theirs" = "{}", "§bad" = "{}" }` + "\n" + `never_delete = ["§theirs"]`)
	p.refuseWrites("§bad")
	p.applyFails("no room")
	p.run(0, "destroy -auto-approve")
	p.wantRoles("§theirs")
}
