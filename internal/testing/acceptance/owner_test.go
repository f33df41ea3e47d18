package acceptance

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/simulator"
)

const (
	ofPlatform = `owner = "platform"` + "\n"
	ofTeams    = `owner = "teams"` + "\n"

	onCall        = `role "§oncall" { cluster = ["monitor"] }` + "\n"
	overwritesAll = `overwrite = ["§*"]` + "\n"
	prunesAll     = `prune = ["§*"]` + "\n"

	platformsOnCall = `{"cluster":["monitor"],"metadata":{"esroles_owner":"platform"}}`
)

// owners are the marks of roles, by name. An empty one is none.
type owners map[string]string

// wantOwners checks which roles the server has, and their marks.
func (c *cluster) wantOwners(want owners) {
	c.t.Helper()
	got := owners{}
	for name, body := range c.nativeRoles() {
		if c.isOurs(name) {
			var stored struct {
				Metadata struct {
					Owner string `json:"esroles_owner"`
				}
			}
			check(c.t, json.Unmarshal(body, &stored))
			got[c.shorten(name)] = stored.Metadata.Owner
		}
	}
	equal(c.t, "owners on the server", want, got)
}

// applyOnly declares a set and applies it, which must print each of the phrases.
func (p *project) applyOnly(body string, phrases ...string) string {
	p.t.Helper()
	p.declare(body)
	return p.run(0, "apply -auto-approve", phrases...)
}

func (p *project) wantNoMarkInState() {
	p.t.Helper()
	state, err := os.ReadFile(filepath.Join(p.workspace.Dir, "terraform.tfstate"))
	check(p.t, err)
	if strings.Contains(string(state), "esroles_owner") {
		p.t.Fatalf("the state shows the mark:\n%s", state)
	}
}

// newTwoWorkspaces has applied the set of the first.
func newTwoWorkspaces(t *testing.T, platformBody string) (platform, teams *project) {
	c := newCluster(t)
	platform, teams = c.newProject(), c.newProject()
	platform.applyOnly(ofPlatform + platformBody)
	c.forgetRequests()
	return platform, teams
}

func TestCopyOfAnotherOwnersRoleIsRefused(t *testing.T) {
	_, teams := newTwoWorkspaces(t, onCall)
	for _, owner := range []string{ofTeams, ""} {
		teams.declare(owner + onCall)
		teams.applyFails("Role belongs to another owner", `of the owner "platform": "§oncall"`)
	}
	teams.wantWrites()
}

func TestGrantThatItsOwnerRevokedIsNotGivenBack(t *testing.T) {
	c := newCluster(t)
	platform, teams := c.newProject(), c.newProject()
	teams.applyOnly(onCall)
	platform.applyOnly(ofPlatform + overwritesAll + `role "§oncall" {}`)
	c.forgetRequests()

	const unrelated = `role "§unrelated" {}`
	teams.declare(onCall + unrelated)
	teams.applyFails(`of the owner "platform": "§oncall"`)
	teams.applyOnly(unrelated, `-> "released"`)
	c.wantWrites("POST §unrelated")
	c.wantField("§oncall", "cluster", `[]`)
}

func TestPruneLeavesAnotherOwnersRoleSilently(t *testing.T) {
	_, teams := newTwoWorkspaces(t, onCall)
	for _, owner := range []string{"", ofTeams} {
		teams.put("§stray", `{}`)
		if output := teams.applyOnly(owner + prunesAll); strings.Contains(output, "§oncall") {
			t.Errorf("the run speaks of the role:\n%s", output)
		}
		teams.wantWrites("DELETE §stray")
	}
	teams.wantSettled()
}

func TestPruneBesideASetOfAnotherOwner(t *testing.T) {
	p := newCluster(t).newProject()
	p.write("main.tf", set("platform", ofPlatform+onCall)+set("teams", ofTeams+prunesAll+`role "§web" {}`))
	p.apply()
	p.put("§stray", `{}`)
	p.run(0, "apply -auto-approve -target=esroles_role_set.teams")
	p.wantWrites("DELETE §stray")
	p.wantOwners(owners{"§oncall": "platform", "§web": "teams"})
}

// Neither process sees the other's set, so Terraform's order decides. The anchor fixes it, as in TestRenamedSet.
func TestRenameAcrossProviderAliases(t *testing.T) {
	const renamed = "provider = esroles.new\n" + ofTeams + onCall + overwritesAll
	anchor := func(input string) string { return `resource "terraform_data" "anchor" { input = ` + input + " }" }
	newAliasedProject := func(t *testing.T, lifecycle string) *project {
		p := newCluster(t).newProject()
		p.write("providers.tf", `provider "esroles" { alias = "old" }`+"\n"+`provider "esroles" { alias = "new" }`)
		old := set("old", "provider = esroles.old\n"+ofPlatform+onCall+lifecycle)
		p.write("main.tf", old+anchor("[1, esroles_role_set.old.names]"))
		p.run(0, "apply -auto-approve")
		p.forgetRequests()
		return p
	}

	t.Run("created first, it keeps the roles", func(t *testing.T) {
		p := newAliasedProject(t, createBeforeDestroy)
		p.write("main.tf", set("new", renamed)+anchor("[2, esroles_role_set.new.names]"))
		p.apply()
		p.wantWrites("POST §oncall")
		p.wantOwners(owners{"§oncall": "teams"})
	})
	t.Run("destroyed first, it fails and the next apply restores them", func(t *testing.T) {
		isLong(t)
		p := newAliasedProject(t, "")
		p.write("main.tf", set("new", renamed+"depends_on = [terraform_data.anchor]")+anchor("2"))
		p.applyFails("it may delete them before they are taken", "inconsistent final plan")
		p.run(0, "apply -auto-approve")
		p.wantOwners(owners{"§oncall": "teams"})
	})
}

