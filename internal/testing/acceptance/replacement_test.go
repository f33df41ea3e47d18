package acceptance

import (
	"strings"
	"testing"
)

const (
	createBeforeDestroy = "lifecycle { create_before_destroy = true }\n"
	keptAndDropped      = `roles_json = { "§kept" = "{}", "§drop1" = "{}", "§drop2" = "{}" }` + "\n"
	keptOnly            = `roles_json = { "§kept" = "{}" }` + "\n"
	replace             = " -replace=" + address
)

// replacer has applied a set, and can replace it in one of the ways that Terraform has.
type replacer struct {
	*project
	lifecycle string
	byTaint   bool
}

func eachWayToReplace(t *testing.T, first string, test func(r replacer)) {
	for name, r := range map[string]replacer{
		"replace":                        {},
		"taint":                          {byTaint: true},
		"replace, create before destroy": {lifecycle: createBeforeDestroy},
		"taint, create before destroy":   {lifecycle: createBeforeDestroy, byTaint: true},
	} {
		t.Run(name, func(t *testing.T) {
			if name != "replace" {
				isLong(t)
			}
			r.project = newCluster(t).newProject()
			r.declare(r.lifecycle + first)
			r.run(0, "apply -auto-approve")
			r.forgetRequests()
			test(r)
		})
	}
}

func (r replacer) replaceWith(exitCode int, body string, phrases ...string) string {
	r.t.Helper()
	r.declare(r.lifecycle + body)
	if r.byTaint {
		r.run(0, "taint "+address)
		return r.run(exitCode, "apply -auto-approve", phrases...)
	}
	return r.run(exitCode, "apply -auto-approve"+replace, phrases...)
}

func TestReplacementDeletesOnlyWhatItDrops(t *testing.T) {
	eachWayToReplace(t, keptAndDropped, func(r replacer) {
		r.replaceWith(0, keptOnly+`never_delete = ["§drop2"]`)
		r.wantWrites("DELETE §drop1")
		r.wantSettled()
	})
}

func TestReplacementEditsItsOwnRoles(t *testing.T) {
	eachWayToReplace(t, keptOnly, func(r replacer) {
		const edited = `role "§kept" { cluster = ["monitor"] }` + "\n"
		if r.lifecycle == createBeforeDestroy {
			// During apply, Terraform hides the old set from the new one.
			r.replaceWith(1, edited, "needs overwrite for its own roles too")
			r.wantWrites()
			r.declare(r.lifecycle + edited + `overwrite = ["§kept"]`)
			r.apply()
		} else {
			r.replaceWith(0, edited)
		}
		r.wantWrites("POST §kept")
	})
}

func TestReplacementDoesNotPruneWhatItsStateProtects(t *testing.T) {
	eachWayToReplace(t, keptAndDropped+`never_delete = ["§drop2"]`, func(r replacer) {
		r.replaceWith(1, keptOnly+`prune = ["§*"]`, "Replacement would delete protected roles")
		r.wantWrites()
	})
}

func TestReplacementHonoursTheNeverDeleteOfItsState(t *testing.T) {
	eachWayToReplace(t, keptAndDropped+`never_delete = ["§drop2"]`, func(r replacer) {
		r.replaceWith(0, keptOnly)
		r.wantWrites("DELETE §drop1")
	})
}

func TestReplacementHonoursEitherLimit(t *testing.T) {
	isLong(t)
	const limit = "max_deletions = 1\n"
	for name, bodies := range map[string][2]string{
		"state":         {keptAndDropped + limit, keptOnly},
		"configuration": {keptAndDropped, keptOnly + limit},
	} {
		t.Run(name, func(t *testing.T) {
			eachWayToReplace(t, bodies[0], func(r replacer) {
				r.replaceWith(1, bodies[1], "would delete 2 roles, and max_deletions is 1")
				r.wantWrites()
			})
		})
	}
}

func TestReplacementWithUnknownValues(t *testing.T) {
	isLong(t)
	for name, body := range map[string]string{
		"names":        `roles_json = { (terraform_data.later.output) = "{}" }` + "\n" + `never_delete = ["§drop2"]`,
		"never_delete": keptOnly + `never_delete = [replace(terraform_data.later.output, "kept", "drop2")]`,
	} {
		t.Run(name, func(t *testing.T) {
			eachWayToReplace(t, keptAndDropped, func(r replacer) {
				r.write("later.tf", `resource "terraform_data" "later" { input = "§kept" }`)
				r.replaceWith(0, body, "Deletions cannot be shown yet")
				r.wantWrites("DELETE §drop1")
				r.wantSettled()
			})
		})
	}
}

