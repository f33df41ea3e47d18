terraform {
  required_providers {
    esroles = { source = "terraform.local/local/esroles" }
  }
}

variable "team" {
  description = "The team's name, with which its indices and its roles start."
  type        = string

  validation {
    condition     = can(regex("^[a-z]+$", var.team))
    error_message = "Use lower-case letters only: a wildcard here would widen the boundary."
  }
}

locals {
  # The boundary is read as one role, in which entries with the same names fuse. A second entry that gave
  # create_doc on these names without the query would allow an unfiltered read. So one entry has both.
  boundary = jsonencode({
    cluster = ["monitor"]
    indices = [{
      names      = ["${var.team}-*"]
      privileges = ["read", "create_doc", "view_index_metadata"]
      query      = { term = { confidential = false } }
    }]
  })
}

# A validation that refers to other values needs Terraform or OpenTofu 1.9.
variable "roles" {
  description = "Role bodies by name, in the API's JSON."
  type        = map(string)

  validation {
    condition = alltrue([for body in var.roles : length(provider::esroles::exceeds(body, local.boundary)) == 0])
    error_message = join("\n", flatten(["Roles go beyond the team's boundary:", [
      for name, body in var.roles : [for reason in provider::esroles::exceeds(body, local.boundary) : "${name} ${reason}"]
    ]]))
  }
}

# With an owner, this set cannot take or delete the roles of another workspace, nor that one these.
resource "esroles_role_set" "team" {
  owner      = "team ${var.team}"
  roles_json = { for name, body in var.roles : "${var.team}_${name}" => body }
}
