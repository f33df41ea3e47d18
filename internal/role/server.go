package role

import (
	"cmp"
	"fmt"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
)

// Privileges are the privilege names that a server knows.
type Privileges struct {
	Cluster       []string `json:"cluster"`
	Index         []string `json:"index"`
	RemoteCluster []string `json:"remote_cluster"` // nil before 8.15
}

type Version struct{ Major, Minor, Patch int }

// ParseVersion gives the zero Version for text that is none.
func ParseVersion(text string) Version {
	var v Version
	if parts, _ := fmt.Sscanf(text, "%d.%d.%d", &v.Major, &v.Minor, &v.Patch); parts < 2 {
		return Version{}
	}
	return v
}

// String leaves out a patch number of zero.
func (v Version) String() string {
	return strings.TrimSuffix(fmt.Sprintf("%d.%d.%d", v.Major, v.Minor, v.Patch), ".0")
}

func (v Version) AtLeast(other Version) bool {
	return cmp.Or(v.Major-other.Major, v.Minor-other.Minor, v.Patch-other.Patch) >= 0
}

// Stored is a role as the server reports it.
type Stored = item.Stored[Role]

// ParseStored reads a role from the server's answer. Unlike Parse it tolerates unknown keys.
func ParseStored(document jsontree.Value) (Stored, error) {
	// Every role that the server shows has this list; a proxy's own JSON does not.
	if document.Get("cluster").Kind != jsontree.Array {
		return Stored{}, diag.Problem{Place: diag.Place{Path: diag.At("cluster")}, Message: "missing"}
	}
	parsed, problems := Parse(document)
	stored := Stored{Body: parsed}
	stored.Body.Metadata, stored.Owner = item.SplitOwner(parsed.Metadata)
	stored.Disabled = document.Get("transient_metadata", "enabled").Text == "false"
	var err error
	stored.UnknownKeys, err = item.UnknownKeys(problems)
	return stored, err
}

// IsBuiltIn reports whether r carries the server's mark for its own roles.
func (r Role) IsBuiltIn() bool { return r.Metadata.Get("_reserved").Text == "true" }
