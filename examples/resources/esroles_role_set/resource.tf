resource "esroles_role_set" "platform" {
  role "logs_reader" {
    indices {
      names      = ["logs-*"]
      privileges = ["read"]
      query      = jsonencode({ term = { visibility = "public" } })
    }
  }

  roles_json = { for team in ["blue", "red"] : "team_${team}" => jsonencode({
    indices = [{ names = ["team-${team}-*"], privileges = ["read"] }]
  }) }

  owner = "platform"
  prune = ["team_*"]

  forbid_widening = ["*"] # no role may allow more than before,
  allow_widening = {      # except within this boundary
    "*" = jsonencode({ indices = [{ names = ["logs-*", "team-*"], privileges = ["read"] }] })
  }
}
