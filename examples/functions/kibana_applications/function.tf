locals {
  analyst_applications = provider::esroles::kibana_applications([
    { base = ["read"], spaces = ["sales"] },
    { feature = { dashboard = ["all"], discover = ["read"] }, spaces = ["sandbox"] },
  ])
}

resource "esroles_role_set" "kibana_users" {
  # In a role block:
  role "analyst" {
    dynamic "applications" {
      for_each = local.analyst_applications

      content {
        application = applications.value.application
        privileges  = applications.value.privileges
        resources   = applications.value.resources
      }
    }
  }

  # Or in JSON:
  roles_json = {
    auditor = jsonencode({
      applications = provider::esroles::kibana_applications([{ base = ["read"], spaces = ["*"] }])
    })
  }
}
