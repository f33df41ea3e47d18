locals {
  reader = jsonencode({ roles = ["reader"], rules = { field = { groups = "g" } } })
  writer = jsonencode({ roles = ["reader", "writer"], rules = { field = { groups = "g" } } })
}

resource "esroles_role_mapping_set" "all" {
  owner         = "platform"
  overwrite     = ["adopted_*"]
  prune         = ["stray*"]
  never_delete  = ["kept_*"]
  max_deletions = 5

  mappings_json = {
    on_call = local.reader
    drifted = local.reader
    taken   = local.reader
  }

  forbid_widening = ["*"]
  approve_once = {
    "INC-1" = "gt5hrguwnbc2t6cjibbmbw43cd"
  }
}
