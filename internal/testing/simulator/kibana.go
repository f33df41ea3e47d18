package simulator

import "slices"

// KibanaApplication is the application whose privileges [Config.Kibana] defines.
const KibanaApplication = "kibana-.kibana"

// kibanaPrivileges gives actions by privilege name. The actions are made up,
// but the privileges cover one another as Kibana's do.
func kibanaPrivileges() map[string][]string {
	const (
		login            = "login:"
		excludedFromBase = "monitoring"
	)
	privileges := map[string][]string{
		"reserved_ml_user":  {login, "api:ml/get_jobs"},
		"reserved_ml_admin": {login, "api:ml/get_jobs", "api:ml/create_job"},
	}
	var spaceRead, spaceAll []string
	for _, feature := range []string{"discover", "dashboard", "maps", "visualize", "dev_tools", excludedFromBase} {
		read := []string{login, "app:" + feature, "saved_object:" + feature + "/get", "ui:" + feature + "/show"}
		all := slices.Concat(read, []string{"saved_object:" + feature + "/create", "ui:" + feature + "/save"})
		prefix := "feature_" + feature + "."
		privileges[prefix+"minimal_read"], privileges[prefix+"minimal_all"] = read, all
		if feature == "discover" { // has a sub-feature that is included in all, and not in read
			createURL := []string{login, "saved_object:url/create", "ui:discover/createShortUrl"}
			privileges[prefix+"url_create"] = createURL
			all = distinct(slices.Concat(all, createURL))
		}
		privileges[prefix+"read"], privileges[prefix+"all"] = read, all
		if feature != excludedFromBase {
			spaceRead, spaceAll = append(spaceRead, read...), append(spaceAll, all...)
		}
	}
	globalRead := []string{"api:global_settings/get"}
	globalAll := slices.Concat(globalRead, []string{"space:manage", "ui:spaces/manage"})
	privileges["space_read"], privileges["space_all"] = distinct(spaceRead), distinct(spaceAll)
	privileges["read"] = distinct(slices.Concat(spaceRead, globalRead))
	privileges["all"] = distinct(slices.Concat(spaceAll, globalAll))
	return privileges
}
