package plan

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// Approval is what the roles that match a pattern may gain.
type Approval struct {
	Pattern wildcard.Pattern
	parts   []role.Role // each is taken alone
}

func NewApproval(pattern wildcard.Pattern, body role.Role) Approval {
	return Approval{pattern, access.EntryByEntry(body)}
}

// approvalsFor gives the bodies that count as approved for a change, each to be taken alone.
func (g Gate) approvalsFor(change RoleChange) (bodies []role.Role) {
	for _, approval := range g.AllowWidening {
		if approval.Pattern.Matches(change.Name) {
			bodies = append(bodies, approval.parts...)
		}
	}
	if change.LastApplied != nil && g.AllowRestoring.Matches(change.Name) {
		bodies = append(bodies, *change.LastApplied)
	}
	return bodies
}

// StandingRemedies offers allow_restoring and allow_widening, if they would let every role through.
func (j RoleJudge) StandingRemedies(refusals []roleRefusal) (paragraphs []string) {
	gate := j.gate()
	restoring := gate.AllowRestoring
	var entries []string
	for _, refused := range refusals {
		name := wildcard.Literal(refused.Name)
		if len(refused.lifts) > 0 {
			return nil
		}
		if j.onlyRestores(refused.Change) {
			restoring = restoring.Or(wildcard.List{name})
			continue
		}
		approval, exists := j.proposeApproval(refused.Change)
		if !exists || len(j.givenBack(refused.Change)) > 0 {
			return nil
		}
		entries = append(entries, jsontree.HCLString(name.String())+" = "+approval)
	}
	if len(restoring) > len(gate.AllowRestoring) {
		patterns := make([]string, len(restoring))
		for i, pattern := range restoring {
			patterns[i] = jsontree.HCLString(pattern.String())
		}
		paragraphs = append(paragraphs, "To put roles back as the set last applied them, now and from now on, set:",
			"  allow_restoring = ["+strings.Join(patterns, ", ")+"]")
	}
	switch {
	case len(entries) == 0:
	case len(gate.AllowWidening) == 0:
		paragraphs = append(paragraphs, "To allow this access from now on, approve it:",
			"  allow_widening = {\n    "+strings.Join(entries, "\n    ")+"\n  }")
	default:
		paragraphs = append(paragraphs,
			"To allow this access from now on, add this to allow_widening, in place of any entry with the same key:",
			diag.Indented(entries))
	}
	return paragraphs
}

func (j RoleJudge) onlyRestores(c RoleChange) bool {
	if c.LastApplied == nil {
		return false
	}
	return c.isPartial() || len(j.unapproved(c, append(j.gate().approvalsFor(c), *c.LastApplied))) == 0
}

// proposeApproval gives the value of an entry of allow_widening, as HCL.
func (j RoleJudge) proposeApproval(c RoleChange) (value string, exists bool) {
	if c.isPartial() {
		return "jsonencode({}) # its values are not known until apply: fill in what it may have", true
	}
	approval, exists := j.findApproval(c)
	return approval.Document().HCL(), exists
}

// findApproval gives the smallest body that would let the role through.
func (j RoleJudge) findApproval(c RoleChange) (body role.Role, exists bool) {
	// A pasted entry replaces the one whose key is just this name.
	hasOtherKey := func(a Approval) bool { return !slices.Equal(a.Pattern, wildcard.Literal(c.Name)) }
	gate := j.gate()
	gate.AllowWidening = lists.Filter(gate.AllowWidening, hasOtherKey)
	others := gate.approvalsFor(c)
	for _, baseline := range append(c.baselines(), role.Role{}) {
		for approval := range access.ProposeApprovals(baseline, *c.After, j.Actions) {
			if len(j.unapproved(c, slices.Concat(others, access.EntryByEntry(approval)))) == 0 {
				return approval, true
			}
		}
	}
	return role.Role{}, false
}
