team_web_readers:
  roles: [team_web_reader]
  rules:
    all:
      - field: { realm.name: sso }
      - field: { groups: [web-devs] }
