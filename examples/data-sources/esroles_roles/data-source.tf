data "esroles_roles" "teams" {
  patterns = ["team_*"]
}

output "teams_with_cluster_privileges" {
  value = [for name, body in data.esroles_roles.teams.roles_json : name if can(jsondecode(body).cluster)]
}
