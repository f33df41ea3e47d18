terraform {
  required_providers {
    esroles = { source = "terraform.local/local/esroles" }
  }
  # Add the backend that holds your state.
}

# The endpoint and the credentials come from ELASTICSEARCH_* variables.
provider "esroles" {}

resource "esroles_role_set" "teams" {
  # Teams edit data, which cannot reach the arguments below.
  roles_json = provider::esroles::decode_roles(file("${path.module}/roles.yml"))

  forbid_widening = ["*"]
  allow_widening  = local.allow_widening
  approve_once    = local.approve_once
}

# It does not depend on the roles' set, so that a refusal there cannot hide this one's review.
resource "esroles_role_mapping_set" "sso" {
  mappings_json = { for name, body in yamldecode(file("${path.module}/mappings.yml")) : name => jsonencode(body) }

  forbid_widening = ["*"]
  approve_once    = local.approve_mappings_once
}