func TestReplacementWhoseValueTurnsOutMisspeltKeepsItsRoles(t *testing.T) {
	eachWayToReplace(t, keptOnly, func(r replacer) {
		r.write("later.tf", `resource "terraform_data" "later" { input = "monitr" }`)
		r.replaceWith(1, keptOnly+`role "§new" { cluster = [terraform_data.later.output] }`, `Did you mean "monitor"?`)
		r.wantWrites()
		r.write("later.tf", `resource "terraform_data" "later" { input = "monitor" }`)
		r.apply()
		r.wantWrites("POST §new")
	})
}

func TestSavedReplacementAfterOutsideChanges(t *testing.T) {
	p := newCluster(t).newProject()
	const guards = `prune = ["§*"]` + "\n"
	p.declare(keptAndDropped + guards)
	p.apply()
	p.declare(keptOnly + guards + `forbid_widening = ["*"]`)
	p.run(0, "plan -out=saved"+replace)
	p.put("§stray", `{}`)
	p.run(0, "apply saved")
	p.wantWrites("DELETE §drop1 §drop2")

	p.run(0, "plan -out=saved"+replace)
	p.delete("§kept")
	p.run(1, "apply saved", "The plan is out of date")
	p.wantWrites()
}

func TestDeposedSetHeals(t *testing.T) {
	p := newCluster(t).newProject()
	dependent := func(command string) {
		p.write("dependent.tf", `resource "terraform_data" "dependent" {
			  input = `+address+`.names
			  provisioner "local-exec" { command = "`+command+`" }
			}`)
	}
	const guards = createBeforeDestroy + "max_deletions = 2\n"
	p.declare(guards + keptAndDropped)
	p.apply()
	p.forgetRequests()
	p.declare(guards + keptOnly + `never_delete = ["§drop2"]`)
	dependent("exit 1")
	p.run(1, "apply -auto-approve"+replace, "provisioner error")
	p.wantWrites()

	dependent("exit 0")
	p.run(0, "apply -auto-approve", "deposed")
	p.wantWrites("DELETE §drop1")
	p.wantSettled()
}

func TestMoveThatHalfFailedHeals(t *testing.T) {
	p := newCluster(t).newProject()
	p.write("main.tf", set("from", movingRole)+set("to", ""))
	p.run(0, "apply -auto-approve")
	p.write("main.tf", set("from", `role "§bad" {}`+"\n"+after("to"))+set("to", movingRole))
	p.refuseWrites("§bad")
	p.applyFails("no room")

	p.ClearFaults()
	p.forgetRequests()
	equal(t, "the role is in two states", false, strings.Contains(p.run(0, "apply -auto-approve"), "Two states held"))
	p.wantWrites("POST §bad")
	p.wantSettled()
}

func TestMoveUnderTargetHealsInEitherOrder(t *testing.T) {
	isLong(t)
	for name, order := range map[string][2]string{"giver first": {"", after("from")}, "taker first": {after("to"), ""}} {
		t.Run(name, func(t *testing.T) {
			p := newCluster(t).newProject()
			p.write("main.tf", set("from", movingRole))
			p.run(0, "apply -auto-approve")
			p.write("main.tf", set("from", "")+set("to", movingRole))
			p.run(0, "apply -auto-approve -target=esroles_role_set.to")
			p.write("main.tf", set("from", order[0])+set("to", movingRole+order[1]))
			p.run(1, "plan -refresh=false", "Plan without -refresh=false")
			p.run(0, "apply -auto-approve", "Two states held 1 role")
			p.wantSettled()
			p.wantRoles("§moving")
		})
	}
}

// The plan cannot see what a tainted set drops, so the warning about two states is the only one of this gap.
func TestUnfinishedMoveOutOfATaintedSetWarnsOfItsGap(t *testing.T) {
	isLong(t)
	for name, test := range map[string]struct {
		giver  string
		writes []string
	}{
		"as it is":        {"", []string{"DELETE §moving", "POST §moving"}},
		"with the remedy": {`never_delete = ["§moving"]`, nil},
	} {
		t.Run(name, func(t *testing.T) {
			p := newCluster(t).newProject()
			p.write("main.tf", set("from", movingRole))
			p.run(0, "apply -auto-approve")
			p.write("main.tf", set("from", "")+set("to", movingRole))
			p.run(0, "apply -auto-approve -target=esroles_role_set.to")
			p.run(0, "taint esroles_role_set.from")

			p.write("main.tf", set("from", test.giver)+set("to", movingRole+after("from")))
			p.run(0, "plan", "Two states held 1 role", "may be absent in between", "never_delete")
			p.forgetRequests()
			p.run(0, "apply -auto-approve")
			p.wantWrites(test.writes...)
			p.wantRoles("§moving")
		})
	}
}

func TestImportOfAnotherSetsRoleDoesNotDeleteIt(t *testing.T) {
	p := newCluster(t).newProject()
	p.write("main.tf", set("holder", movingRole))
	p.run(0, "apply -auto-approve")
	p.write("import.tf", set("new", "")+"import {\n to = esroles_role_set.new\n id = \"§*\"\n}")
	p.applyFails(`The state of two sets holds "§moving"`)
}
