package main

import (
	"fmt"
	"strings"

	"terraform-provider-esroles/internal/testing/workspace"
)

// scenario is a series of timed commands in one workspace.
type scenario struct {
	source     string
	seeded     bool // the server has the roles from the start
	ofMappings bool // it writes role mappings, and not roles
	steps      []step
	// estate, if it is set, gives the server the roles and their holders, for all runs.
	estate func(c cluster, roles int) fixture
	// peer is the same with Elastic's provider. Where there is one, the floor can play the scenario too.
	peer *scenario
}

type fixture interface {
	build() error
	remove() error
}

func (s scenario) against(peer *scenario) scenario {
	s.peer = peer
	return s
}

func (s scenario) hasEstate() bool { return s.estate != nil }

func (s scenario) path() string {
	if s.ofMappings {
		return mappingsPath
	}
	return rolesPath
}

type step struct {
	name    string
	config  func(roles int) string
	command string
	prints  string // with exit code 0, proof that the command did what the step is named for
}

var forms = map[string]scenario{
	"json":       lifecycle(workspace.Source, jsonConfig).against(&peerRoles),
	"gated":      lifecycle(workspace.Source, gatedConfig).against(&peerRoles),
	"blocks":     lifecycle(workspace.Source, blocksConfig).against(&peerRoles),
	"mappings":   mappingsScenario,
	"rules":      rulesScenario,
	"access":     accessScenario,
	"users":      accessScenario,
	"broad":      broadScenario,
	"people":     peopleScenario,
	"revocation": revocationScenario,
	"reads": {source: workspace.Source, seeded: true, steps: []step{
		{"data source", fixed(countByDataSource), "plan", ""},
		{"decode_roles", fixed(countByFunction), "plan", ""},
		{"import", fixed(emptySet), "import esroles_role_set.all json:*", "Import successful"},
	}},
}

const (
	countByDataSource = `data "esroles_roles" "all" {}
output "n" { value = length(data.esroles_roles.all.names) }`
	countByFunction = `output "n" { value = length(provider::esroles::decode_roles(file("roles.json"))) }`
	emptySet        = `resource "esroles_role_set" "all" {}`
)

var peerRoles = lifecycle(peerSource, peerConfig)

func fixed(config string) func(int) string {
	return func(int) string { return workspace.Requirements + config }
}

// lifecycle edits roles by changing the local values that the privilege of their first entry comes from.
func lifecycle(source string, config func(roles int) string) scenario {
	with := func(ofFirst, ofOthers string) func(int) string {
		return func(roles int) string { return locals(ofFirst, ofOthers) + config(roles) }
	}
	return scenario{source: source, steps: []step{
		{"first apply", with("read", "read"), "apply -auto-approve", "added, 0 changed"},
		{"empty plan", with("read", "read"), "plan -detailed-exitcode", ""},
		{"one edit", with("write", "read"), "apply -auto-approve", "0 added, 1 changed"},
		{"every role edited", with("monitor", "monitor"), "apply -auto-approve", " changed, 0 destroyed"},
	}}
}

func locals(ofFirst, ofOthers string) string {
	const names = `jsondecode(file("names.json"))`
	return fmt.Sprintf("locals {\n first = %q\n others = %q\n names = %s\n}\n", ofFirst, ofOthers, names)
}

const teamPrefix = "team_"

// teamName is the name of a role, or of a mapping.
func teamName(i int) string { return fmt.Sprintf("%s%05d", teamPrefix, i) }

// Every form below declares this same role.
func roleBody(name string) string {
	return strings.ReplaceAll(`{"metadata":{"team":"NAME"},"indices":[{"names":["NAME-logs-*"],"privileges":["read"]},
{"names":["shared-*"],"privileges":["read"],"query":{"term":{"team":"NAME"}},
"field_security":{"grant":["title","body"]}}],
"applications":[{"application":"kibana-.kibana","privileges":["feature_discover.read"],
"resources":["space:NAME"]}]}`, "NAME", name)
}

func jsonConfig(int) string {
	return workspace.Requirements + `
resource "esroles_role_set" "all" {
  roles_json = { for name, _ in local.names : name => jsonencode({
    metadata = { team = name }
    indices = [
      { names = ["${name}-logs-*"], privileges = [name == "team_00000" ? local.first : local.others] },
      { names = ["shared-*"], privileges = ["read"], query = { term = { team = name } },
        field_security = { grant = ["title", "body"] } },
    ]
    applications = [
      { application = "kibana-.kibana", privileges = ["feature_discover.read"], resources = ["space:${name}"] },
    ]
  }) }
}`
}

// gatedConfig has every role under the gate, with a standing approval that covers each step.
func gatedConfig(roles int) string {
	return strings.TrimSuffix(jsonConfig(roles), "}") + `
  owner           = "platform"
  forbid_widening = ["*"]
  allow_widening = { "team_*" = jsonencode({
    indices = [
      { names = ["team_*-logs-*"], privileges = ["read", "write", "monitor"] },
      { names = ["shared-*"], privileges = ["read"] },
    ]
    applications = [{ application = "kibana-.kibana", privileges = ["feature_discover.read"], resources = ["space:*"] }]
  }) }
}`
}

// roleBlocks is the body of a role block, and of the peer's resource.
func roleBlocks(name, privilege string) string {
	return strings.NewReplacer("NAME", name, "PRIVILEGE", privilege).Replace(`
  metadata = jsonencode({ team = "NAME" })
  indices {
    names      = ["NAME-logs-*"]
    privileges = [PRIVILEGE]
  }
  indices {
    names      = ["shared-*"]
    privileges = ["read"]
    query      = jsonencode({ term = { team = "NAME" } })
    field_security { grant = ["title", "body"] }
  }
  applications {
    application = "kibana-.kibana"
    privileges  = ["feature_discover.read"]
    resources   = ["space:NAME"]
  }
`)
}

func blocksConfig(roles int) string {
	var config strings.Builder
	privilege := "local.first"
	for i := range roles {
		fmt.Fprintf(&config, "role %q {%s}\n", teamName(i), roleBlocks(teamName(i), privilege))
		privilege = "local.others"
	}
	return workspace.Requirements + "resource \"esroles_role_set\" \"all\" {\n" + config.String() + "}"
}

const peerSource = "elastic/elasticstack"

const peerRequirements = `
terraform {
  required_providers {
    elasticstack = { source = "` + peerSource + `" }
  }
}
provider "elasticstack" {
  elasticsearch {}
}`

func peerConfig(int) string {
	return peerRequirements + `
resource "elasticstack_elasticsearch_security_role" "all" {
  for_each = local.names
  name     = each.key` + roleBlocks("${each.key}", `each.key == "team_00000" ? local.first : local.others`) + "}"
}
