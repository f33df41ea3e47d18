output "role_names" {
  description = "The roles, for users and role mappings to refer to."
  value       = esroles_role_set.teams.names
}

output "mapping_names" {
  description = "The mappings, one for each team that has sso."
  value       = flatten(esroles_role_mapping_set.teams[*].names)
}
