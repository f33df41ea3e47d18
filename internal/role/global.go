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
	global := NewField(r.Global, diag.At("global"), &problems)
	global.AllowKeys(globalCategories)
	return Globals{
		ManageApplications: global.Key("application").only("manage").only("applications").list(),
		WriteProfiles:      global.Key("profile").only("write").only("applications").list(),
		ManageRoles:        entries(global.Key("role").only("manage").only("indices"), parseGrant),
		DataSources:        entries(global.Key("data_source"), parseGrant),
	}, problems
}

// only descends into an object that can have just this one key.
func (f Field) only(key string) Field {
	f.Is(jsontree.Object, `an object with the key "`+key+`"`)
	f.AllowKeys([]string{key})
	return f.Key(key)
}

func parseGrant(entry Field) Grant {
	entry.AllowKeys(grantKeys)
	names, privileges := entry.Key("names"), entry.Key("privileges")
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
