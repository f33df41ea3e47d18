package simulator

import (
	"slices"
	"strings"
)

var currentRoleNames = strings.Fields(`
	apm_system beats_admin beats_system editor enrich_user inference_admin
	inference_user ingest_admin kibana_admin kibana_system kibana_user
	logstash_admin logstash_system machine_learning_admin machine_learning_user
	monitoring_user remote_monitoring_agent remote_monitoring_collector
	reporting_user rollup_admin rollup_user snapshot_user superuser
	transform_admin transform_user transport_client viewer watcher_admin
	watcher_user`)

var legacyRoleNames = []string{"apm_user", "data_frame_transforms_admin", "data_frame_transforms_user"}

func (d *dialect) builtinRoleNames() []string {
	if d.has(legacyRolesRemoved) {
		return currentRoleNames
	}
	return slices.Concat(currentRoleNames, legacyRoleNames)
}

func (d *dialect) isReserved(name string) bool {
	return d.reservedNames[name]
}

// builtinRoles are the ones that reads can show. Serverless shows none, though
// it reserves their names.
func (d *dialect) builtinRoles() map[string]role {
	if d.serverless {
		return nil
	}
	roles := map[string]role{}
	for name := range d.reservedNames {
		roles[name] = d.builtinRole(name)
	}
	return roles
}

// builtinRole gives a built-in role its true name and marker. What it grants is
// only a sample, since no client can change it.
func (d *dialect) builtinRole(name string) role {
	builtin := role{
		Cluster:  []string{monitor},
		Metadata: freeObject{"_reserved": true},
	}
	if d.has(descriptionField) {
		builtin.Description = "The built-in " + name + " role."
	}
	if name == "kibana_user" {
		builtin.Metadata["_deprecated"] = true
		builtin.Metadata["_deprecated_reason"] = "Please use the [kibana_admin] role instead"
	}
	if name == "superuser" {
		everything := []string{"*"}
		builtin.Cluster = []string{"all"}
		builtin.Indices = []indexEntry{{Names: everything, Privileges: []string{"all"}}}
		builtin.Applications = []applicationEntry{{Application: "*", Privileges: everything, Resources: everything}}
		builtin.RunAs = everything
	}
	return builtin
}
