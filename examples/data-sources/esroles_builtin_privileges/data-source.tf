data "esroles_builtin_privileges" "cluster" {}

output "has_failure_store" {
  value = contains(data.esroles_builtin_privileges.cluster.index, "read_failure_store")
}
