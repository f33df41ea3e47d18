terraform {
  required_providers {
    esroles = { source = "terraform.local/local/esroles" }
  }
}

# The endpoint and the credentials come from ELASTICSEARCH_* variables.
provider "esroles" {}

variable "teams" {
  type    = set(string)
  default = ["blue", "red"]
}

resource "esroles_role_set" "platform" {
  role "logs_reader" {
    cluster = ["monitor"]

    indices {
      names      = ["logs-*"]
      privileges = ["read"]
    }
  }

  roles_json = { for team in var.teams : "team_${team}" => jsonencode({
    indices = [{ names = ["${team}-*"], privileges = ["read", "write"] }]
  }) }
}
