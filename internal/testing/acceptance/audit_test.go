package acceptance

import (
	"strings"
	"testing"
)

func forbidAccess(label, privilege, rest string) string {
	return `forbid_access "` + label + `" {
		access = jsonencode({ indices = [{ names = ["logs-secret"], privileges = [` + privilege + `] }] })
		` + rest + "\n}\n"
}

func TestForbidAccess(t *testing.T) {
	p := newCluster(t).newProject()
	roles := onLogs("§block", `"read"`) + onLogs("§ops", `"read"`) + `roles_json = { "§json" = jsonencode({ cluster = ["all"] }) }` + "\n"
	p.declare(roles + forbidAccess("only ops reads", `"read"`, `except = ["§op*"]`) + forbidAccess("nobody writes", `"write"`, `except = ["§json"]`))
	output := p.applyFails(`forbid_access "only ops reads"`, "§block: read on logs-* §json: can grant itself anything")
	equal(t, "errors", 1, strings.Count(output, "Error: "))
	p.wantWrites()

	p.declare(roles + forbidAccess("nobody writes", `"write"`, `except = ["§json"]`))
	p.apply()
}

func TestForbidAccessWithUnknownValuesStopsBeforeAnyWrite(t *testing.T) {
	const later = "terraform_data.later.output"
	for name, body := range map[string]string{
		"role":   onLogs("§a", later) + forbidAccess("rule", `"read"`, ""),
		"access": onLogs("§a", `"read"`) + forbidAccess("rule", later, ""),
		"except": onLogs("§a", `"read"`) + forbidAccess("rule", `"read"`, "except = ["+later+"]"),
	} {
		t.Run(name, func(t *testing.T) {
			p := newCluster(t).newProject()
			p.write("main.tf", `resource "terraform_data" "later" { input = "read" }`+"\n"+set("test", body+`role "§b" {}`))
			p.run(0, "plan -out=saved")
			p.run(1, "apply saved", "§a: read on logs-*")
			p.wantWrites()
		})
	}
}

func TestRuleThatTurnsOutAsItWasChangesNothing(t *testing.T) {
	p := newCluster(t).newProject()
	for _, generation := range []string{"1", "2"} {
		p.write("main.tf", `resource "terraform_data" "later" { input = ["write", `+generation+`] }`+"\n"+
			set("test", onLogs("§a", `"read"`)+forbidAccess("rule", "terraform_data.later.output[0]", "")))
		p.apply()
	}
}

func TestBadQuestionsNameTheirPlace(t *testing.T) {
	p := newCluster(t).newProject()
	const query = `jsonencode({ indices = [{ names = ["a"], privileges = ["read"], query = { match_all = {} } }] })`
	p.write("main.tf", set("test", `forbid_access "rule" { access = `+query+` }`)+`
		output "a" { value = provider::esroles::who_can({ ops = jsonencode({ cluster = "all" }) }, jsonencode({ cluster = ["all"] })) }
		output "b" { value = provider::esroles::who_can({}, "{}") }
		output "c" { value = provider::esroles::merge_roles(["{}", null]) }`)
	p.run(1, "validate", `forbid_access "rule", access: indices[0].query: a question cannot pick documents`,
		`"roles_json" parameter: role "ops": cluster: found a string`, `"access_json" parameter: it describes no access`,
		`"bodies" parameter: the role at index 1: found null`)
}

func TestRolesPassOnceTheyFollowTheRemedies(t *testing.T) {
	declaration := func(except, writing string) string {
		return `roles_json = {
			"§reader" = jsonencode({ indices = [{
				names = ["hr"], privileges = ["read"], field_security = { grant = ["*"], except = [` + except + `] }
			}] })
			"§writer" = jsonencode({ indices = [{ names = ["hr"], privileges = ["` + writing + `"] }] })
		}
		forbid_access "rule" {
			access = jsonencode({ indices = [{ names = ["hr"], privileges = ["read"], field_security = { grant = ["ssn"] } }] })
		}`
	}
	p := newCluster(t).needs(documentSecurity).newProject()
	p.declare(declaration(`"ssn"`, "write"))
	p.applyFails("add ssn.* to the role's except", "§writer: write on hr reads whole documents through _update: use create_doc")
	p.wantWrites()

	p.declare(declaration(`"ssn", "ssn.*"`, "create_doc"))
	p.apply()
}
