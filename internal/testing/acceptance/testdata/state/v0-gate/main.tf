resource "esroles_role_set" "all" {
  role "block" {
    cluster = ["monitor"]
  }

  roles_json      = { drifted = "{}" }
  forbid_widening = ["*"]
  allow_restoring = ["block"]
  allow_widening  = { "*" = jsonencode({ cluster = ["monitor"] }) }

  forbid_access "nobody reads HR" {
    access = jsonencode({ indices = [{ names = ["hr-*"], privileges = ["read"] }] })
    except = ["hr_*"]
  }
}
