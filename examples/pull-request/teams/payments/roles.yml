team_payments_reader:
  indices:
    - names: [payments-*]
      privileges: [read]
