import {
  to = esroles_role_mapping_set.sso
  id = "sso_*"
}
