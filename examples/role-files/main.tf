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

  roles = flatten([for roles in [local.from_roles_yml, local.from_folder] :
    [for name, body in roles : { name = name, body = body }]
  ])
}

resource "esroles_role_set" "files" {
  # This fails on a name that is in two files, where merge would silently keep the last.
  roles_json = { for role in local.roles : role.name => role.body }

  # A mistyped folder has no files, which would otherwise plan to delete its roles.
  max_deletions = 1
}
