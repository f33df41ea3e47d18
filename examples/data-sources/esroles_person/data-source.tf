data "esroles_person" "monitoring" {
  user  = "remote_monitoring_user"
  needs = jsonencode({ indices = [{ names = ["logs-1"], privileges = ["indices:data/read/search"] }] })
}

output "lacks" {
  value = data.esroles_person.monitoring.lacks
}
