variable "teams" {
  description = "Teams by name. Each gets a reader role, and a writer role if it asks for one. With sso, a mapping gives them to its groups."
  type = map(object({
    indices       = list(string)
    hidden_fields = optional(list(string))
    kibana_space  = optional(string)
    writer        = optional(bool, false)
    sso           = optional(object({ realm = string, groups = list(string) }))
  }))

  validation {
    condition     = alltrue([for team in var.teams : !contains(team.indices, "*")])
    error_message = "A team may not ask for every index."
  }

  validation {
    condition = alltrue(flatten([
      for team in var.teams : [for name in concat([team.sso.realm], team.sso.groups) : !can(regex("^/|[*]", name))] if team.sso != null
    ]))
    error_message = "Name the realm and each group in full: a * or a leading / would make a pattern."
  }
}

variable "prefix" {
  description = "The start of every name. Roles with this prefix that the module does not declare are deleted, and so are mappings once a team has sso."
  type        = string
  default     = "team_"

  validation {
    condition     = can(regex("^[a-z][a-z0-9_-]*[_-]$", var.prefix))
    error_message = "Use lower-case letters and digits, and end with _ or -, so that pruning cannot reach other roles."
  }
}

variable "max_deletions" {
  description = "The most roles, and the most mappings, that one run may delete."
  type        = number
  default     = 4
}
