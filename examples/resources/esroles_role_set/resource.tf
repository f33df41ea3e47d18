resource "esroles_role_set" "platform" {
  role "logs_reader" {
    description = "Reads the public part of the logs"
    cluster     = ["monitor"]
    metadata    = jsonencode({ owner = "platform" })

    indices {
      names      = ["logs-*"]
      privileges = ["read"]
      query      = jsonencode({ term = { visibility = "public" } })

      field_security {
        grant  = ["*"]
        except = ["user.email"]
      }
    }

    applications {
      application = "kibana-.kibana"
      privileges  = ["feature_discover.read"]
      resources   = ["space:default"]
    }
  }

  roles_json = { for team in ["blue", "red"] : "team_${team}" => jsonencode({
    indices = [{ names = ["${team}-*"], privileges = ["read"] }]
  }) }

  prune         = ["team_*"]
  never_delete  = ["team_break_glass"]
  max_deletions = 5
}
