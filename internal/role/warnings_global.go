package role

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
)

const (
	newerCategory = "%s is not a category that this provider knows. It is sent as it is, " +
		"and what it allows cannot be compared. Unless the cluster has it, apply will fail."
	newerDataSourcePrivilege = "%s is not a data source privilege that this provider knows. " +
		"Unless the cluster has it, apply will fail: write one of %s."
)

func (c *checker) warnAboutGlobal(r Role) {
	if !r.Global.IsSet() {
		return
	}
	for _, category := range r.Global.Members {
		if isNewerCategory(category.Key) {
			c.Add(diag.At("global"), newerCategory, diag.Quoted(category.Key))
		}
	}
	globals, _ := r.Globals()
	c.warnAboutNames(manageApplicationsPath, globals.ManageApplications, freeNames)
	c.warnAboutNames(writeProfilesPath, globals.WriteProfiles, freeNames)
	for i, grant := range globals.ManageRoles {
		c.warnAboutNames(manageRolesPath.Index(i).Key("names"), grant.Names, indexNames)
	}
	for i, grant := range globals.DataSources {
		path := dataSourcesPath.Index(i)
		c.warnAboutNames(path.Key("names"), grant.Names, freeNames)
		for j, privilege := range grant.Privileges {
			_, isMisspelt := misspeltDataSourcePrivilege(privilege)
			if !isMisspelt && !slices.Contains(dataSourcePrivileges, strings.ToLower(privilege)) {
				c.Add(path.Key("privileges").Index(j), newerDataSourcePrivilege,
					diag.Quoted(privilege), strings.Join(dataSourcePrivileges, ", "))
			}
		}
	}
}
