package acceptance

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

func importBlock(id string) string {
	return fmt.Sprintf("import {\n to = %s\n id = %q\n}\n", address, id)
}

// awkwardRoles hold what a round trip through HCL could change.
var awkwardRoles = map[string]string{
	"§full":            fullBody,
	"§empty":           `{}`,
	`§a,b "c" \d`:      `{"cluster":["monitor","monitor"],"description":"two\nlines ${x} %{y} \"é\""}`,
	"§${template}":     `{}`,
	"§%{template}":     `{}`,
	"§json_text":       `{"description":"{\"b\": 1, \"a\": 2}"}`,
	"§number_text":     `{"description":"1.50"}`,
	"§numbers":         `{"metadata":{"big":9007199254740993,"one":1.0,"small":1e-7,"large":1e22,"minus":-1.5}}`,
	"§keys":            `{"metadata":{"z":null,"a b":[],"null":{},"${k}":[1,"a",null],"html":"<&>\u2028\u0001"}}`,
	"§keyword":         `{"metadata":{"for":1}}`,
	"§decomposed":      `{"metadata":{"e\u0301":1},"indices":[{"names":["e\u0301"],"privileges":["read"]}]}`,
	"§accent":          `{"metadata":{"a":">\u0301"}}`,
	"§accent_in_query": `{"indices":[{"names":["a"],"privileges":["read"],"query":"{\"term\":{\"a\":\"\\n\\u0301\"}}"}]}`,
	"§accent_in_text":  `{"description":">\u0301"}`,
	"§queries": `{"indices":[
		{"names":["a"],"privileges":["read"],"query":"{ \"range\": {\"f\": {\"lt\": 2, \"gt\": 1}} }","field_security":{"grant":[]}},
		{"names":["b"],"privileges":["read"],"query":{"template":{"source":"{\"term\":{\"o\":\"{{_user.username}}\"}}"}}}]}`,
	"§query_number": `{"indices":[{"names":["a"],"privileges":["read"],"query":"{\"term\":{\"version\":1.10}}"}]}`,
	"§no_clusters":  `{"remote_indices":[{"clusters":[],"names":["a"],"privileges":["read"]}]}`,
}

func TestGeneratedConfigurationHasAnEmptyPlan(t *testing.T) {
	isLong(t)
	for _, id := range []string{"§*", "json:§*"} {
		t.Run(id, func(t *testing.T) {
			p := newCluster(t).needs(documentSecurity, stackFeatures, featuresOf815).newProject()
			for name, body := range awkwardRoles {
				p.put(name, body)
			}
			p.write("main.tf", importBlock(id)+`provider "esroles" {}`)
			p.run(0, "plan -generate-config-out=generated.tf")
			generated, err := os.ReadFile(filepath.Join(p.workspace.Dir, "generated.tf"))
			check(t, err)
			t.Logf("generated:\n%s", generated)
			p.run(0, "apply -auto-approve", "1 to import, 0 to add, 0 to change, 0 to destroy")
			p.wantSettled()
			p.wantWrites()
			p.run(0, "destroy -auto-approve")
			p.wantRoles()
		})
	}
}

func TestImportIntoAWrittenConfiguration(t *testing.T) {
	p := newCluster(t).newProject()
	p.put("§same", `{"cluster":["monitor"]}`)
	p.put("§differs", `{"cluster":["all"]}`)
	p.put("§undeclared", `{}`)
	p.write("import.tf", importBlock("§*"))
	p.step(`roles_json = { for name in ["§same", "§differs"] : name => jsonencode({ cluster = ["monitor"] }) }`,
		verdicts{"§same": "noop", "§differs": "updated", "§undeclared": "deleted"}, "POST §differs", "DELETE §undeclared")
	p.destroy()
}

// The tests of package sets have the other refusals.
func TestImportOfAMissingRoleIsRefused(t *testing.T) {
	p := newCluster(t).newProject()
	p.put("§a", `{}`)
	p.declare(``)
	p.run(1, "import "+address+" §a,§missing", `no native role "§missing"`)
	p.run(1, "import "+address+" superuser", "built-in roles and those from files cannot be imported")
}
