import {
  to = esroles_role_set.platform
  id = "team_*,logs_reader"
}
