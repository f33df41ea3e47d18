resource "esroles_role_set" "all" {
  role "block" {
    description = "d"
    cluster     = ["monitor", "manage_ilm"]
    run_as      = ["u"]
    metadata    = "{ \"k\": 1 }"
    global      = jsonencode({ application = { manage = { applications = ["app"] } } })
    indices {
      names      = ["z"]
      privileges = ["write"]
    }
    indices {
      names                    = ["b", "a"]
      privileges               = ["read"]
      query                    = "{ \"term\": { \"f\": 1 } }"
      allow_restricted_indices = true
      field_security {
        grant  = ["g*"]
        except = ["gx"]
      }
    }
    remote_indices {
      clusters   = ["eu"]
      names      = ["r"]
      privileges = ["read_cross_cluster"]
    }
    applications {
      application = "shop"
      privileges  = ["buy"]
      resources   = ["*"]
    }
    remote_cluster {
      clusters   = ["us"]
      privileges = ["monitor_enrich"]
    }
  }

  roles_json      = { text = jsonencode({ cluster = ["monitor"] }) }
  refresh_policy  = "wait_for"
  overwrite       = ["block"]
  prune           = ["team_*"]
  never_delete    = ["text"]
  forbid_widening = ["prod_*"]
  max_deletions   = 3
}
