mock_provider "esroles" {}

run "a_team_is_given_its_own_roles" {
  command = plan

  variables {
    teams = {
      payments = { indices = ["payments-*"], writer = true, sso = { realm = "sso", groups = ["payments"] } }
      search   = { indices = ["search-*"] }
    }
  }

  assert {
    condition     = toset(keys(esroles_role_mapping_set.teams[0].mappings_json)) == toset(["team_payments"])
    error_message = "Only teams that name their groups should get a mapping."
  }

  assert {
    condition     = toset(jsondecode(esroles_role_mapping_set.teams[0].mappings_json["team_payments"]).roles) == toset(["team_payments_reader", "team_payments_writer"])
    error_message = "A mapping should give its team's roles, and no others."
  }
}

run "mappings_are_left_alone_without_sso" {
  command = plan

  variables {
    teams = { search = { indices = ["search-*"] } }
  }

  assert {
    condition     = length(esroles_role_mapping_set.teams) == 0
    error_message = "Without sso, no set should prune mappings."
  }
}

run "a_pattern_is_refused" {
  command = plan

  variables {
    teams = { greedy = { indices = ["greedy-*"], sso = { realm = "sso", groups = ["*"] } } }
  }

  expect_failures = [var.teams]
}
