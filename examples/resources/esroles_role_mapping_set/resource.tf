resource "esroles_role_mapping_set" "sso" {
  mappings_json = {
    sso_hr = jsonencode({
      roles = ["hr_reader"]
      rules = { all = [
        { field = { "realm.name" = "sso" } },
        { field = { groups = "hr" } },
        { except = { field = { groups = "contractors" } } },
      ] }
    })
  }

  prune        = ["sso_*"]
  never_delete = ["sso_break_glass"]

  # A plan that gives anyone a role, as a new mapping does, is refused with a code to paste here.
  forbid_widening = ["*"]
  approve_once    = {}
}
