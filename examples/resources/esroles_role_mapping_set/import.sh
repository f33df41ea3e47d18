# Patterns and names joined by commas:
terraform import esroles_role_mapping_set.sso 'sso_*'

# Exact names as a JSON array:
terraform import esroles_role_mapping_set.legacy '["ops, night shift"]'
