package role

import (
	"terraform-provider-esroles/internal/jsontree"
)

// Globals are the global privileges of a role.
type Globals struct {
	ManageApplications []string
	WriteProfiles      []string
	ManageRoles        []Grant // roles that the holder may write, by the indices that they grant
	DataSources        []Grant
}

// Grant is privileges on the things that match names.
type Grant struct{ Names, Privileges []string }

// Globals reads r.Global. With faults, it holds more than this version understands.
func (r Role) Globals() (Globals, Faults) {
	var faults Faults
	global := field{r.Global, "global", &faults}
	global.allowKeys([]string{"application", "profile", "role", "data_source"})
	return Globals{
		ManageApplications: global.get("application").only("manage").only("applications").list(),
		WriteProfiles:      global.get("profile").only("write").only("applications").list(),
		ManageRoles:        entries(global.get("role").only("manage").only("indices"), parseGrant),
		DataSources:        entries(global.get("data_source"), parseGrant),
	}, faults
}

// only descends into an object that can have just this one key.
func (f field) only(key string) field {
	f.is(jsontree.Object, `an object with the key "`+key+`"`)
	f.allowKeys([]string{key})
	return f.get(key)
}

func parseGrant(entry field) Grant {
	entry.allowKeys([]string{"names", "privileges"})
	names, privileges := entry.get("names"), entry.get("privileges")
	grant := Grant{names.listOrOne(), privileges.listOrOne()}
	entry.faults.needOne(names.path, grant.Names, "name or pattern")
	entry.faults.checkPatterns(names.path, grant.Names)
	entry.faults.needOne(privileges.path, grant.Privileges, "privilege")
	return grant
}
