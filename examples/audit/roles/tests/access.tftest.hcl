# With a mock, `terraform test` needs no cluster. The provider's functions still run.
mock_provider "esroles" {}

variables {
  teams = { web = ["web-*"], search = ["search-*", "logs-search-*"] }
}

run "roles_stay_out_of_finance" {
  command = plan

  assert {
    condition = length(provider::esroles::who_can(
      esroles_role_set.all.roles_json,
      jsonencode({ indices = [{ names = ["finance-*"], privileges = ["all"] }] }),
    )) == 0
    error_message = "No role of this module may do anything to finance-*."
  }
}
