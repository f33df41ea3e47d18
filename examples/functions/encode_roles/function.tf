data "esroles_roles" "existing" {}

# terraform output -raw roles_yml > roles.yml
output "roles_yml" {
  value = provider::esroles::encode_roles({
    for name, body in data.esroles_roles.existing.roles_json : name => body if !startswith(name, "team_")
  })
}
