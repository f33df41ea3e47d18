package acceptance

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestGeneratedMappingsHaveAnEmptyPlan(t *testing.T) {
	p := newCluster(t).newMappingProject()
	for pair := range slices.Chunk(oddlySpelledMappings, 2) {
		name, body := pair[0], pair[1]
		if !strings.Contains(body, `"enabled"`) {
			body = `{"enabled":true,` + body[1:]
		}
		p.editMapping(name, body)
	}
	for _, name := range []string{`§a,b "c" \d`, "§${x} %{y}", "§/../é?#+ ", "§*"} {
		p.editMapping(name, giving("§${g}", "§r"))
	}
	p.editMapping("§decomposed", givingTo(`{"field":{"metadata.e\u0301":["§e\u0301",">\u0301"]}}`, `§e\u0301`))
	p.editMapping("§keyword", `{"enabled":true,"roles":"§r","rules":{"any":[]},"metadata":{"for":1}}`)

	p.configure()
	for name, id := range map[string]string{
		"patterns": `§a*,§$*,§/*,§t*,§lone`,
		"array":    `["§*","§repeats","§decomposed"]`,
		"json":     `json:§v*,§keyword`,
	} {
		p.write(name+".tf", fmt.Sprintf("import {\n to = esroles_role_mapping_set.%s\n id = %q\n}\n", name, id))
	}
	p.run(0, "plan -generate-config-out=generated.tf")
	p.run(0, applyNow, "3 to import, 0 to add, 0 to change, 0 to destroy")
	p.wantSettled()
	p.wantMappingWrites()
	p.run(0, "destroy -auto-approve")
	p.wantMappings()
}
