data "esroles_role_mappings" "existing" {}

# terraform output -raw mappings_yml > mappings.yml
output "mappings_yml" {
  value = provider::esroles::encode_mappings(data.esroles_role_mappings.existing.mappings_json)
}
