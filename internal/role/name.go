package role

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
)

const maxNameLength = 507

// reservedNames are built into every version. A cluster may have more, which only it can tell.
var reservedNames = strings.Fields(`
	apm_system beats_admin beats_system editor enrich_user inference_admin inference_user ingest_admin
	kibana_admin kibana_system kibana_user logstash_admin logstash_system machine_learning_admin
	machine_learning_user monitoring_user remote_monitoring_agent remote_monitoring_collector
	reporting_user rollup_admin rollup_user snapshot_user superuser transform_admin transform_user
	transport_client viewer watcher_admin watcher_user`)

// ValidateName checks a role's name. The bulk API does not, and stores roles that can never be read back.
func ValidateName(name string) diag.Problems {
	var problems diag.Problems
	switch {
	case name == "" || len(name) > maxNameLength:
		problems.Add(diag.Path{}, "the name has %d bytes. Use 1 to %d.", len(name), maxNameLength)
	case strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r > '~' }):
		problems.Add(diag.Path{}, "the name has a character that Elasticsearch cannot read back. Use only printable ASCII.")
	case strings.TrimSpace(name) != name:
		problems.Add(diag.Path{}, "the name starts or ends with a space. Remove it.")
	case slices.Contains(reservedNames, name):
		problems.Add(diag.Path{}, "the name is reserved for a built-in role. Choose another.")
	}
	return problems
}
