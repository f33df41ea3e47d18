terraform {
  required_providers {
    esroles = { source = "terraform.local/local/esroles" }
  }
}

locals {
  # One role a file, named after the file.
  from_folder = { for file in fileset("${path.module}/roles", "*.{json,yml}") :
    regex("^(.*)\\.[a-z]+$", file)[0] => provider::esroles::decode_role(file("${path.module}/roles/${file}"))
  }
  # Many roles in one file.
  from_roles_yml = provider::esroles::decode_roles(file("${path.module}/roles.yml"))
}

resource "esroles_role_set" "files" {
  roles_json = merge(local.from_roles_yml, local.from_folder)

  # A mistyped folder has no files, which would otherwise plan to delete its roles.
  max_deletions = 1

  lifecycle {
    precondition {
      condition     = length(setintersection(keys(local.from_folder), keys(local.from_roles_yml))) == 0
      error_message = "A role is both in roles.yml and in the folder."
    }
  }
}
