terraform {
  required_providers {
    esroles = { source = "terraform.local/local/esroles" }
  }
}

locals {
  readers = { for name, team in var.teams : "${var.prefix}${name}_reader" => jsonencode({
    metadata = { team = name }
    indices = [{
      names      = team.indices
      privileges = ["read", "view_index_metadata"]
      # A null key counts as absent.
      field_security = team.hidden_fields == null ? null : { grant = ["*"], except = team.hidden_fields }
    }]
    applications = team.kibana_space == null ? null : provider::esroles::kibana_applications([
      { base = ["read"], spaces = [team.kibana_space] }
    ])
  }) }

  writers = { for name, team in var.teams : "${var.prefix}${name}_writer" => jsonencode({
    metadata = { team = name }
    indices  = [{ names = team.indices, privileges = ["create_doc", "auto_configure"] }]
  }) if team.writer }

  mappings = { for name, team in var.teams : "${var.prefix}${name}" => jsonencode({
    metadata = { team = name }
    roles    = compact(["${var.prefix}${name}_reader", team.writer ? "${var.prefix}${name}_writer" : ""])
    rules = { all = [
      { field = { "realm.name" = team.sso.realm } },
      { field = { groups = team.sso.groups } },
    ] }
  }) if team.sso != null }
}

resource "esroles_role_set" "teams" {
  roles_json = merge(local.readers, local.writers)

  # The module owns its prefix: a role made by hand under it is deleted.
  prune         = ["${var.prefix}*"]
  max_deletions = var.max_deletions
}

# Until a team has sso, the module leaves mappings alone, and so works on Serverless too.
resource "esroles_role_mapping_set" "teams" {
  count = length(local.mappings) > 0 ? 1 : 0

  mappings_json = local.mappings
  prune         = ["${var.prefix}*"]
  max_deletions = var.max_deletions

  depends_on = [esroles_role_set.teams]
}
