package main

import "terraform-provider-esroles/internal/testing/workspace"

var (
	mappingsScenario = mappingLifecycle(workspace.Source, mappingsConfig).against(&peerMappings)
	peerMappings     = mappingLifecycle(peerSource, peerMappingsConfig)
)

func mappingLifecycle(source, config string) scenario {
	with := func(int) string { return locals("", "") + config }
	return scenario{source: source, ofMappings: true, steps: []step{
		{"first apply", with, "apply -auto-approve", "added, 0 changed"},
		{"empty plan", with, "plan -detailed-exitcode", ""},
	}}
}

// Both forms declare the same mapping.
const mappingsConfig = workspace.Requirements + `
resource "esroles_role_mapping_set" "all" {
  mappings_json = { for name, _ in local.names : name => jsonencode({
    roles    = [name, "viewer"]
    metadata = { team = name }
    rules    = { all = [{ field = { "realm.name" = "sso" } }, { field = { groups = [name, "${name}_leads"] } }] }
  }) }
}`

const peerMappingsConfig = peerRequirements + `
resource "elasticstack_elasticsearch_security_role_mapping" "all" {
  for_each = local.names
  name     = each.key
  roles    = [each.key, "viewer"]
  metadata = jsonencode({ team = each.key })
  rules = jsonencode({
    all = [{ field = { "realm.name" = "sso" } }, { field = { groups = [each.key, "${each.key}_leads"] } }]
  })
}`
