locals {
  reader = jsonencode({ indices = [{ names = ["hr-*"], privileges = ["read"], field_security = { grant = ["name"] } }] })
  writer = jsonencode({ indices = [{ names = ["hr-*"], privileges = ["write"] }] })
}

output "beyond_the_reader" {
  # ["gains all fields on hr-*", "gains write on hr-*"]
  value = provider::esroles::exceeds(provider::esroles::merge_roles([local.reader, local.writer]), local.reader)
}
