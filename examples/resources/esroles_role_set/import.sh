# Patterns and names joined by commas, into role blocks:
terraform import esroles_role_set.platform 'team_*,logs_reader'

# Exact names as a JSON array. With json: in front, the roles land in roles_json:
terraform import esroles_role_set.legacy 'json:["ops, night shift", "audit*"]'
