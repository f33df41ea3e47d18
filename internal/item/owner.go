package item

import (
	"slices"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
)

// OwnerKey is where an item's metadata names the owner of its set. It is added just
// before a write and taken out of whatever is read, so no other code meets it.
const OwnerKey = "esroles_owner"

// WithOwner gives metadata as the server keeps it for an owner, or for none.
func WithOwner(metadata jsontree.Value, owner string) jsontree.Value {
	if owner == "" {
		return metadata
	}
	mark := jsontree.Member{Key: OwnerKey, Value: jsontree.NewString(owner)}
	return jsontree.NewObject(append(slices.Clip(metadata.Members), mark)...)
}

// SplitOwner is the inverse of WithOwner. A value that is not a string still counts as somebody's.
func SplitOwner(metadata jsontree.Value) (rest jsontree.Value, owner string) {
	mark := metadata.Get(OwnerKey)
	if mark.Kind == jsontree.Absent {
		return metadata, ""
	}
	others := lists.Filter(metadata.Members, func(m jsontree.Member) bool { return m.Key != OwnerKey })
	if len(others) > 0 {
		rest = jsontree.NewObject(others...)
	}
	switch mark.Kind {
	case jsontree.Null:
		return rest, ""
	case jsontree.String:
		return rest, mark.Text
	default:
		return rest, mark.String()
	}
}

// Whole gives the body with its owner in the metadata, as the server has it.
func (s Stored[B]) Whole() B { return s.Body.OwnedBy(s.Owner) }

// NeedsOwner reports whether the item has another owner than this one, or none, and can be rewritten as it is.
// The server refuses one that is disabled, and a write would drop unknown keys.
func (s Stored[B]) NeedsOwner(owner string) bool { return s.Owner != owner && s.Flags.IsEmpty() }
