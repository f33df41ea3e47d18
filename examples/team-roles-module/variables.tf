variable "teams" {
  description = "Teams by name. Each gets a reader role, and a writer role if it asks for one."
  type = map(object({
    indices       = list(string)
    hidden_fields = optional(list(string))
    kibana_space  = optional(string)
    writer        = optional(bool, false)
  }))

  validation {
    condition     = alltrue([for team in var.teams : !contains(team.indices, "*")])
    error_message = "A team may not ask for every index."
  }
}

variable "prefix" {
  description = "The start of every role's name. Roles with this prefix that the module does not declare are deleted."
  type        = string
  default     = "team_"

  validation {
    condition     = can(regex("^[a-z][a-z0-9_-]*[_-]$", var.prefix))
    error_message = "Use lower-case letters and digits, and end with _ or -, so that pruning cannot reach other roles."
  }
}

variable "max_deletions" {
  description = "The most roles that one run may delete."
  type        = number
  default     = 4
}
