package acceptance

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// teamApproval lets the mappings §team_* give the roles §team_* to the groups §team-*.
const (
	teamApprovalBody = `jsonencode({ roles = ["§team_*"], rules = { field = { groups = "§team-*" } } })`
	teamApproval     = `allow_widening = { "§team_*" = ` + teamApprovalBody + ` }`
	mappingsRefused  = "Mappings may not be widened"
)

func givingByTemplate(group, source string) string {
	return `{"role_templates":[{"template":{"source":"` + source + `"}}],"rules":` + inGroup(group) + `}`
}

func TestStandingApprovalOfMappingsCoversOnlyItsRolesAndRules(t *testing.T) {
	p := newCluster(t).newMappingProject()
	within := []string{
		"§team_plain", giving("§team-a", "§team_reader"),
		"§team_fewer", givingTo(`{"all":[`+inGroup("§team-b*")+`,{"field":{"realm.name":"sso"}}]}`, "§team_reader"),
		"§team_template", givingByTemplate("§team-c", "§team_{{username}}"),
	}
	p.declare(mappingsJSON(within...), gate, teamApproval)
	p.apply()
	p.wantMemberToHold("§team-a", "§team_reader")

	outside := []string{
		"§team_role", giving("§team-a", "§team_reader", "§payroll"),
		"§team_group", giving("§sales", "§team_reader"),
		"§team_either", givingTo(`{"any":[`+inGroup("§team-a")+`,{"field":{"username":"§eve"}}]}`, "§team_reader"),
		"§team_any_role", givingByTemplate("§team-c", "§{{username}}"),
		"§other_name", giving("§team-a", "§team_writer"),
	}
	p.declare(mappingsJSON(slices.Concat(within, outside)...), gate, teamApproval)
	p.forgetRequests()
	refusal := p.run(1, applyNow, "forbid_widening stops 5 mappings", "§team_role: gives §payroll to group §team-a",
		"§team_group: gives §team_reader to group §sales", "§team_either: gives §team_reader to user §eve",
		"§team_any_role: gives", "§other_name: gives §team_writer")
	p.wantUnsaid(refusal, "§team_role: gives §team_reader")
	p.wantMappingWrites()
}

func TestStandingApprovalOfMappingsDoesNotUndoARevocation(t *testing.T) {
	p := newCluster(t).newMappingProject()
	mappings := mappingsJSON(
		"§team_role", giving("§team-a", "§team_reader", "§team_writer"),
		"§team_people", giving("§team-*", "§team_reader"),
		"§team_gone", giving("§team-b", "§team_admin"))
	p.declare(mappings, gate, teamApproval)
	p.run(0, applyNow)

	p.editMapping("§team_role", giving("§team-a", "§team_reader"))
	p.editMapping("§team_people", giving("§team-a", "§team_reader"))
	p.deleteMapping("§team_gone")
	p.run(1, "plan", "forbid_widening stops 3 mappings", "A standing approval does not give back")
	p.declare(mappings, gate, teamApproval, `allow_restoring = ["§team_role", "§team_gone"]`)
	p.run(1, "plan", "forbid_widening stops 1 mapping", "§team_people: gives §team_reader")

	// Restoring covers what the set last applied, and no more.
	const restoring = `allow_restoring = ["§*"]`
	p.declare(strings.Replace(mappings, "§team-b", "§team-c", 1), gate, restoring)
	p.run(1, "plan", "forbid_widening stops 1 mapping", "§team_gone: gives §team_admin to group §team-c")
	p.declare(mappings, gate, restoring)
	p.apply()
	p.wantMappings("§team_role: §team_reader §team_writer", "§team_people: §team_reader", "§team_gone: §team_admin")
}

func TestUnknownMappingsAndApprovalsAreJudgedBeforeAnyWrite(t *testing.T) {
	const later = "terraform_data.later.output"
	for name, declare := range map[string]func(group string) (value string, lines []string){
		"mapping": func(group string) (string, []string) {
			return fmt.Sprintf("%q", giving(group, "§team_r")),
				[]string{`mappings_json = { "§team_a" = ` + later + ` }`, teamApproval}
		},
		"approval": func(group string) (string, []string) {
			return teamApprovalBody, []string{
				mappingsJSON("§team_a", giving(group, "§team_r")), `allow_widening = { "§team_*" = ` + later + ` }`,
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := newCluster(t).newMappingProject()
			planFor := func(group string) {
				value, lines := declare(group)
				p.write("later.tf", "resource \"terraform_data\" \"later\" {\n"+
					"input = "+value+"\ntriggers_replace = \""+group+"\"\n}")
				p.declare(append(lines, gate)...)
				p.run(0, "plan -out=saved")
			}
			planFor("§sales")
			p.run(1, "apply saved", mappingsRefused, "gives §team_r to group §sales")
			p.wantMappingWrites()

			planFor("§team-a")
			p.applySaved()
			p.wantMappings("§team_a: §team_r")
		})
	}
}

func TestMalformedApprovalOfMappingsIsNamed(t *testing.T) {
	p := newCluster(t).newMappingProject()
	const rules = `"rules":{"field":{"groups":"g"}}`
	var entries, phrases []string
	for key, c := range map[string]struct{ body, want string }{
		"cut":       {`{"roles":`, "not valid JSON"},
		"of_a_role": {`{"cluster":["all"]}`, `an approval has only roles and rules, not "cluster". Write one`},
		"no_roles":  {`{` + rules + `}`, "roles: missing, or has an empty name. List patterns"},
		"blank":     {`{"roles":[""],` + rules + `}`, "roles: missing, or has an empty name. List patterns"},
		"no_rules":  {`{"roles":["r"]}`, "rules: missing. Say who gets the roles"},
		"regex":     {`{"roles":["r"],"rules":{"field":{"groups":"/[a/"}}}`, `rules.field.groups: "/[a/" starts`},
	} {
		entries = append(entries, fmt.Sprintf("%s = %q", key, c.body))
		phrases = append(phrases, fmt.Sprintf("allow_widening[%q]: %s", key, c.want))
	}
	p.declare(gate, mappingsJSON("§a", giving("§g", "§r")), "allow_widening = {\n"+strings.Join(entries, "\n")+"\n}")
	output := p.project.run(1, "validate", phrases...)
	equal(t, "errors", len(entries), strings.Count(output, "Error: Invalid approval"))
}

func TestReviewNamesChangesToTheApprovalsOfMappings(t *testing.T) {
	p := newCluster(t).newMappingProject()
	mappings := mappingsJSON("§team_a", giving("§team-a", "§team_reader"))
	p.declare(mappings, gate, teamApproval)
	p.run(0, applyNow)

	p.declare(mappings, gate, strings.Replace(teamApproval, "§team-*", "§*", 1), `allow_restoring = ["§team_a"]`)
	output := p.run(0, "plan", "Guards loosened:", "allow_restoring now covers `§team_a`",
		"allow_widening for `§team_*` now covers `§team_*` to group `§*`")
	p.wantUnsaid(output, "Guards tightened", whoGains)

	p.declare(mappings, gate)
	p.run(0, "plan", "Guards tightened:", "allow_widening for `§team_*` no longer covers `§team_*` to group `§team-*`")
}
