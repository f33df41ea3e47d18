output "role_names" {
  description = "The roles, for users and role mappings to refer to."
  value       = esroles_role_set.teams.names
}
