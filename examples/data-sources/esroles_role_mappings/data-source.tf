data "esroles_role_mappings" "teams" {
  patterns = ["team_*"]
}

output "disabled_mappings" {
  value = [for name, body in data.esroles_role_mappings.teams.mappings_json : name if !jsondecode(body).enabled]
}
