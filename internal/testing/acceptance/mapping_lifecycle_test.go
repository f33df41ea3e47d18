package acceptance

import (
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/simulator"
)

// The server takes each of these, and gives it back in another spelling.
var oddlySpelledMappings = []string{
	"§lone", `{"enabled":"true","roles":"§r","role_templates":[],"metadata":{},"rules":{"field":{"groups":["§g"]}}}`,
	"§repeats", `{"roles":["§s","§r","§s"],"rules":{"any":[{"field":{"groups":["§h","§g","§h"]}}]},"type":"x"}`,
	"§values", `{"enabled":false,"roles":[7,true],"rules":{"all":[{"field":{"metadata.a":[null]}},
		{"field":{"metadata.b":[1e3,2.0,true]}},{"except":{"field":{"dn":"*, OU=§,DC=x"}}}]},
		"metadata":{"z":1.10,"big":9007199254740993,"e":1e2,"a":{"_n":null,"é":[]},"html":"<&>"}}`,
	"§template", `{"role_templates":{"template":{"source":"§{{username}}","params":{"z":1.50,"a":1}}},
		"rules":{"field":{"groups":"/§[a-z]+/"}}}`,
	"§text", `{"role_templates":[{"format":"JSON","template":"{ \"source\": \"[\\\"§r\\\"]\" }"}],
		"rules":{"field":{"groups":"§t"}}}`,
}

func TestMappingsHaveNoFalseDiff(t *testing.T) {
	p := newCluster(t).newMappingProject()
	p.declare(mappingsJSON(oddlySpelledMappings...), `prune = ["§*"]`)
	p.run(0, applyNow, `"§lone" = "created"`, "gives §r to group §g")
	p.wantMappingWrites("PUT §lone", "PUT §repeats", "PUT §values", "PUT §template", "PUT §text")

	p.wantSettled()
	var asked []string
	for _, request := range p.Requests() {
		if strings.HasPrefix(request.Path, "/_security") {
			asked = append(asked, request.Method+" "+request.Path)
		}
	}
	equal(t, "requests of an empty plan", []string{"GET " + mappingsPath}, asked)
}

func TestMappingDriftShowsOnlyWhatChanged(t *testing.T) {
	p := newCluster(t).newMappingProject()
	p.declare(mappingsJSON("§edited", `{"roles":"§r","rules":{"field":{"groups":["§e"]}}}`), `prune = ["§*"]`)
	p.run(0, applyNow)

	p.editMapping("§edited", giving("§e", "§r", "§extra"))
	p.editMapping("§e\u0301", giving("§z", "§r"))
	p.run(0, applyNow, "Leaving out 1 mapping that Terraform cannot name",
		// The server spells the rest of §edited otherwise, which must not show.
		`"§edited" = jsonencode( ~ { ~ roles = [ - "§r", - "§extra", ] -> "§r" # (1 unchanged attribute hidden) } )`)
	p.run(0, "plan -detailed-exitcode")
	p.wantMappings("§edited: §r", "§e\u0301: §r")
}

func TestOperatorMappingsAreNeverTouched(t *testing.T) {
	needsSimulator(t)
	c := simulateWith(t, defaultProfile, simulator.Config{
		Profile: simulator.Profiles[defaultProfile], OperatorMappings: map[string][]string{"ops": {"superuser"}},
	})
	p := c.newMappingProject()
	p.editMapping("stray", giving("g", "r"))
	p.declare(`prune = ["*"]`)
	p.wantUnsaid(p.run(0, applyNow), "ops")
	p.wantMappingWrites("DELETE stray")

	p.write("import.tf", mappingSet("imported"))
	p.run(1, "import esroles_role_mapping_set.imported *", "No mapping to import")
	p.run(1, "import esroles_role_mapping_set.imported ops-read-only-operator-mapping", "Cannot import a missing mapping")
}

