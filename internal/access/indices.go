package access

import (
	"cmp"
	"reflect"
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/access/query"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// mayBeRestricted matches the server's restricted indices. They vary by version, but all start with a dot.
var mayBeRestricted = &row[*indexGrant]{Pattern: otherPattern(".*"), mode: possiblyMatched}

func (c *comparison) compareLocalIndices(candidate role.Role, against []role.Role) {
	var held []*indexGrant
	for i, other := range against {
		held = append(held, pool(inEffect(other.Indices), origin(i))...)
	}
	grants := pool(inEffect(candidate.Indices), fromCandidate)
	c.onCluster(grants, held, nil).compare(grants)
}

// indexComparison compares the index grants that apply on one cluster.
type indexComparison struct {
	*comparison
	grants        table[*indexGrant]
	baselineByKey map[string]*indexGrant
	remote        []string // the pattern of a remote cluster's aliases, or nil for the local cluster
	doubt         Doubt    // about which entries that cluster is sent

	refusesRequests bool // the limits of some held grant may make the server refuse one of the guardedRequests
	// comparedVisibility keeps a large query from using up the budget, once for each name of its entry.
	comparedVisibility work.Cache[visibilityKey, []Reason]
}

// visibilityKey is the arguments of one comparison of documents and fields.
type visibilityKey struct {
	grants        string // a listID
	withDocuments bool
}

func (c *comparison) onCluster(candidate, held []*indexGrant, remote []string) *indexComparison {
	ic := &indexComparison{comparison: c, remote: remote}
	ic.baselineByKey, ic.comparedVisibility = map[string]*indexGrant{}, work.Cache[visibilityKey, []Reason]{}
	for _, g := range held {
		ic.grants.add(g.names, g.origin.mode(), g)
		if g.origin == fromBaseline {
			ic.baselineByKey[g.key] = g
		}
	}
	// Only isApproved and compareGuardedRequests need to find the candidate's other grants.
	ic.refusesRequests = slices.ContainsFunc(held, (*indexGrant).mayRefuseRequests)
	for _, g := range candidate {
		if isNeeded := c.hasApprovals || (ic.refusesRequests && g.mayCountForRequests()); isNeeded {
			ic.grants.add(g.names, g.origin.mode(), g)
		}
	}
	return ic
}

// compare can take the candidate's grants one at a time, since the server adds up privileges, documents and fields
// separately.
func (c *indexComparison) compare(candidate []*indexGrant) {
	for _, grant := range candidate {
		if isUnchanged(grant, c.baselineByKey[grant.key]) {
			continue
		}
		for _, name := range grant.names {
			if err := c.compareName(grant, name); err != nil {
				c.noteTooComplex(Target{Names: []string{name.String()}, RemoteClusters: c.remote})
			}
		}
	}
}

func (c *comparison) noteTooComplex(indices Target) {
	c.note(Reason{Permission: Permission{Kind: AnyIndexAccess, Target: indices}, Doubt: ComplexPatterns})
}

// isUnchanged is a shortcut for the entries that an edit leaves alone.
func isUnchanged(grant, before *indexGrant) bool {
	if before == nil || !reflect.DeepEqual(grant.entries, before.entries) {
		return false
	}
	// The server may read the same pattern differently once it shares a list with others.
	meansTheSame := func(p, q pattern.Pattern) bool { return p.SurelyContains(q) }
	if !slices.EqualFunc(before.names, grant.names, meansTheSame) {
		return false
	}
	return !grant.hasFieldSecurity() || grant.fieldGrants().areExact
}

func (c *indexComparison) compareName(grant *indexGrant, name pattern.Pattern) error {
	rows, err := c.grants.lookUp(name, c.budget)
	if err != nil {
		return err
	}
	err = c.compareRegions(name, rows, RestrictedUnsaid, func(rows []*row[*indexGrant]) []Reason {
		return c.compareEntries(grant, entriesOf(rows))
	})
	if err != nil || !grant.restricted {
		return err
	}
	allowsRestricted := func(g *indexGrant) bool { return g.restricted }
	rows = append(rows, mayBeRestricted)
	return c.compareRegions(name, rows, RestrictedOnly, func(rows []*row[*indexGrant]) []Reason {
		if !slices.Contains(rows, mayBeRestricted) {
			return nil
		}
		return c.compareEntries(grant, lists.Filter(entriesOf(rows), allowsRestricted))
	})
}

func (c *indexComparison) compareRegions(
	name pattern.Pattern, rows []*row[*indexGrant], restricted Restricted, compare func([]*row[*indexGrant]) []Reason,
) error {
	if len(compare(worstCaseRows(name, rows))) == 0 {
		return nil
	}
	return eachRegion(name, rows, c.budget, func(r region[*indexGrant]) bool {
		for _, reason := range compare(r.rows) {
			reason.Target = Target{Names: []string{name.String()}, RemoteClusters: c.remote, Restricted: restricted}
			reason.indices, reason.Doubt = &name, cmp.Or(reason.Doubt, r.doubt, c.doubt)
			if restricted != RestrictedOnly { // only the server knows a name that is restricted
				reason.Example = r.example
			}
			c.note(reason)
		}
		return !r.isWorstCase
	})
}

// compareEntries compares a grant with all those that apply to the same indices. Its reasons have no Target yet.
func (c *indexComparison) compareEntries(grant *indexGrant, applying []*indexGrant) (found []Reason) {
	held := heldAmong(applying)
	for _, privilege := range lists.Filter(grant.privileges, grantsSomething) {
		showsAllWithIt := func(g *indexGrant) bool { return g.isUnlimited() && g.grants(privilege) }
		if showsDocuments(privilege) && slices.ContainsFunc(held, showsAllWithIt) {
			continue // no query or field needs comparing
		}
		beyond := c.comparePrivilege(privilege, grant, held)
		if len(beyond) == 0 && c.hasApprovals && showsDocuments(privilege) {
			// The baseline and the approvals allow it together, but one of them must allow it alone.
			beyond = c.comparePrivilege(privilege, grant, withOrigin(fromBaseline, held))
			if len(beyond) > 0 && c.isApproved(privilege, grant, applying) {
				beyond = nil
			}
		}
		found = append(found, beyond...)
	}
	if slices.ContainsFunc(found, func(r Reason) bool { return r.Kind == AllDocuments || r.Kind == AllFields }) {
		return found // a lifted limit implies the guarded requests, so they need no reason of their own
	}
	return append(found, c.compareGuardedRequests(grant, applying)...)
}

func (c *indexComparison) comparePrivilege(privilege string, grant *indexGrant, held []*indexGrant) []Reason {
	switch {
	case !anyGrants(held, privilege):
		gained := c.missingPrivilege(IndexPrivilege, privilege, privilegesOf(held))
		if c.verb == Gain && readsDocuments(privilege) {
			gained.Limits = grant.limits()
		}
		return []Reason{gained}
	case showsDocuments(privilege):
		return c.compareVisibility(privilege, grant, held)
	case showsOnlyMappings(privilege):
		return c.compareVisibility("view_index_metadata", grant, held)
	default:
		return nil
	}
}

// compareVisibility compares the documents and the fields of a grant with those of the held grants that have a
// privilege.
func (c *indexComparison) compareVisibility(privilege string, grant *indexGrant, held []*indexGrant) []Reason {
	granting := lists.Filter(held, func(g *indexGrant) bool { return g.grants(privilege) })
	key := visibilityKey{listID(append([]*indexGrant{grant}, granting...)), showsDocuments(privilege)}
	return c.comparedVisibility.Get(key, func() (found []Reason) {
		if key.withDocuments {
			found = c.compareDocuments(grant, granting)
		}
		return append(found, c.compareFields(grant, granting)...)
	})
}

func (c *comparison) compareDocuments(grant *indexGrant, held []*indexGrant) (found []Reason) {
	gains := query.Gains(grant.documents(), documentsOf(held), c.budget)
	if len(gains) > 0 && !grant.isFiltered() && c.verb == Gain {
		return []Reason{{Permission: Permission{Kind: AllDocuments, Limits: grant.limits()}}}
	}
	for _, gained := range gains {
		reason := Reason{Permission: Permission{Kind: SomeDocuments, Where: gained.Where}}
		if gained.TooComplex {
			reason.Doubt = ComplexQueries
		} else if !gained.Certain {
			reason.Doubt = DifferentQueries
		}
		found = append(found, reason)
	}
	return found
}
