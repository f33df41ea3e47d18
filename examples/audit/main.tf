# Answers an auditor's questions about a cluster. It writes nothing, and needs only read_security.
terraform {
  required_providers {
    esroles = { source = "terraform.local/local/esroles" }
  }
}

data "esroles_roles" "all" {
  include_reserved = true # superuser can see salaries too
}

data "esroles_holders" "all" {}

locals {
  salaries = jsonencode({ indices = [{
    names = ["hr-*"], privileges = ["read"], field_security = { grant = ["salary"] }
  }] })

  # Elasticsearch skips a name that has no role.
  roles = merge({ for name in data.esroles_holders.all.missing : name => "{}" }, data.esroles_roles.all.roles_json)

  # Roles held together can allow more than any of them does alone.
  users = { for user, names in data.esroles_holders.all.users :
    user => provider::esroles::merge_roles([for name in names : local.roles[name]])
  }
  mappings = { for mapping, names in data.esroles_holders.all.role_mappings :
    mapping => provider::esroles::merge_roles([for name in names : local.roles[name]])
  }

  by_role = provider::esroles::who_can(local.roles, local.salaries)
  by_user = provider::esroles::who_can(local.users, local.salaries)
}

output "salaries_by_role" {
  value = local.by_role
}

output "salaries_by_user" {
  value = local.by_user
}

output "salaries_by_mapping" {
  value = provider::esroles::who_can(local.mappings, local.salaries)
}

output "salaries_only_by_combination" {
  description = "Users who can see salaries though none of their roles can, with those roles."
  value = { for user, names in data.esroles_holders.all.users : user => names
    if can(local.by_user[user]) && !anytrue([for name in names : can(local.by_role[name])])
  }
}

output "unused_roles" {
  value = data.esroles_holders.all.unused
}

output "missing_roles" {
  value = data.esroles_holders.all.missing
}

output "mappings_to_check_by_hand" {
  description = "Their templates may give any role, even an unused one."
  value       = data.esroles_holders.all.templated_mappings
}
