# What roles may gain. Paste a refusal's entries here: each holds until it is removed.
locals {
  allow_widening = {
    "team_payments_*" = jsonencode({ indices = [{ names = ["payments-*"], privileges = ["read", "write"] }] })
    "team_web_*"      = jsonencode({ indices = [{ names = ["web-*"], privileges = ["read"] }] })
  }
}
