package lint

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
)

var (
	manageApplicationsPath = diag.At("global", "application", "manage", "applications")
	writeProfilesPath      = diag.At("global", "profile", "write", "applications")
	manageRolesPath        = diag.At("global", "role", "manage", "indices")
	dataSourcesPath        = diag.At("global", "data_source")
)

var dataSourcePrivileges = []string{"create", "delete", "manage", "read", "read_metadata"}

const (
	newerCategory = "%s is not a category that this provider knows. It is sent as it is, " +
		"and what it allows cannot be compared. Unless the cluster has it, apply will fail."
	newerDataSourcePrivilege = "%s is not a data source privilege that this provider knows. " +
		"Unless the cluster has it, apply will fail: write one of %s."
)

func (c *checker) warnAboutGlobal(r role.Role) {
	if !r.Global.IsSet() {
		return
	}
	for _, category := range r.Global.Members {
		if role.IsNewerCategory(category.Key) {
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

func misspeltDataSourcePrivilege(privilege string) (meant string, isMisspelt bool) {
	if slices.Contains(dataSourcePrivileges, strings.ToLower(privilege)) {
		return "", false
	}
	return diag.ClosestWord(privilege, dataSourcePrivileges, role.MaxEditsOfSlip)
}

// checkGlobal leaves a newer category to the server.
func (c *checker) checkGlobal(r role.Role) {
	globals, problems := r.Globals()
	for _, problem := range problems {
		isCategory := problem.Path.Equal(diag.At("global")) && problem.UnknownKey != ""
		if !isCategory || !role.IsNewerCategory(problem.UnknownKey) {
			c.Problems = append(c.Problems, problem)
		}
	}
	for i, grant := range globals.ManageRoles {
		c.checkPatterns(manageRolesPath.Index(i).Key("names"), grant.Names)
	}
	for i, grant := range globals.DataSources {
		c.checkPatterns(dataSourcesPath.Index(i).Key("names"), grant.Names)
	}
}

func (l *lockouts) inGlobal(r role.Role) {
	if !r.Global.IsSet() {
		return
	}
	globals, _ := r.Globals()
	l.inUnvalidatedPatterns(manageApplicationsPath, globals.ManageApplications)
	l.inUnvalidatedPatterns(writeProfilesPath, globals.WriteProfiles)

	l.refuseSingleStrings(manageRolesPath, r.Global.Get("role", "manage", "indices"))
	for i, grant := range globals.ManageRoles {
		path := manageRolesPath.Index(i)
		l.inPatterns(path.Key("names"), grant.Names, pattern.IndexNames)
		for j, privilege := range grant.Privileges {
			if isFailureStorePrivilege(privilege) {
				l.Add(path.Key("privileges").Index(j),
					"%s cannot be handed out through global.role. Remove it.", diag.Quoted(privilege))
			}
		}
	}

	l.refuseSingleStrings(dataSourcesPath, r.Global.Get("data_source"))
	for i, grant := range globals.DataSources {
		path := dataSourcesPath.Index(i)
		l.inPatterns(path.Key("names"), grant.Names, pattern.OtherNames)
		for j, privilege := range grant.Privileges {
			if meant, isMisspelt := misspeltDataSourcePrivilege(privilege); isMisspelt {
				l.Add(path.Key("privileges").Index(j),
					"there is no data source privilege %s. Did you mean %q?", diag.Quoted(privilege), meant)
			}
		}
	}
}

// refuseSingleStrings refuses the one string that the names of an index entry may be.
func (l *lockouts) refuseSingleStrings(path diag.Path, grants jsontree.Value) {
	for i, grant := range grants.Items {
		for _, key := range []string{"names", "privileges"} {
			if value := grant.Get(key); value.Kind == jsontree.String {
				l.Add(path.Index(i).Key(key),
					"found a string, and here the server takes only a list. Write [%s].", diag.Quoted(value.Text))
			}
		}
	}
}
