package role

import (
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
)

var (
	globalCategories = []string{"application", "profile", "role", "data_source"}
	grantKeys        = []string{"names", "privileges"}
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

// Globals reads r.Global. Problems mean that it holds more than this version understands.
func (r Role) Globals() (Globals, diag.Problems) {
	if !r.Global.IsSet() {
		return Globals{}, nil
	}
	var problems diag.Problems
	global := field{r.Global, diag.At("global"), &problems}
	global.allowKeys(globalCategories)
	return Globals{
		ManageApplications: global.get("application").only("manage").only("applications").list(),
		WriteProfiles:      global.get("profile").only("write").only("applications").list(),
		ManageRoles:        entries(global.get("role").only("manage").only("indices"), parseGrant),
		DataSources:        entries(global.get("data_source"), parseGrant),
	}, problems
}

// only descends into an object that can have just this one key.
func (f field) only(key string) field {
	f.is(jsontree.Object, `an object with the key "`+key+`"`)
	f.allowKeys([]string{key})
	return f.get(key)
}

func parseGrant(entry field) Grant {
	entry.allowKeys(grantKeys)
	names, privileges := entry.get("names"), entry.get("privileges")
	grant := Grant{names.listOrOne(), privileges.listOrOne()}
	NeedOne(entry.problems, names.path, grant.Names, "name or pattern")
	NeedOne(entry.problems, privileges.path, grant.Privileges, "privilege")
	return grant
}

// MaxEditsOfSlip is how far from a known word a slip can be. One further away may be from a newer server.
const MaxEditsOfSlip = 2

// IsNewerCategory reports whether a key of global is neither known nor a slip.
func IsNewerCategory(key string) bool {
	_, isKnownOrMisspelt := diag.ClosestWord(key, globalCategories, MaxEditsOfSlip)
	return !isKnownOrMisspelt
}

// withoutPadding drops what grants nothing: the server pads global with every category that it knows, as {} or [].
// Inside a newer category an empty list stays, since the server may require it.
func withoutPadding(global jsontree.Value) jsontree.Value {
	var categories []jsontree.Member
	for _, category := range global.Members {
		value := withoutEmptyParts(category.Value)
		if !category.Value.IsEmpty() && IsNewerCategory(category.Key) {
			value = category.Value.Rewrite(dropNull)
		}
		if value.IsSet() {
			categories = append(categories, member(category.Key, value))
		}
	}
	if len(categories) == 0 {
		return jsontree.Value{}
	}
	return jsontree.NewObject(categories...)
}

func dropNull(v jsontree.Value) jsontree.Value {
	if !v.IsSet() {
		return jsontree.Value{}
	}
	return v
}

func withoutEmptyParts(global jsontree.Value) jsontree.Value {
	return global.Rewrite(func(v jsontree.Value) jsontree.Value {
		if v.Kind != jsontree.String && v.IsEmpty() {
			return jsontree.Value{}
		}
		return v
	})
}

// withPrivilegesOnce drops a repeated privilege of global.role, which the server stores and then fails its holders for.
// Spellings that differ in case are no repeat to it.
func withPrivilegesOnce(global jsontree.Value) jsontree.Value {
	if !global.Get("role").IsSet() {
		return global
	}
	once := func(v jsontree.Value) jsontree.Value {
		for i, m := range v.Members {
			if m.Key == "privileges" && m.Value.Kind == jsontree.Array {
				v.Members[i].Value = distinct(m.Value)
			}
		}
		return v
	}
	categories := slices.Clone(global.Members)
	for i, category := range categories {
		if category.Key == "role" {
			categories[i].Value = category.Value.Rewrite(once)
		}
	}
	return jsontree.NewObject(categories...)
}
