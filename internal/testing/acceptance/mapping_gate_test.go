package acceptance

import (
	"strings"
	"testing"
)

func TestMappingGate(t *testing.T) {
	isLong(t)
	p := newCluster(t).newMappingProject()
	narrow := mappingsJSON("§hr", giving("§finance", "§hr_reader"))
	wide := mappingsJSON("§hr", giving("§finance", "§hr_reader", "§hr_payroll"))
	const gain = "gives §hr_payroll to group §finance"
	p.declare(narrow)
	p.run(0, applyNow)

	p.declare(wide, gate)
	approval := approveOnce(p.approvalIn(p.run(1, applyNow, "Mappings may not be widened", "§hr: "+gain), "INC-1"))
	p.wantMemberToHold("§finance", "§hr_reader")

	p.declare(wide, gate, approval)
	p.run(0, applyNow, "Approved once, for: - `\"INC-1\"`", "- `§hr`: gives `§hr_payroll` to group `§finance`")
	p.wantAttribute("widened", `{"§hr":["`+gain+`"]}`)
	p.wantMemberToHold("§finance", "§hr_payroll", "§hr_reader")

	p.declare(narrow, gate, approval)
	p.run(0, applyNow)
	p.wantAttribute("narrowed", `{"§hr":["takes §hr_payroll from group §finance"]}`)
	p.wantMemberToHold("§finance", "§hr_reader")

	// The code is spent, and an edit made outside Terraform is no way round it.
	p.editMapping("§hr", giving("§finance", "§hr_reader", "§hr_payroll"))
	p.declare(wide, gate, approval)
	if again := approveOnce(p.approvalIn(p.run(1, applyNow, gain, "outside Terraform"), "INC-1")); again == approval {
		t.Errorf("the spent code was offered again: %s", again)
	}
}

func TestWarningsAboutMappings(t *testing.T) {
	p := newCluster(t).needs(documentSecurity).newMappingProject()
	p.put("§filtered", `{"indices":[{"names":["pay"],"privileges":["read"],"query":{"term":{"team":"a"}}}]}`)
	p.put("§masked", `{"indices":[{"names":["pay"],"privileges":["read"],"field_security":{"grant":["name"]}}]}`)
	p.declare(mappingsJSON(
		"§hr", giving("§hr", "§filtered", "§masked", "§planned"),
		"§all", givingTo(`{"all":[]}`, "§masked"),
		"§none", givingTo(`{"any":[]}`, "§masked"),
		"§typo", givingTo(`{"field":{"group":"§g"}}`, "§masked"),
		"§free", `{"role_templates":[{"format":"json","template":{"source":"{{#tojson}}groups{{/tojson}}"}}],
			"rules":{"field":{"groups":"§g"}}}`,
	))
	output := p.run(0, "plan", "role §planned, which does not exist yet",
		"group §hr (mappings §all and §hr): read on pay, unfiltered: §filtered lifts the field list of §masked",
		"group §g, if a template gives them superuser,",
		`"§all", rules: it matches everybody`, `"§none", rules: it matches nobody`,
		`"§typo", rules.field: nobody has the field "group"`, "whoever can name a group can choose any role",
		"`§all` is new: it gives `§masked` to everybody")
	equal(t, "warnings of the roles given", 1, strings.Count(output, "Warning: "+whoGains))
}

func TestWarningBeforeTerraformLosesItsOwnRoles(t *testing.T) {
	p := newCluster(t).needsOwnServer().newMappingProject()
	if p.sim != nil {
		t.Skip("needs the JWT realm of a real node")
	}
	p.editMapping("§ci", giving("§ci", "superuser"))
	p.editMapping("§other", givingTo(`{"field":{"username":"§ann"}}`, "superuser"))
	p.export("ELASTICSEARCH_USERNAME=", "ELASTICSEARCH_PASSWORD=")
	p.configure(`bearer_token = "` + p.tokenOfMember("§ci") + `"`)
	p.declare(`prune = ["§*"]`)
	p.run(0, "plan", "This run may take roles from the account that it signs in with",
		`User "§ci_member"`, `may lose roles through "§ci". `)
}

func TestBadMappingsAreRefusedAtPlan(t *testing.T) {
	p := newCluster(t).newMappingProject()
	p.declare(strings.TrimSuffix(mappingsJSON(
		"§cut", `{"roles":`,
		"§typo", `{"role":["§r"],"rules":{"all":[]}}`,
		"§no_rules", `{"roles":["§r"]}`,
		"§no_roles", `{"roles":[],"rules":{"field":{"groups":"§g"}}}`,
		"§except", givingTo(`{"any":[{"except":{"field":{"groups":"§g"}}}]}`, "§r"),
		"§fraction", givingTo(`{"field":{"metadata.level":1.5}}`, "§r"),
		"§regex", giving("/[a/", "§r"),
		"§marked", `{"roles":["§r"],"rules":{"field":{"groups":"§g"}},"metadata":{"esroles_owner":"x"}}`,
		"§locks_out", `{"role_templates":[{"format":"json","template":{"source":"{{username}}"}}],
			"rules":{"field":{"groups":"§g"}}}`,
		"§x-read-only-operator-mapping", giving("§g", "§r"),
	), "}")+`"§null" = null }`, `max_deletions = -1`)
	output := p.run(1, "plan", "-1 is not a number of mappings",
		`Mapping "§cut": not valid JSON`,
		`Mapping "§typo": unknown key "role". Did you mean "roles"?`,
		`Mapping "§no_rules", rules: missing. Say who gets the roles`,
		`Mapping "§no_roles", roles: missing or empty. List a role`,
		`Mapping "§except", rules.any[0].except: it is allowed only directly in an "all". Write`,
		`Mapping "§fraction", rules.field.metadata.level: 1.5 is not a 64-bit integer`,
		`Mapping "§regex", rules.field.groups: "/[a/" starts with a slash`,
		`Mapping "§marked", metadata: the key "esroles_owner" is the provider's own. Remove it`,
		`Mapping "§locks_out", role_templates[0].template: nobody whom the rules match could sign in`,
		`is reserved for the operator's mappings. Choose another.`,
		`Mapping "§null": it is null. Give its body`)
	equal(t, "errors", 11, strings.Count(output, "Error: Invalid mapping"))
}
