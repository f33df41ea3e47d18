mock_provider "esroles" {}

run "names_are_output" {
  command = apply

  variables {
    teams = { search = { indices = ["search-*"] } }
  }

  override_resource {
    target = esroles_role_set.teams
    values = { names = ["team_search_reader"] }
  }

  assert {
    condition     = output.role_names == tolist(["team_search_reader"])
    error_message = "The module should output the names of its set."
  }
}
