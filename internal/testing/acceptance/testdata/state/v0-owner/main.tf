locals {
  filtered = jsonencode({
    indices = [{ names = ["a"], privileges = ["read"], query = { term = { f = 1 } } }]
  })
}

resource "esroles_role_set" "all" {
  owner = "platform"

  role "block" {
    cluster = ["monitor"]
  }

  roles_json = {
    taken    = local.filtered
    unmarked = local.filtered
  }
}
