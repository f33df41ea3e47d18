package role

import (
	"slices"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
)

// OwnerKey is where a role's metadata names the owner of its set. It is added just
// before a write and taken out of whatever is read, so no other code meets it.
const OwnerKey = "esroles_owner"

// OwnedBy gives the role as the server keeps it for an owner, or for none.
func (r Role) OwnedBy(owner string) Role {
	if owner != "" {
		mark := jsontree.Member{Key: OwnerKey, Value: jsontree.NewString(owner)}
		r.Metadata = jsontree.NewObject(append(slices.Clip(r.Metadata.Members), mark)...)
	}
	return r
}

// SplitOwner is the inverse of OwnedBy. A value that is not a string still counts as somebody's.
func (r Role) SplitOwner() (_ Role, owner string) {
	mark := r.Metadata.Get(OwnerKey)
	if mark.Kind == jsontree.Absent {
		return r, ""
	}
	others := lists.Filter(r.Metadata.Members, func(m jsontree.Member) bool { return m.Key != OwnerKey })
	if r.Metadata = (jsontree.Value{}); len(others) > 0 {
		r.Metadata = jsontree.NewObject(others...)
	}
	switch mark.Kind {
	case jsontree.Null:
		return r, ""
	case jsontree.String:
		return r, mark.Text
	default:
		return r, mark.String()
	}
}

// Whole gives the role with its owner in the metadata, as the server has it.
func (s Stored) Whole() Role { return s.OwnedBy(s.Owner) }

// NeedsOwner reports whether the role has another owner than this one, or none, and can be rewritten as it is.
// The server refuses one that is disabled, and a write would drop unknown keys.
func (s Stored) NeedsOwner(owner string) bool { return s.Owner != owner && s.Marks.IsEmpty() }
