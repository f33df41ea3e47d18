package main

import (
	"errors"
	"fmt"
	"net/http"

	"terraform-provider-esroles/internal/testing/workspace"
)

// broadScenario times esroles_access where one team's holders are the answer, and where everybody is.
var broadScenario = scenario{
	source: workspace.Source,
	estate: func(c cluster, roles int) fixture { return logsEstate{c, roles} },
	steps: []step{
		{"one team's logs", func(int) string { return whoReads("logs-t0-1", 1, 1) }, "plan", "is_right = true"},
		{"all logs", func(roles int) string {
			return whoReads("logs-*", roles, logsEstate{roles: roles}.holders())
		}, "plan", "is_right = true"},
	},
}

// whoReads refers to the answer once, since Terraform decodes all of it again for each reference.
func whoReads(names string, roles, holders int) string {
	return workspace.Requirements + fmt.Sprintf(`
data "esroles_access" "logs" {
  access = jsonencode({ indices = [{ names = [%q], privileges = ["read"] }] })
}
output "is_right" { value = [[%d, %[3]d, %[3]d]] == [for found in [data.esroles_access.logs] : [
  length([for name in keys(found.roles) : name if startswith(name, "team_")]),
  length(found.role_mappings),
  length(found.api_keys),
]] }`, names, roles, holders)
}

// logsEstate has roles that each read one team's logs. Every second team has an index with two
// aliases. There is a mapping, and an administrator's API key for one team's logs, for every three roles.
type logsEstate struct {
	cluster
	roles int
}

func (e logsEstate) holders() int { return (e.roles + 2) / 3 }
func (e logsEstate) indices() int { return (e.roles + 1) / 2 }

func logsIndex(i int) string { return fmt.Sprintf("/logs-t%d-1", 2*i) }

func logsReader(team int) string {
	return fmt.Sprintf(`{"indices":[{"names":["logs-t%d-*"],"privileges":["read"]}]}`, team)
}

func (e logsEstate) build() error {
	// The simulator has no limit on shards, and no such setting. On a node, a refusal shows when the limit is reached.
	_, _ = e.send(http.MethodPut, "/_cluster/settings", `{"persistent":{"cluster.max_shards_per_node":100000}}`)
	return errors.Join(
		each(e.indices(), e.addIndex), each(e.roles, e.addRole), each(e.holders(), e.addMappingAndKey),
		e.refresh(rolesPath), e.refresh(mappingsPath),
	)
}

// addIndex leaves the shard unassigned, so that a small node can hold thousands.
func (e logsEstate) addIndex(i int) error {
	body := fmt.Sprintf(`{"aliases":{"current-t%[1]d":{},"search-t%[1]d":{}},`+
		`"settings":{"number_of_replicas":0,"routing.allocation.enable":"none"}}`, 2*i)
	_, err := e.send(http.MethodPut, logsIndex(i)+"?wait_for_active_shards=0", body)
	return err
}

func (e logsEstate) addRole(team int) error {
	_, err := e.send(http.MethodPut, rolesPath+"/"+teamName(team)+"?refresh=false", logsReader(team))
	return err
}

func (e logsEstate) addMappingAndKey(i int) error {
	name := teamName(3 * i)
	mapping := fmt.Sprintf(`{"enabled":true,"roles":[%[1]q],"rules":{"field":{"groups":%[1]q}}}`, name)
	_, mappingErr := e.send(http.MethodPut, mappingsPath+"/"+name+"?refresh=false", mapping)
	key := fmt.Sprintf(`{"name":%q,"role_descriptors":{"reader":%s}}`, name, logsReader(3*i))
	_, keyErr := e.send(http.MethodPost, keysPath+"?refresh=false", key)
	return errors.Join(mappingErr, keyErr)
}

func (e logsEstate) remove() error {
	_, keysErr := e.send(http.MethodDelete, keysPath, `{"name":"`+teamPrefix+`*"}`)
	_, mappingsErr := e.clear(mappingsPath)
	_, rolesErr := e.clear(rolesPath)
	return errors.Join(keysErr, mappingsErr, rolesErr, each(e.indices(), func(i int) error {
		_, err := e.send(http.MethodDelete, logsIndex(i), "")
		return err
	}))
}
