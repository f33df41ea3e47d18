team_web_reader:
  indices:
    - names: [web-*]
      privileges: [read]
