locals {
  # Each team has a folder in teams/. Without asking, its roles may gain anything within `access`,
  # and its mappings may give those roles to the single sign-on groups that match `groups`.
  teams = {
    payments = {
      access = { indices = [{ names = ["payments-*"], privileges = ["read", "write"] }] }
      groups = "payments-*"
    }
    web = {
      access = { indices = [{ names = ["web-*"], privileges = ["read"] }] }
      groups = "web-*"
    }
  }

  # Single changes beyond that. Paste a refusal's last line under the team, with your reason as its key.
  # It is spent once applied.
  approve_once = {
    payments = {
    }
    web = {
    }
  }
}