func TestRolesMoveToAnotherOwnerWithoutAGap(t *testing.T) {
	isLong(t)
	const both = onCall + `role "§web" {}` + "\n"
	platform, teams := newTwoWorkspaces(t, both)
	teams.applyOnly(ofTeams+both+overwritesAll, "are taken from the owner `platform`", `"§oncall" = "updated"`)
	teams.wantWrites("POST §oncall §web")

	platform.applyOnly(ofPlatform+`role "§web" {}`+"\n"+`role "§own" {}`+"\n"+`overwrite = ["§web"]`,
		"`§oncall` belongs to the owner `teams`", `-> "released"`, "`§web` is taken from the owner `teams`")
	platform.wantWrites("POST §own §web")
	teams.destroy("§own", "§web")
	teams.wantWrites("DELETE §oncall")
	teams.wantOwners(owners{"§own": "platform", "§web": "platform"})
}

func TestSavedPlanDoesNotDeleteWhatAnotherOwnerHasTaken(t *testing.T) {
	for name, test := range map[string]struct{ before, after, flags string }{
		"dropped":   {onCall, "", ""},
		"destroyed": {onCall, onCall, " -destroy"},
		"replaced":  {onCall, "", replace},
		"pruned":    {prunesAll, prunesAll, ""},
	} {
		t.Run(name, func(t *testing.T) {
			if name != "dropped" {
				isLong(t)
			}
			p := newCluster(t).newProject()
			p.applyOnly(ofTeams + test.before)
			if name == "pruned" {
				p.put("§oncall", `{"cluster":["monitor"]}`)
			}
			p.declare(ofTeams + test.after)
			p.run(0, "plan -out=saved"+test.flags)
			p.put("§oncall", platformsOnCall)
			p.run(0, "apply saved", "Not deleting 1 role of another owner")
			p.wantWrites()
		})
	}
}

func TestSavedPlanDoesNotEditWhatAnotherOwnerHasTaken(t *testing.T) {
	p := newCluster(t).newProject()
	p.applyOnly(ofTeams + onCall)
	p.declare(ofTeams + overwritesAll + `role "§oncall" {}`)
	p.run(0, "plan -out=saved")
	p.put("§oncall", platformsOnCall)
	p.run(1, "apply saved", "The plan is out of date")
	p.wantWrites()
}

func TestOwnerIsAddedChangedAndRemoved(t *testing.T) {
	isLong(t)
	p := newCluster(t).newProject()
	const roles = onCall + `roles_json = { "§tagged" = jsonencode({ metadata = { team = "web" } }) }` + "\n"
	p.applyOnly(roles)
	for _, request := range p.Requests() {
		equal(t, "a set without an owner sends a mark", false, strings.Contains(string(request.Body), "esroles_owner"))
	}
	p.forgetRequests()

	const gated = roles + `forbid_widening = ["*"]` + "\n"
	bothUpdated := verdicts{"§oncall": "updated", "§tagged": "updated"}
	p.step(gated+ofPlatform, bothUpdated, "POST §oncall §tagged")
	p.wantField("§tagged", "metadata", `{"team":"web","esroles_owner":"platform"}`)
	p.wantNoMarkInState()

	p.applyOnly(gated+ofTeams, "are marked with the owner `teams`", `"§oncall" = "noop" -> "updated"`)
	p.wantOwners(owners{"§oncall": "teams", "§tagged": "teams"})

	p.applyOnly(gated, "are no longer marked with the owner `teams`")
	p.wantField("§oncall", "metadata", `{}`)
	p.wantField("§tagged", "metadata", `{"team":"web"}`)
	p.wantSettled()
}

func TestReleasedRoleLosesItsMark(t *testing.T) {
	p := newCluster(t).newProject()
	const tagged = ofPlatform + `never_delete = ["§*"]` + "\n" + `role "§tagged" { metadata = jsonencode({ a = 1 }) }` + "\n"
	p.applyOnly(tagged + onCall)
	p.applyOnly(tagged, `-> "released"`)
	p.wantOwners(owners{"§oncall": "", "§tagged": "platform"})
	p.wantField("§oncall", "cluster", `["monitor"]`)
	p.destroy("§oncall", "§tagged")
	p.wantField("§tagged", "metadata", `{"a":1}`)
}

