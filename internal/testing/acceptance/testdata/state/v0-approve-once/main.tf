resource "esroles_role_set" "all" {
  role "block" {
    cluster = ["monitor"]
  }

  roles_json = {
    on_call    = "{}"
    unfinished = "{}"
  }

  forbid_widening = ["*"]
  allow_widening  = { "*" = jsonencode({ cluster = ["monitor"] }) }

  approve_once = {
    "INC-1" = "gc5t63lxh5emwhmpp7tmdhupko"
  }
}
