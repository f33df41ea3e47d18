package review

import (
	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/role"

	"terraform-provider-esroles/internal/mapping"
)

// Kind is how a review speaks of all that one item allows.
type Kind[B item.Body[B]] struct {
	describe     func(B) []access.Reason
	allows       lead
	had, nothing string
}

var (
	Roles    = Kind[role.Role]{access.Describe, lead{" allows ", " allow "}, " had ", "no privileges"}
	Mappings = Kind[mapping.Mapping]{mapping.Describe, lead{" gives ", " give "}, " gave ", "nothing to anybody"}
)
