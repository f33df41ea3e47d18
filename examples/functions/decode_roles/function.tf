# In practice the text comes from a file: file("${path.module}/roles.yml").
resource "esroles_role_set" "from_roles_yml" {
  roles_json = provider::esroles::decode_roles(<<-YAML
    logs_reader:
      cluster: [monitor]
      indices:
        - names: 'logs-*'
          privileges: [read, view_index_metadata]

    logs_writer:
      indices:
        - names: 'logs-*'
          privileges: [create_doc]
  YAML
  )
}
