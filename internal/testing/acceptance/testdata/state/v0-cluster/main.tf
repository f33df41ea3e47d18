resource "esroles_role_set" "test" {
  roles_json = { kept = "{}" }
}
