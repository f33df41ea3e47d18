team_payments_readers:
  roles: [team_payments_reader]
  rules:
    all:
      - field: { realm.name: sso }
      - field: { groups: [payments-oncall] }
