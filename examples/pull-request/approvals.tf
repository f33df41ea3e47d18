locals {
  # Single changes. Paste a refusal's last line here, with your reason as its key. It is spent once applied.
  approve_once = {
  }

  # The same for mappings. Each change that gives anyone a role needs a line, and so does the first apply.
  approve_mappings_once = {
  }

  # Each team's boundary: what its roles may gain at any time, until the entry is removed.
  allow_widening = {
    "team_payments_*" = jsonencode({ indices = [{ names = ["payments-*"], privileges = ["read", "write"] }] })
    "team_web_*"      = jsonencode({ indices = [{ names = ["web-*"], privileges = ["read"] }] })
  }
}
