# ["gains write on logs-web-*"]
output "reasons" {
  value = provider::esroles::exceeds(
    jsonencode({ indices = [{ names = ["logs-web-*"], privileges = ["read", "write"] }] }),
    jsonencode({ indices = [{ names = ["logs-*"], privileges = ["read", "create_doc"] }] }),
  )
}

# The limit is read as one role, in which entries with the same names fuse: a filtered read beside a
# create_doc without the filter would allow an unfiltered read. So put both in the entry with the filter.
# ["gains all documents on logs-*, unfiltered"]
output "safe_limit" {
  value = provider::esroles::exceeds(
    jsonencode({ indices = [{ names = ["logs-*"], privileges = ["read"] }] }),
    jsonencode({ indices = [{ names = ["logs-*"], privileges = ["read", "create_doc"], query = { term = { team = "web" } } }] }),
  )
}
