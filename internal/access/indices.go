package access

import (
	"cmp"
	"reflect"
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/access/query"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// mayBeRestricted matches the server's restricted indices. They vary by version, but all start with a dot.
var mayBeRestricted = &row[*indexGrant]{Pattern: otherName(".*"), reading: widely}

func (c *comparison) compareLocalIndices(candidate role.Role, limits []role.Role) {
	var held []*indexGrant
	for i, limit := range limits {
		held = append(held, fuse(inEffect(limit.Indices), owner(i))...)
	}
	grants := fuse(inEffect(candidate.Indices), theCandidate)
	c.onCluster(grants, held, nil).compare(grants)
}

// indexComparison compares the index grants that one cluster is given.
type indexComparison struct {
	*comparison
	grants table[*indexGrant]
	twins  map[string]*indexGrant // the limit's grants, by their names
	remote []string               // the pattern of a remote cluster's aliases, or nil for the local cluster
	doubt  Doubt                  // about which entries that cluster is sent

	refusesRequests bool // some grant of a limit may refuse one of the guardedRequests
	sightExcesses   map[sightKey][]Reason
}

// sightKey tells apart the comparisons of what grants show.
type sightKey struct {
	grants        string
	withDocuments bool
}

func (c *comparison) onCluster(candidate, limits []*indexGrant, remote []string) *indexComparison {
	ic := &indexComparison{comparison: c, remote: remote}
	ic.twins, ic.sightExcesses = map[string]*indexGrant{}, map[sightKey][]Reason{}
	for _, g := range limits {
		ic.grants.add(g.names, g.owner.reading(), g)
		if g.owner == theLimit {
			ic.twins[g.key] = g
		}
	}
	// Only isApproved and unguardedExcesses take a grant together with the candidate's others.
	ic.refusesRequests = slices.ContainsFunc(limits, (*indexGrant).mayRefuseRequests)
	for _, g := range candidate {
		if isTakenWithOthers := c.hasApprovals || (ic.refusesRequests && g.mayBeWeighed()); isTakenWithOthers {
			ic.grants.add(g.names, g.owner.reading(), g)
		}
	}
	return ic
}

// compare can take the candidate's grants one at a time: the server
// adds up privileges, documents and fields each on their own.
func (c *indexComparison) compare(candidate []*indexGrant) {
	for _, grant := range candidate {
		if isUnchanged(grant, c.twins[grant.key]) {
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
func isUnchanged(grant, twin *indexGrant) bool {
	if twin == nil || !reflect.DeepEqual(grant.entries, twin.entries) {
		return false
	}
	// The same text can come to mean more beside other patterns.
	meansTheSame := func(p, q pattern.Pattern) bool { return p.SurelyContains(q) }
	if !slices.EqualFunc(twin.names, grant.names, meansTheSame) {
		return false
	}
	return !grant.hasFieldSecurity() || grant.fieldGrants().areExact
}

func (c *indexComparison) compareName(grant *indexGrant, name pattern.Pattern) error {
	rows, err := c.grants.near(name, c.budget)
	if err != nil {
		return err
	}
	err = c.compareRegions(name, rows, RestrictedUnsaid, func(rows []*row[*indexGrant]) []Reason {
		return c.excesses(grant, entriesOf(rows))
	})
	if err != nil || !grant.restricted {
		return err
	}
	return c.compareRegions(name, append(rows, mayBeRestricted), RestrictedOnly, func(rows []*row[*indexGrant]) []Reason {
		if !slices.Contains(rows, mayBeRestricted) {
			return nil
		}
		return c.excesses(grant, lists.Filter(entriesOf(rows), func(g *indexGrant) bool { return g.restricted }))
	})
}

func (c *indexComparison) compareRegions(
	name pattern.Pattern, rows []*row[*indexGrant], restricted Restricted, excesses func([]*row[*indexGrant]) []Reason,
) error {
	isEnough := func(rows []*row[*indexGrant]) bool { return len(excesses(rows)) == 0 }
	return findExcess(name, rows, c.budget, isEnough, func(r region[*indexGrant]) {
		for _, reason := range excesses(r.rows) {
			reason.Target = Target{Names: []string{name.String()}, RemoteClusters: c.remote, Restricted: restricted}
			reason.indices, reason.Doubt = &name, cmp.Or(reason.Doubt, r.doubt, c.doubt)
			if restricted != RestrictedOnly { // only the server knows a name that is restricted
				reason.Example = r.example
			}
			c.note(reason)
		}
	})
}

// excesses compares a grant with all those that apply to the same indices.
func (c *indexComparison) excesses(grant *indexGrant, applying []*indexGrant) (found []Reason) {
	held := lists.Filter(applying, func(g *indexGrant) bool { return g.owner != theCandidate })
	for _, privilege := range lists.Filter(grant.privileges.sorted(), grantsSomething) {
		showsAllWithIt := func(g *indexGrant) bool { return g.isUnlimited() && g.grants(privilege) }
		if showsDocuments(privilege) && slices.ContainsFunc(held, showsAllWithIt) {
			continue // no query or field needs comparing
		}
		beyond := c.excessesOf(privilege, grant, held)
		if len(beyond) == 0 && c.hasApprovals && showsDocuments(privilege) {
			// The limit and the approvals allow it if they are pooled, but each must be taken alone.
			beyond = c.excessesOf(privilege, grant, ownedBy(theLimit, held))
			if len(beyond) > 0 && c.isApproved(privilege, grant, applying) {
				beyond = nil
			}
		}
		found = append(found, beyond...)
	}
	if slices.ContainsFunc(found, func(r Reason) bool { return r.Kind == AllDocuments || r.Kind == AllFields }) {
		return found // that the limits are gone says it all
	}
	return append(found, c.unguardedExcesses(grant, applying)...)
}

func (c *indexComparison) excessesOf(privilege string, grant *indexGrant, held []*indexGrant) []Reason {
	switch {
	case !anyGrants(held, privilege):
		gained := c.missingPrivilege(IndexPrivilege, privilege, privilegesOf(held))
		if c.verb == Gain && readsDocuments(privilege) {
			gained.Limits = grant.limits()
		}
		return []Reason{gained}
	case showsDocuments(privilege):
		return c.sightExcessesOf(privilege, grant, held)
	case showsOnlyMappings(privilege):
		return c.sightExcessesOf("view_index_metadata", grant, held)
	default:
		return nil
	}
}

// sightExcessesOf compares what a grant shows with what the held grants that have a privilege do.
func (c *indexComparison) sightExcessesOf(privilege string, grant *indexGrant, held []*indexGrant) []Reason {
	granting := lists.Filter(held, func(g *indexGrant) bool { return g.grants(privilege) })
	key := sightKey{identify(append([]*indexGrant{grant}, granting...)), showsDocuments(privilege)}
	found, isKnown := c.sightExcesses[key]
	if !isKnown {
		if key.withDocuments {
			found = c.documentExcesses(grant, granting)
		}
		found = append(found, c.fieldExcesses(grant, granting)...)
		c.sightExcesses[key] = found
	}
	return found
}

func ownedBy(o owner, grants []*indexGrant) []*indexGrant {
	return lists.Filter(grants, func(g *indexGrant) bool { return g.owner == o })
}

func (c *comparison) documentExcesses(grant *indexGrant, limit []*indexGrant) (found []Reason) {
	gains := query.Gains(grant.documents(), documentsOf(limit), c.budget)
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