func TestMappingsOfAnotherOwner(t *testing.T) {
	isLong(t)
	c := newCluster(t)
	platform, teams := c.newMappingProject(), mappingProject{c.newProject()}
	c.editMapping("§by_hand", giving("§g", "§old"))
	teams.declare(`owner = "teams"`, mappingsJSON("§moving", giving("§g", "§r"), "§theirs", giving("§g", "§r")))
	teams.run(0, applyNow)

	wanted := `owner = "platform"` + "\n" + `prune = ["§*"]` + "\n" +
		mappingsJSON("§moving", giving("§g", "§r"), "§by_hand", giving("§g", "§r"))
	platform.declare(wanted)
	platform.run(1, applyNow, "Mapping belongs to another owner", `"teams"`, "Mapping already exists", "§old")
	platform.declare(wanted, `overwrite = ["§moving", "§by_hand"]`)
	platform.wantUnsaid(platform.run(0, applyNow, "`teams`"), "§theirs", "esroles_owner")
	c.wantMappings("§by_hand: §r (platform)", "§moving: §r (platform)", "§theirs: §r (teams)")

	teams.declare(`owner = "teams"`, `never_delete = ["§theirs"]`)
	teams.run(0, applyNow, `"§moving" = "noop" -> "released"`)
	c.wantMappings("§by_hand: §r (platform)", "§moving: §r (platform)", "§theirs: §r")
}

func TestMappingSetsThatClash(t *testing.T) {
	p := newCluster(t).newMappingProject()
	a, b := mappingsJSON("§a", giving("§g", "§r")), mappingsJSON("§b", giving("§g", "§r"))
	p.write("main.tf", mappingSet("a", a)+mappingSet("twin", a)+mappingSet("b", b)+mappingSet("pruner", `prune = ["§b*"]`)+
		set("of_the_same_name", `role "§b" {}`))
	output := p.project.run(1, applyNow, "Mapping declared by two sets", "Mapping declared by one set and pruned by another")
	equal(t, "errors", 2, strings.Count(output, "Error: "))
	p.wantMappingWrites()
}

func TestMappingSetIsReplacedWithoutAGap(t *testing.T) {
	isLong(t)
	p := newCluster(t).newMappingProject()
	body := giving("§g", "§r")
	declare := func(lifecycle string, names ...string) {
		var all []string
		for _, name := range names {
			all = append(all, name, body)
		}
		p.declare(lifecycle, gate, mappingsJSON(all...))
	}
	p.declare(mappingsJSON("§kept", body, "§1", body, "§2", body, "§3", body))
	p.run(0, applyNow)
	p.forgetRequests()

	declare("", "§kept", "§2", "§3")
	p.run(0, applyNow+" -replace="+mappingSetAddress)
	p.wantMappingWrites("DELETE §1")

	declare("", "§kept", "§3")
	p.run(0, "taint "+mappingSetAddress)
	p.run(0, applyNow)
	p.wantMappingWrites("DELETE §2")

	declare(createBeforeDestroy, "§kept")
	p.run(0, applyNow+" -replace="+mappingSetAddress)
	p.wantMappingWrites("DELETE §3")
	p.wantSettled()
}

func TestUnknownMappingsAreJudgedDuringApply(t *testing.T) {
	isLong(t)
	p := newCluster(t).newMappingProject()
	config := func(generation, role, provider string, lines ...string) {
		p.write("main.tf", provider+`
			resource "terraform_data" "late" { input = ["`+p.url+`", "`+role+`", "`+generation+`"] }
			locals { body = jsonencode({ roles = [terraform_data.late.output[1]], rules = { field = { groups = "§g" } } }) }
			`+mappingSet("test", lines...))
	}
	const (
		unknownBody     = `mappings_json = { "§a" = local.body }`
		unknownProvider = `provider "esroles" { endpoints = [terraform_data.late.output[0]] }`
	)
	config("1", "§r", "", `mappings_json = { (replace(terraform_data.late.output[1], "§r", "§a")) = local.body }`)
	p.run(0, applyNow, "names = (known after apply)")
	p.wantMappingWrites("PUT §a")

	config("2", "§s", "", unknownBody, gate)
	p.run(1, applyNow, "widened = {} -> (known after apply)", "Mappings may not be widened", "gives §s to group §g")
	config("3", "§s", unknownProvider, mappingsJSON("§a", giving("§g", "§r"), "§b", giving("§g", "§r")), gate)
	p.run(1, applyNow, "Mappings not refreshed", "Mappings may not be widened")
	p.wantMappingWrites()

	config("4", "§s", unknownProvider, unknownBody)
	p.run(0, applyNow, "Mappings not refreshed")
	p.wantMappings("§a: §s")
}
