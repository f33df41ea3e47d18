resource "esroles_role_mapping_set" "all" {
  mappings_json = {
    team_a  = jsonencode({ roles = ["team_reader"], rules = { field = { groups = "team-a" } } })
    on_call = jsonencode({ roles = ["team_reader"], rules = { field = { groups = "on-call" } } })
  }

  forbid_widening = ["*"]
  allow_widening = {
    "team_*"  = jsonencode({ roles = ["team_*"], rules = { field = { groups = "team-*" } } })
    "on_call" = jsonencode({ roles = ["team_reader"], rules = { field = { groups = "on-call" } } })
  }
  allow_restoring = ["on_call"]
}
