# Fails check-drift when someone new can reach the data. To plan and apply, a failed check is only a warning.
# The job's account needs monitor beside read_security, or it cannot see aliases.
data "esroles_access" "salaries" {
  access = jsonencode({ indices = [{
    names = ["payroll-*"], privileges = ["read"], field_security = { grant = ["salary"] }
  }] })
}

locals {
  # Beside the superuser, these can give a new index an alias that they read.
  built_in_users = ["elastic", "kibana", "kibana_system", "remote_monitoring_user"]
  # Who is meant to read them. An API key goes by its ID.
  known = { user = local.built_in_users, mapping = ["hr"], key = [] }
  # How each blind spot that you have looked into begins.
  accepted_blind_spots = []

  found = {
    user    = data.esroles_access.salaries.users
    mapping = data.esroles_access.salaries.role_mappings
    key     = data.esroles_access.salaries.api_keys
  }
  newcomers = flatten([for kind, holders in local.found : [for name, ways in holders :
    "${kind} ${jsonencode(name)}: ${join("; ", ways)}" if !contains(local.known[kind], name)
  ]])
  new_blind_spots = [for spot in data.esroles_access.salaries.blind_spots :
    spot if !anytrue([for start in local.accepted_blind_spots : startswith(spot, start)])
  ]
}

check "salaries" {
  assert {
    condition     = length(local.newcomers) == 0
    error_message = join("\n", concat(["Someone new can read salaries:"], local.newcomers))
  }
  assert {
    condition     = length(local.new_blind_spots) == 0
    error_message = join("\n", concat(["Someone new could go unseen:"], local.new_blind_spots))
  }
}
