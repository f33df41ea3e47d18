# A team writes its own roles, and the platform team's module keeps them within a boundary.
module "payments" {
  source = "./team"
  team   = "payments"

  roles = {
    analyst = jsonencode({ indices = [{
      names = ["payments-eu-*"], privileges = ["read"], query = { term = { confidential = false } }
    }] })
    ingest = jsonencode({ indices = [{ names = ["payments-*"], privileges = ["create_doc"] }] })
  }
}
