cluster_watcher:
  cluster: [monitor]

log_shipper:
  indices:
    - names: ["logs-*"]
      privileges: [create_doc, auto_configure]
