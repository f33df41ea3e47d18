terraform {
  required_providers {
    esroles = { source = "terraform.local/local/esroles" }
  }
}

variable "endpoints" {
  type = object({ primary = string, standby = string })
}

variable "api_keys" {
  type      = object({ primary = string, standby = string })
  sensitive = true
}

provider "esroles" {
  alias     = "primary"
  endpoints = [var.endpoints.primary]
  api_key   = var.api_keys.primary
}

provider "esroles" {
  alias     = "standby"
  endpoints = [var.endpoints.standby]
  api_key   = var.api_keys.standby
}

locals {
  roles = {
    logs_reader = jsonencode({ indices = [{ names = ["logs-*"], privileges = ["read"] }] })
    operator    = jsonencode({ cluster = ["monitor"] })
  }
}

resource "esroles_role_set" "primary" {
  provider   = esroles.primary
  roles_json = local.roles
}

# To copy what the primary has, declared here or not, use roles_json of data.esroles_roles instead.
resource "esroles_role_set" "standby" {
  provider   = esroles.standby
  roles_json = local.roles
}