func TestMarkRemovedByHandIsDrift(t *testing.T) {
	const gated = onCall + `forbid_widening = ["*"]` + "\n" + `allow_widening = { "*" = jsonencode({ cluster = ["monitor"] }) }`
	p, _ := newTwoWorkspaces(t, gated)
	p.put("§oncall", `{"cluster":["monitor"]}`)
	p.run(0, "apply -auto-approve", `"§oncall" = "noop" -> "updated"`, "is marked with the owner `platform`")
	p.wantOwners(owners{"§oncall": "platform"})
	p.wantSettled()
}

func TestImportLeavesOutMarkedRolesUnlessNamed(t *testing.T) {
	p := newCluster(t).newProject()
	p.put("§oncall", platformsOnCall)
	p.put("§ours", `{"metadata":{"esroles_owner":"teams"}}`)
	p.put("§unmarked", `{}`)
	p.declare(ofTeams + `role "§ours" {}` + "\n" + `role "§unmarked" {}`)
	p.run(0, "import "+address+" §*,§ours", "Not importing 1 role with an owner", `"§oncall", of "platform"`)
	p.wantAttribute("names", `["§ours", "§unmarked"]`)
	p.wantNoMarkInState()
	p.apply()
	p.wantWrites("POST §unmarked")
	p.wantOwners(owners{"§oncall": "platform", "§ours": "teams", "§unmarked": "teams"})
}

func TestMarkShowsOnlyAsOwners(t *testing.T) {
	p := newCluster(t).newProject()
	p.put("§oncall", platformsOnCall)
	p.put("§unmarked", `{}`)
	p.write("dump.json", `{"dumped":{"metadata":{"esroles_owner":"platform","kept":1}}}`)
	p.write("main.tf", `data "esroles_roles" "all" { patterns = ["§*"] }
		output "decoded" { value = provider::esroles::decode_roles(file("dump.json")) }`)
	p.run(0, "apply -auto-approve", `\"metadata\":{\"kept\":1}`)
	p.wantAttribute("names", `["§oncall", "§unmarked"]`)
	p.wantAttribute("owners", `{"§oncall": "platform"}`)
	p.wantNoMarkInState()
}

func TestDeclaringTheMarkIsRefused(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(`role "§block" { metadata = jsonencode({ esroles_owner = "platform" }) }
		roles_json = { "§json" = jsonencode({ metadata = { esroles_owner = "platform" } }) }`)
	p.applyFails(`"§block"`, `"§json"`, `the key "esroles_owner" is the provider's own`)
}

func TestOwnerThatIsUnknownUntilApply(t *testing.T) {
	isLong(t)
	p := newCluster(t).newProject()
	p.put("§oncall", platformsOnCall)
	config := func(owner, body string) {
		p.write("main.tf", set("test", "owner = terraform_data.later.output\n"+prunesAll+`role "§web" {}`+"\n"+body)+
			`resource "terraform_data" "later" { input = "`+owner+`" }`)
	}
	for _, owner := range []string{"teams", "web"} {
		p.put("§stray", `{}`)
		config(owner, "")
		p.run(0, "apply -auto-approve", "Deletions cannot be shown yet")
		p.wantOwners(owners{"§oncall": "platform", "§web": owner})
	}
	p.wantSettled()

	p.forgetRequests()
	config("teams", onCall)
	p.applyFails(`of the owner "platform": "§oncall"`)
	p.wantWrites()
}

func TestReplacementChangesTheOwner(t *testing.T) {
	eachWayToReplace(t, ofPlatform+keptAndDropped, func(r replacer) {
		body := ofTeams + keptOnly + `never_delete = ["§drop2"]` + "\n"
		if hidesOldSet := r.byTaint || r.lifecycle == createBeforeDestroy; hidesOldSet {
			r.replaceWith(1, body, "keeping one takes overwrite, and removing one deletes it")
			r.wantWrites()
			r.declare(r.lifecycle + body + `overwrite = ["§kept"]`)
			r.run(0, "apply -auto-approve"+replace)
		} else {
			r.replaceWith(0, body)
		}
		r.wantOwners(owners{"§kept": "teams", "§drop2": ""})
		r.wantSettled()
	})
}

func TestRoleThatTheLicenceDisabledStaysUnmarked(t *testing.T) {
	p := newSimulatedCluster(t, defaultProfile).newProject()
	const roles = onCall + `roles_json = { "§filtered" = jsonencode({
		indices = [{ names = ["a"], privileges = ["read"], query = { term = { f = 1 } } }] }) }` + "\n"
	p.applyOnly(roles)
	p.sim.SetLicence(simulator.Lapsed)
	p.applyOnly(ofPlatform+roles, "Cannot change the owner of 1 role", `"§filtered"`)
	p.wantOwners(owners{"§oncall": "platform", "§filtered": ""})
	p.wantSettled()

	p.sim.SetLicence(simulator.Enterprise)
	p.run(0, "apply -auto-approve")
	p.wantOwners(owners{"§oncall": "platform", "§filtered": "platform"})
}
