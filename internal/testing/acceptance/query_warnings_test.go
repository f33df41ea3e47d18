package acceptance

import (
	"strings"
	"testing"
)

func TestIdleRestrictionsWarnInBothForms(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(`
		role "§block" {
		  indices {
		    names      = ["hr"]
		    privileges = ["read"]
		    query      = jsonencode({ term = { owner = "{{_user.username}}" } })
		  }
		  indices {
		    names      = ["hr"]
		    privileges = ["write"]
		  }
		}
		roles_json = {
		  "§json" = jsonencode({ remote_indices = [{
		    clusters = ["eu"], names = ["a"], privileges = ["read"], query = { template = { source = "{" } }
		  }] })
		}`)
	p.run(0, "validate",
		`Role "§block", indices[0].query: "{{_user.username}}" is outside a template`,
		`Role "§block", indices[0].query: it has no effect`,
		`Role "§json", remote_indices[0].query: the server stores this template`,
	)
}

func TestAnUnknownQueryCancelsNothing(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(`
		role "§a" {
		  indices {
		    names      = ["hr"]
		    privileges = ["read"]
		    query      = jsonencode({ term = { team = "a" } })
		  }
		  indices {
		    names      = ["hr"]
		    privileges = ["write"]
		    query      = jsonencode({ term = { team = uuid() } })
		  }
		}`)
	equal(t, "warnings", 0, strings.Count(p.run(0, "validate"), "look unintended"))
}
