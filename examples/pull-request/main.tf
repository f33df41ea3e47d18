terraform {
  required_providers {
    esroles = { source = "terraform.local/local/esroles" }
  }
  # Add the backend that holds your state.
}

# The endpoint and the credentials come from ELASTICSEARCH_* variables.
provider "esroles" {
  # These rules bind every set. No approval lifts them.
  protect = {
    "only HR sees salaries" = {
      access = jsonencode({
        indices = [{ names = ["payroll-*"], privileges = ["read"], field_security = { grant = ["salary"] } }]
      })
      only = { groups = ["hr"] }
    }
    "on-call can read payments" = {
      access = jsonencode({ indices = [{ names = ["payments-*"], privileges = ["read"] }] })
      always = { groups = ["payments-oncall"] }
    }
  }
}

# Each team has sets of its own, so that it cannot use another team's approvals.
resource "esroles_role_set" "team" {
  for_each = local.teams
  owner    = each.key

  # Teams edit data, which cannot reach the arguments below.
  roles_json = provider::esroles::decode_roles(file("${path.module}/teams/${each.key}/roles.yml"))

  forbid_widening = ["*"]
  allow_widening  = { "team_${each.key}_*" = jsonencode(each.value.access) }
  approve_once    = local.approve_once[each.key]
}

# It does not depend on the roles' set, so that a refusal there cannot hide this one's review.
resource "esroles_role_mapping_set" "team" {
  for_each = local.teams
  owner    = each.key

  mappings_json = provider::esroles::decode_mappings(file("${path.module}/teams/${each.key}/mappings.yml"))

  forbid_widening = ["*"]
  allow_widening = {
    "team_${each.key}_*" = jsonencode({
      roles = ["team_${each.key}_*"]
      rules = { all = [{ field = { "realm.name" = "sso" } }, { field = { groups = each.value.groups } }] }
    })
  }
  approve_once = local.approve_once[each.key]
}
