# Says who can really read salaries. It writes nothing, and needs read_security, and monitor to see aliases.
terraform {
  required_providers {
    esroles = { source = "terraform.local/local/esroles" }
  }
}

data "esroles_access" "salaries" {
  access = jsonencode({ indices = [{
    names = ["hr-*"], privileges = ["read"], field_security = { grant = ["salary"] }
  }] })

  people = { "a new analyst" = jsonencode({ groups = ["analysts", "staff"] }) }
}

output "report" {
  value = data.esroles_access.salaries.report
}
