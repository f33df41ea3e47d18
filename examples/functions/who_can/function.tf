output "readers" {
  # { analyst = ["read on hr-2024, filtered"] }
  value = provider::esroles::who_can(
    {
      analyst = jsonencode({ indices = [{ names = ["hr-2024"], privileges = ["read"], query = { term = { team = "a" } } }] })
      # With write or index it would be listed too: both can read through _update.
      ingest = jsonencode({ indices = [{ names = ["*"], privileges = ["create_doc"] }] })
    },
    jsonencode({ indices = [{ names = ["hr-*"], privileges = ["read"] }] }),
  )
}
