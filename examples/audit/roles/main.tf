# A module whose roles must stay away from salaries, whatever its callers ask for.
terraform {
  required_providers {
    esroles = { source = "terraform.local/local/esroles" }
  }
}

variable "teams" {
  description = "The index patterns that each team may read."
  type        = map(list(string))
}

locals {
  team_roles = { for team, indices in var.teams : "team_${team}" => jsonencode({
    indices = [{ names = indices, privileges = ["read"] }]
  }) }
}

resource "esroles_role_set" "all" {
  roles_json = merge(local.team_roles, {
    hr_payroll = jsonencode({ indices = [{ names = ["hr-*"], privileges = ["read"] }] })
    directory  = jsonencode({ indices = [{ names = ["hr-*"], privileges = ["read"], field_security = { grant = ["name"] } }] })
  })

  forbid_access "only HR sees salaries" {
    access = jsonencode({ indices = [{
      names = ["hr-*"], privileges = ["read"], field_security = { grant = ["salary"] }
    }] })
    except = ["hr_*"]
  }
}
