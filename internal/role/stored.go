package role

import (
	"fmt"

	"terraform-provider-esroles/internal/jsontree"
)

// Stored is a role as the server reports it.
type Stored struct {
	Role
	Disabled    bool     // by the licence: the server keeps the role but ignores it
	UnknownKeys []string // from a newer server; left out of Role
}

// ParseStored reads a role from the server's answer. Unlike Parse it tolerates unknown keys.
func ParseStored(document jsontree.Value) (Stored, error) {
	// Every role that the server shows has this list; a proxy's own JSON does not.
	if document.Get("cluster").Kind != jsontree.Array {
		return Stored{}, Fault{Path: "cluster", Message: "missing"}
	}
	parsed, faults := Parse(document)
	stored := Stored{
		Role:     parsed,
		Disabled: document.Get("transient_metadata", "enabled").Text == "false",
	}
	for _, fault := range faults {
		if fault.UnknownKey == "" {
			return Stored{}, fault
		}
		stored.UnknownKeys = append(stored.UnknownKeys, fmt.Sprintf("%q", fault.Path.Key(fault.UnknownKey)))
	}
	return stored, nil
}

// IsBuiltIn reports whether r carries the server's mark for its own roles.
func (r Role) IsBuiltIn() bool { return r.Metadata.Get("_reserved").Text == "true" }
