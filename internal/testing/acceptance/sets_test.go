package acceptance

import (
	"strings"
	"testing"
)

const movingRole = `role "§moving" { cluster = ["monitor"] }` + "\n"

func TestClashesBetweenSetsFailThePlan(t *testing.T) {
	isLong(t)
	tests := map[string]struct{ rival, phrase string }{
		"declared twice": {movingRole, `Two sets of this provider configuration declare "§moving"`},
		"pruned":         {`prune = ["§*"]` + "\n", `One set declares "§moving", which the prune of another would delete`},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			p := newCluster(t).newProject()
			p.write("main.tf", set("a", movingRole+after("b"))+set("b", test.rival))
			p.applyFails(test.phrase)
			p.write("main.tf", set("a", movingRole)+set("b", test.rival+after("a")))
			p.applyFails(test.phrase)
			p.wantWrites()
		})
	}
}

func after(name string) string { return "depends_on = [esroles_role_set." + name + "]" }

func TestPruneBesideAnotherSet(t *testing.T) {
	p := newCluster(t).newProject()
	p.write("main.tf", set("a", movingRole)+set("b", `prune = ["§*"]`+"\n"+`never_delete = esroles_role_set.a.names`))
	p.apply()
	p.wantRoles("§moving")
}

func TestRoleMovedBetweenSets(t *testing.T) {
	isLong(t)
	tests := map[string]struct {
		from, to string
		writes   []string
	}{
		"taken first":   {after("to"), "", nil},
		"dropped first": {"", after("from"), []string{"DELETE §moving", "POST §moving"}},
		"released":      {`never_delete = ["§moving"]`, after("from"), nil},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			p := newCluster(t).newProject()
			p.write("main.tf", set("from", movingRole)+set("to", ""))
			p.run(0, "apply -auto-approve")
			p.forgetRequests()
			p.write("main.tf", set("from", test.from)+set("to", movingRole+test.to))
			equal(t, "warned of a gap", name != "released", strings.Contains(p.run(0, "plan"), "Moving 1 role between sets"))
			p.apply()
			p.wantWrites(test.writes...)
			p.wantField("§moving", "cluster", `["monitor"]`)
		})
	}
}

func TestRenamedSet(t *testing.T) {
	isLong(t)
	// The anchor orders the two: the old set is destroyed before it is updated, unless it is create_before_destroy.
	tests := map[string]struct {
		old    string
		writes []string
	}{
		"destroyed first": {"", []string{"DELETE §moving", "POST §moving"}},
		"created first":   {"lifecycle { create_before_destroy = true }", nil},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			p := newCluster(t).newProject()
			p.write("main.tf", set("old", movingRole+test.old)+`resource "terraform_data" "anchor" { input = [1, esroles_role_set.old.names] }`)
			p.run(0, "apply -auto-approve")
			p.forgetRequests()
			if test.writes == nil {
				p.write("main.tf", set("new", movingRole)+`resource "terraform_data" "anchor" { input = [2, esroles_role_set.new.names] }`)
			} else {
				p.write("main.tf", set("new", movingRole+"depends_on = [terraform_data.anchor]")+`resource "terraform_data" "anchor" { input = 2 }`)
			}
			p.apply()
			p.wantWrites(test.writes...)
			p.wantRoles("§moving")
		})
	}
}

func TestRoleHandedToAnotherWorkspace(t *testing.T) {
	isLong(t)
	c := newCluster(t)
	giver, taker := c.newProject(), c.newProject()
	giver.declare(movingRole + `prune = ["§*"]`)
	giver.apply()
	c.forgetRequests()

	giver.declare(`prune = ["§*"]` + "\n" + `never_delete = ["§moving"]`)
	giver.plan(verdicts{"§moving": "released"})
	giver.applySaved()
	taker.declare(movingRole)
	taker.apply()
	giver.run(0, "destroy -auto-approve")
	c.wantWrites()
	c.wantRoles("§moving")
}

func TestUnknownValuesThatCouldReachAnotherSetFailThePlan(t *testing.T) {
	isLong(t)
	const later = "${terraform_data.later.output}"
	tests := map[string]struct{ rival, refusal string }{
		"prune":                 {`prune = ["` + later + `*"]`, "could prune another set's roles"},
		"never_delete":          {`prune = ["§*"]` + "\n" + `never_delete = ["` + later + `"]`, "could prune another set's roles"},
		"names under overwrite": {`overwrite = ["§*"]` + "\n" + `roles_json = { "` + later + `" = "{}" }`, "could overwrite another set's roles"},
		"prune, with a remedy":  {`prune = ["` + later + `*"]` + "\n" + `never_delete = ["§moving"]`, ""},
		"prune of a prefix":     {`prune = ["§other-` + later + `*"]`, ""},
		"names alone":           {`roles_json = { "` + later + `" = "{}" }`, ""},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			p := newCluster(t).newProject()
			p.write("main.tf", set("holder", movingRole))
			p.run(0, "apply -auto-approve")
			p.write("rival.tf", `resource "terraform_data" "later" { input = "§m" }`+"\n"+set("rival", test.rival))
			if test.refusal != "" {
				p.applyFails(test.refusal, `"§moving"`, "-target")
			} else {
				p.run(0, "apply -auto-approve", "Deletions cannot be shown yet")
			}
			p.wantField("§moving", "cluster", `["monitor"]`)
		})
	}
}

func TestRolesThatAnotherSetDeclaresDoNotCountAgainstADestroy(t *testing.T) {
	p := newCluster(t).newProject()
	const body = movingRole + "max_deletions = 0"
	p.write("main.tf", set("old", body))
	p.run(0, "apply -auto-approve")
	p.forgetRequests()
	p.write("main.tf", "")
	p.run(1, "plan", "Too many deletions", "use a moved block")
	p.write("main.tf", set("new", body))
	p.apply()
	p.wantWrites()
}
