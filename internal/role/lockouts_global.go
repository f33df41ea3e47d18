package role

import (
	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
)

func (l *lockouts) inGlobal(r Role) {
	if !r.Global.IsSet() {
		return
	}
	globals, _ := r.Globals()
	l.inUnvalidatedPatterns(manageApplicationsPath, globals.ManageApplications)
	l.inUnvalidatedPatterns(writeProfilesPath, globals.WriteProfiles)

	l.needLists(manageRolesPath, r.Global.Get("role", "manage", "indices"))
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

	l.needLists(dataSourcesPath, r.Global.Get("data_source"))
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

// needLists refuses the one string that the names of an index entry may be.
func (l *lockouts) needLists(path diag.Path, grants jsontree.Value) {
	for i, grant := range grants.Items {
		for _, key := range grantKeys {
			if value := grant.Get(key); value.Kind == jsontree.String {
				l.Add(path.Index(i).Key(key),
					"found a string, and here the server takes only a list. Write [%s].", diag.Quoted(value.Text))
			}
		}
	}
}
