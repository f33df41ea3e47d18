package role

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/phrase"
)

const (
	newerCategory = "%s is not a category that this provider knows. It is sent as it is, " +
		"and what it allows cannot be compared. Unless the cluster has it, apply will fail."
	newerDataSourcePrivilege = "%s is not a data source privilege that this provider knows. " +
		"Unless the cluster has it, apply will fail: write one of %s."
)

func (f *Problems) warnOfGlobal(r Role) {
	if !r.Global.IsSet() {
		return
	}
	for _, category := range r.Global.Members {
		if isNewerCategory(category.Key) {
			f.Add(At("global"), newerCategory, phrase.Quoted(category.Key))
		}
	}
	globals, _ := r.Globals()
	f.warnOfNames(manageApplicationsPath, globals.ManageApplications, freeNames)
	f.warnOfNames(writeProfilesPath, globals.WriteProfiles, freeNames)
	for i, grant := range globals.ManageRoles {
		f.warnOfNames(manageRolesPath.Index(i).Key("names"), grant.Names, indexNames)
	}
	for i, grant := range globals.DataSources {
		path := dataSourcesPath.Index(i)
		f.warnOfNames(path.Key("names"), grant.Names, freeNames)
		for j, privilege := range grant.Privileges {
			_, isMisspelt := misspeltDataSourcePrivilege(privilege)
			if !isMisspelt && !slices.Contains(dataSourcePrivileges, strings.ToLower(privilege)) {
				f.Add(path.Key("privileges").Index(j), newerDataSourcePrivilege,
					phrase.Quoted(privilege), strings.Join(dataSourcePrivileges, ", "))
			}
		}
	}
}
