team_payments_reader:
  indices:
    - names: [payments-*]
      privileges: [read]

team_web_reader:
  indices:
    - names: [web-*]
      privileges: [read]
