# In practice the text comes from a file: file("${path.module}/roles/orders_reader.json").
resource "esroles_role_set" "from_bodies" {
  roles_json = {
    orders_reader = provider::esroles::decode_role(<<-JSON
      {
        "indices": [{
          "names": ["orders-*"],
          "privileges": ["read"], // the shop does the writing
          "query": """{"term": {"region": "emea"}}"""
        }]
      }
    JSON
    )
  }
}
