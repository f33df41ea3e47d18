# In Kibana's own form.
elasticsearch:
  indices:
    - names: ["metrics-*"]
      privileges: [read]
kibana:
  - feature:
      dashboard: [read]
    spaces: [ops]
