package acceptance

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/diag"
)

// thousand gives an argument with a thousand items. Their body may use i.
func thousand(argument, body string) string {
	return argument + ` = { for i in range(1000) : "§team_${i}_reader" => jsonencode(` + body + ") }\n"
}

var messageStart = regexp.MustCompile(`(?m)^(Error|Warning): .*$`)

// wantShort runs the CLI, and checks that all it prints under each heading fits on two screens.
func (p *project) wantShort(exitCode int, command string, phrases ...string) string {
	p.t.Helper()
	output := p.run(exitCode, command, phrases...)
	const twoScreens = 60
	rows := map[string]int{}
	messages := messageStart.Split(output, -1)[1:]
	for i, heading := range messageStart.FindAllString(output, -1) {
		if strings.Contains(heading, "development overrides") { // the plan itself follows this one
			continue
		}
		rows[heading] += diag.Rows(p.expand(messages[i]))
		if rows[heading] > twoScreens {
			p.t.Fatalf("%s takes %d rows:%s", heading, rows[heading], messages[i])
		}
	}
	return output
}

func TestMessagesAboutAThousandRolesFitOnTwoScreens(t *testing.T) {
	isLong(t)
	p := newSimulatedCluster(t, defaultProfile).newProject()
	reading := func(prefix string) string {
		return thousand("roles_json", `{ indices = [{ names = ["`+prefix+`-${i}"], privileges = ["read"] }] }`)
	}
	p.declare(thousand("roles_json", `{ (i == 999 ? "runas" : "clustr") = [] }`))
	p.wantShort(1, "plan", "Invalid role", `Did you mean "cluster"`, `"§team_999_reader"`, "more. They are about")
	p.declare(thousand("roles_json", `{ cluster = ["no_${i}"], run_as = ["a "] }`))
	p.wantShort(1, "plan", "The server would refuse this role", "Role settings that look unintended")
	p.write("main.tf", `data "esroles_access" "test" {
		access = jsonencode({ cluster = ["monitor"] })
		`+thousand("roles_json", `{ clustr = [] }`)+"}")
	p.wantShort(1, "plan", "Invalid roles_json")
	p.write("main.tf", "locals {\n"+thousand("bad", `{ clustr = [] }`)+"file = provider::esroles::encode_roles(local.bad)\n}")
	p.wantShort(1, "plan", "Invalid function argument")
	p.declare(reading("hr") + `forbid_access "hr" { access = jsonencode({ indices = [{ names = ["hr-*"], privileges = ["read"] }] }) }`)
	p.wantShort(1, "plan", "Roles have forbidden access")

	p.declare(reading("old") + `owner = "first"`)
	p.run(0, "apply -auto-approve")
	other := p.cluster.newProject()
	other.declare(reading("old") + `owner = "second"`)
	other.wantShort(1, "plan", "Role belongs to another owner")
	other.declare(reading("old") + `overwrite = ["*"]`)
	other.wantShort(0, "plan", "Taking over 1000 roles")

	p.declare("max_deletions = 5")
	p.wantShort(1, "plan", "Too many deletions", "raise max_deletions to 1000")
	p.write("main.tf", set("test", reading("old"))+set("twin", reading("old")+`overwrite = ["*"]`))
	p.wantShort(1, "plan", "Role declared by two sets")

	for i := range 1000 {
		p.putUser(fmt.Sprint("§user_", i), fmt.Sprintf(`"roles":["§team_%d_reader"]`, i))
		if i%2 == 0 {
			p.put(fmt.Sprintf("§team_%d_reader", i), fmt.Sprintf(`{"run_as":["boss_%d"]}`, i))
		}
	}
	other.declare(reading("new"))
	other.wantShort(1, "plan", "Role already exists")
	p.declare(reading("new") + gate)
	refusal := p.wantShort(1, "plan", "Roles may not be widened", "Changes made outside Terraform",
		"The same run takes away", whoGains)
	approval := regexp.MustCompile(`"REASON" = "\w+"`).FindString(refusal)
	p.declare(reading("new") + gate + "approve_once = { " + approval + " }")
	p.wantShort(0, "plan", "Approved once", "gains read on new-999")

	p.protect("nobody", onIndices(`"new-*"`, "read", ""), "only = {}")
	p.wantShort(1, "plan", breaksRule)
}

func TestMessagesAboutAThousandMappingsFitOnTwoScreens(t *testing.T) {
	isLong(t)
	p := newSimulatedCluster(t, defaultProfile).newProject()
	declare := func(group, rest string) {
		body := `{ roles = ["viewer"], rules = { field = { groups = ` + group + ` } } }`
		p.write("main.tf", mappingSet("test", thousand("mappings_json", body), rest))
	}
	declare(`{}`, "")
	p.wantShort(1, "plan", "Invalid mapping")
	declare(`i`, "")
	p.wantShort(1, "plan", "This mapping would not work")
	declare(`"team-${i} "`, gate)
	p.wantShort(1, "plan", "Mappings may not be widened", "Mapping settings that look unintended", whoGains)
}

func TestAThousandFailedWritesFitOnTwoScreens(t *testing.T) {
	isLong(t)
	p := newSimulatedCluster(t, defaultProfile).newProject()
	p.declare(thousand("roles_json", "{}"))
	names := make([]string, 500)
	for i := range names {
		names[i] = fmt.Sprintf("§team_%d_reader", i)
	}
	p.refuseWrites(names...)
	p.wantShort(1, "apply -auto-approve", "Cannot write 500 roles", "The set is only partly created")
}

func TestOneSetDoesNotHideTheWarningOfAnother(t *testing.T) {
	p := newCluster(t).newProject()
	var sets []string
	for _, name := range []string{"a", "b"} {
		p.put("§old_"+name, "{}")
		sets = append(sets, set(name, rolesJSON("§old_"+name, "{}", "§"+name, `{"cluster":["cluster:nothing"]}`)+
			"\n"+`never_delete = ["!`+name+`"]`))
	}
	p.write("main.tf", strings.Join(sets, ""))
	p.run(0, "plan", `Role "§a", cluster[0]`, `Role "§b", cluster[0]`, `"!a" exempts`, `"!b" exempts`,
		`already has "§old_a"`, `already has "§old_b"`)
}
