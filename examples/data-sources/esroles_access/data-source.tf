data "esroles_access" "salaries" {
  access = jsonencode({ indices = [{
    names = ["payroll-*"], privileges = ["read"], field_security = { grant = ["salary"] }
  }] })

  people = { "a new HR hire" = jsonencode({ username = "x", groups = ["hr"], realm = "sso" }) }
}

output "users" {
  value = data.esroles_access.salaries.users
}

output "new_hire" {
  value = lookup(data.esroles_access.salaries.matching_people, "a new HR hire", [])
}

output "blind_spots" {
  value = data.esroles_access.salaries.blind_spots
}
