package report

import (
	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/role"
)

// Kind is how a review speaks of all that one item allows.
type Kind[B item.Body[B]] struct {
	describe func(B) []access.Reason
	allows   lead
	// has follows a lead such as isNew, and had follows one such as isDeleted.
	has          lead
	had, nothing string
}

var (
	Roles = Kind[role.Role]{
		describe: describeRole, allows: lead{" allows ", " allow "}, had: " had ", nothing: "no privileges",
	}
	Mappings = Kind[mapping.Mapping]{
		describe: access.DescribeMapping, allows: lead{" gives ", " give "},
		has: lead{"it gives ", "they give "}, had: " gave ", nothing: "nothing to anybody",
	}
)
