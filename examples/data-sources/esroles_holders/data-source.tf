data "esroles_holders" "all" {}

output "unused_roles" {
  value = data.esroles_holders.all.unused
}

output "superusers" {
  value = [for user, roles in data.esroles_holders.all.users : user if contains(roles, "superuser")]
}
