package acceptance

import (
	"regexp"
	"strings"
	"testing"
)

var hintedCall = regexp.MustCompile(`Write (decode_roles\(.*\)), where TEXT`)

func TestHintsForWrappedRoleFilesWork(t *testing.T) {
	isLong(t)
	const roles = "ops: {cluster: [monitor]}"
	for name, text := range map[string]string{
		"Ansible":            "es_roles:\n  native:\n    " + roles,
		"Ansible, both maps": "es_roles:\n  native: {}\n  file:\n    " + roles,
		"Secret":             "kind: Secret\ndata:\n  roles.yml: b3BzOiB7Y2x1c3RlcjogW21vbml0b3JdfQo=",
		"ConfigMap":          "kind: ConfigMap\ndata:\n  my-roles.yml: |\n    " + roles,
		"first document":     "---\nkind: Secret\nstringData:\n  roles.yml: |\n    " + roles + "\n---\nkind: Service",
		"later document":     "# top\r\n---\r\nkind: Service\r\n--- # next\r\nkind: Secret\r\nstringData:\r\n  roles.yml: |\r\n    " + roles,
	} {
		t.Run(name, func(t *testing.T) {
			p := newCluster(t).newProject()
			p.write("wrapped.yml", text)
			call := func(expression string) {
				p.write("main.tf", `output "ops" { value = provider::esroles::`+strings.ReplaceAll(expression, "TEXT", `file("wrapped.yml")`)+`.ops }`)
			}
			call("decode_roles(TEXT)")
			call(hintedCall.FindStringSubmatch(unwrap(p.run(1, "plan", "where TEXT is")))[1])
			p.run(0, "plan", `+ "monitor"`)
		})
	}
}

func TestHintsForKibanasFormWork(t *testing.T) {
	p := newCluster(t).newProject()
	const entries = `[{ base = ["read"], spaces = ["a"] }]`
	const wholeForm = `jsonencode({ elasticsearch = { cluster = ["monitor"] } })`
	p.declare(`roles_json = { "§a" = jsonencode({ kibana = ` + entries + ` }), "§b" = ` + wholeForm + ` }`)
	p.run(1, "validate", "Write applications = provider::esroles::kibana_applications(...) in its place", "provider::esroles::decode_role(...)")
	p.declare(`roles_json = {
		"§a" = jsonencode({ applications = provider::esroles::kibana_applications(` + entries + `) })
		"§b" = provider::esroles::decode_role(` + wholeForm + `)
	}`)
	p.apply()
	p.wantField("§a", "applications", `[{"application":"kibana-.kibana","privileges":["space_read"],"resources":["space:a"]}]`)
	p.wantField("§b", "cluster", `["monitor"]`)
}

func TestHintForABareMustacheTagWorks(t *testing.T) {
	p := newCluster(t).needs(documentSecurity).newProject()
	const source = `{"terms":{"team":{{#toJson}}_user.metadata.teams{{/toJson}}}}`
	withSource := func(source string) {
		p.write("roles.yml", "§a: {indices: [{names: [a], privileges: [read], query: '{\"template\":{\"source\":"+source+"}}'}]}")
	}
	p.declare(`roles_json = provider::esroles::decode_roles(file("roles.yml"))`)
	withSource(source)
	p.run(1, "plan", `needs "source" to be a string`)
	withSource(`"` + strings.ReplaceAll(source, `"`, `\"`) + `"`)
	if output := p.run(0, "apply -auto-approve"); strings.Contains(output, "look unintended") {
		t.Error(output)
	}
}
