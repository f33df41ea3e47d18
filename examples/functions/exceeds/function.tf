# ["gains write on logs-web-*"]
output "reasons" {
  value = provider::esroles::exceeds(
    jsonencode({ indices = [{ names = ["logs-web-*"], privileges = ["read", "write"] }] }),
    jsonencode({ indices = [{ names = ["logs-*"], privileges = ["read", "create_doc"] }] }),
  )
}
