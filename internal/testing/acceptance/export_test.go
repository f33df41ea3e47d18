package acceptance

import (
	"os"
	"path/filepath"
	"testing"
)

// The steps are those of the migration guide.
func TestExportedFileTakesRolesOverWithoutAWrite(t *testing.T) {
	isLong(t)
	p := newWholeCluster(t).needs(documentSecurity, stackFeatures, featuresOf815).newProject()
	want := verdicts{}
	for name, body := range awkwardRoles {
		p.put(name, body)
		want[name] = "noop"
	}
	p.put("team_left_out", `{}`)
	example, err := os.ReadFile(filepath.Join(checkout, "examples", "functions", "encode_roles", "function.tf"))
	check(t, err)
	p.write("export.tf", string(example))
	p.run(0, "apply -auto-approve")
	p.write("roles.yml", p.run(0, "output -raw roles_yml"))
	check(t, os.Remove(filepath.Join(p.workspace.Dir, "export.tf")))

	p.step(`roles_json = provider::esroles::decode_roles(file("${path.module}/roles.yml"))`, want)
}

func TestExportNamesTheRolesThatTheServerWouldSkip(t *testing.T) {
	p := newCluster(t).newProject()
	p.write("main.tf", `output "file" {
		value = provider::esroles::encode_roles({ superuser = "{}", lost = null, bare = jsonencode({ indices = [{}] }) })
	}`)
	p.run(1, "plan", `role "superuser": the name is reserved`, `role "lost": found null`, `role "bare": indices[0]`)
}

func TestImportWarnsOfAPatternThatExemptsNothing(t *testing.T) {
	p := newCluster(t).newProject()
	p.put("§team_a", `{}`)
	p.declare(`role "§team_a" {}`)
	p.write("import.tf", importBlock("§*,!§team_*"))
	p.run(0, "plan", `"!§team_*" exempts nothing`, "encode_roles")
}

func TestMoveWithAnImportBlockFollowsTheAdvice(t *testing.T) {
	p := newCluster(t).newProject()
	p.write("main.tf", set("old", movingRole))
	p.run(0, "apply -auto-approve")
	p.forgetRequests()
	p.write("import.tf", importBlock("§moving"))
	p.write("main.tf", set("old", "")+set("test", movingRole))
	p.applyFails("never_delete of the set that no longer declares them")
	p.write("main.tf", set("old", `never_delete = ["§moving"]`)+set("test", movingRole))
	p.apply()
	p.wantWrites()
	p.wantRoles("§moving")
}
