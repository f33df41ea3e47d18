package acceptance

import (
	"fmt"
	"strconv"
	"testing"
)

func (p *project) wantOutput(name, want string) {
	p.t.Helper()
	equal(p.t, "output "+name, decodeJSON(p.t, want), decodeJSON(p.t, p.run(0, "output -json "+name)))
}

func TestDataSources(t *testing.T) {
	p := newCluster(t).newProject()
	p.put("§b", `{"cluster":["monitor"],"metadata":{"z":1,"a":2}}`)
	p.put("§a", `{}`)
	p.write("main.tf", `
		data "esroles_roles" "ours" { patterns = ["§?", "superuser"] }
		data "esroles_roles" "none" { patterns = [] }
		data "esroles_roles" "reserved" {
		  patterns         = ["superuse?"]
		  include_reserved = true
		}
		data "esroles_builtin_privileges" "all" {}
		output "all" {
		  value = {
		    names      = data.esroles_roles.ours.names
		    body       = data.esroles_roles.ours.roles_json["§b"]
		    none       = [data.esroles_roles.none.names, data.esroles_roles.none.roles_json]
		    reserved   = data.esroles_roles.reserved.names
		    privileges = [contains(data.esroles_builtin_privileges.all.cluster, "monitor"), contains(data.esroles_builtin_privileges.all.index, "read")]
		    has_remote = contains(data.esroles_builtin_privileges.all.remote_cluster, "monitor_enrich")
		  }
		}`)
	p.run(0, "apply -auto-approve")
	reserved := `["superuser"]`
	if !p.has(stackFeatures) {
		reserved = `[]`
	}
	p.wantOutput("all", fmt.Sprintf(`{"names":["§a","§b"], "body":"{\"cluster\":[\"monitor\"],\"metadata\":{\"a\":2,\"z\":1}}",
		"none":[[],{}], "reserved":%s, "privileges":[true,true], "has_remote":%t}`, reserved, p.has(stackFeatures) && p.has(featuresOf815)))
}

func TestRolesAreCompletePastTheSearchWindow(t *testing.T) {
	isLong(t)
	p := newWholeCluster(t).needs(bulkAPI).newProject()
	// Names that the bulk API stores and reads then drop make pages come back short.
	names := []string{"0é", "5é"}
	t.Cleanup(func() { p.request("DELETE", rolesPath, `{"names":["0é","5é"]}`) })
	for i := range 10_050 {
		names = append(names, strconv.Itoa(i))
	}
	p.putEmptyRoles(names)
	p.write("main.tf", `data "esroles_roles" "all" {}`+"\n"+`output "count" { value = length(data.esroles_roles.all.roles_json) }`)
	p.run(0, "plan", "count = 10050")
	p.wantNoRefusedSearch()
}

func TestRolesMirrorToAnotherSet(t *testing.T) {
	p := newCluster(t).needs(documentSecurity, stackFeatures, featuresOf815).newProject()
	for name, body := range awkwardRoles {
		p.put("§source_"+name[len("§"):], body)
	}
	p.write("main.tf", `data "esroles_roles" "source" { patterns = ["§source_*"] }
		data "esroles_roles" "mirror" {
		  patterns   = ["§mirror_*"]
		  depends_on = [esroles_role_set.test]
		}
		output "mirrored" { value = [length(data.esroles_roles.mirror.names), values(data.esroles_roles.mirror.roles_json) == values(data.esroles_roles.source.roles_json)] }`+"\n"+
		set("test", `roles_json = { for name, body in data.esroles_roles.source.roles_json : replace(name, "source_", "mirror_") => body }`))
	p.run(0, "apply -auto-approve")
	p.run(0, "plan -detailed-exitcode") // with any data source, Terraform's -refresh-only always gives 2
	p.wantOutput("mirrored", fmt.Sprintf("[%d, true]", len(awkwardRoles)))
}
