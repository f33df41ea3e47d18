# With a mock, `terraform test` needs no cluster.
mock_provider "esroles" {}

variables {
  teams = {
    payments = { indices = ["payments-*"], hidden_fields = ["card.*"], writer = true }
    search   = { indices = ["search-*"], kibana_space = "search" }
  }
}

run "roles_follow_the_teams" {
  command = plan

  assert {
    condition     = toset(keys(esroles_role_set.teams.roles_json)) == toset(["team_payments_reader", "team_payments_writer", "team_search_reader"])
    error_message = "Only teams that ask for a writer should get one."
  }

  assert {
    condition     = jsondecode(esroles_role_set.teams.roles_json["team_payments_reader"]).indices[0].field_security.except[0] == "card.*"
    error_message = "Hidden fields should be exceptions to the grant."
  }
}

run "every_index_is_refused" {
  command = plan

  variables {
    teams = { greedy = { indices = ["*"] } }
  }

  expect_failures = [var.teams]
}

# A mock computes nothing, so `names` is empty unless the test supplies it.
run "names_are_empty_under_a_mock" {
  assert {
    condition     = length(output.role_names) == 0
    error_message = "A mock should leave names empty."
  }
}
