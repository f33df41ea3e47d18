# In practice the text comes from a file: file("${path.module}/mappings.yml").
resource "esroles_role_mapping_set" "from_yaml" {
  mappings_json = provider::esroles::decode_mappings(<<-YAML
    staff:
      roles: [reader]
      rules:
        all:
          - field: { realm.name: sso }
          - except: { field: { groups: no } }
  YAML
  )
}
