package access

import (
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// fieldSet is the fields of one entry: those that match its grant and not its except.
type fieldSet struct {
	origin origin // tells whose documents these fields are shown in, since approvals are judged apart
	grant  []pattern.Pattern
	except table[fieldRule]
}

// fieldRule says that a pattern is in the grant of a set, or in its except. With a nil set, the pattern is in the
// candidate's own except, so its fields need no comparing.
type fieldRule struct {
	set   *fieldSet
	hides bool
}

// isExcept is for the rules of a fieldGrants, in which only an except counts against the candidate.
func isExcept(r *row[fieldRule]) bool { return r.mode == possiblyMatched }

// fieldGrants are the fields that an indexGrant shows, with one set for each of its entries.
type fieldGrants struct {
	sets          []*fieldSet
	rules         table[fieldRule]
	underscoreRow *row[fieldRule] // stands for the underscoreFields, which every set shows
	areExact      bool
}

// underscoreFields are shown whatever the grant, unless an except hides them.
var underscoreFields = otherPattern("_*")

// metadataFields are the underscoreFields that every server is sure to show without a grant. A grant of any other
// counts as a gain, in case some server does not show it.
var metadataFields = []string{"_id", "_index", "_routing", "_source", "_version", "_seq_no", "_primary_term"}

func (g *indexGrant) fieldGrants() *fieldGrants {
	if g.fields != nil {
		return g.fields
	}
	g.fields = &fieldGrants{areExact: true, underscoreRow: &row[fieldRule]{Pattern: underscoreFields}}
	for _, e := range g.entries {
		security := e.FieldSecurity
		if security == nil {
			security = &role.FieldSecurity{Grant: []string{"*"}}
		}
		set := &fieldSet{origin: g.origin, grant: otherPatterns(security.Grant)}
		except := otherPatterns(security.Except)
		set.except.add(except, surelyMatched, fieldRule{})
		g.fields.sets = append(g.fields.sets, set)
		g.fields.rules.add(set.grant, max(g.origin, fromBaseline).mode(), fieldRule{set: set})
		g.fields.underscoreRow.entries = append(g.fields.underscoreRow.entries, fieldRule{set: set})
		g.fields.rules.add(except, possiblyMatched, fieldRule{set: set, hides: true})
		g.fields.areExact = g.fields.areExact && lists.All(slices.Concat(set.grant, except), pattern.Pattern.IsExact)
	}
	return g.fields
}

// showing takes the rows that match a field, and gives the sets that show it. The field does not matter if the
// candidate hides it.
func showing(rows []*row[fieldRule]) (sets []*fieldSet, matters bool) {
	rules, hiding := entriesOf(rows), map[*fieldSet]bool{}
	for _, rule := range rules {
		if rule.set == nil {
			return nil, false
		}
		hiding[rule.set] = hiding[rule.set] || rule.hides
	}
	for _, rule := range rules {
		if !hiding[rule.set] {
			sets = append(sets, rule.set)
		}
	}
	return sets, true
}

// uncoveredFields are a region of a pattern in the candidate's grant.
type uncoveredFields struct {
	granted pattern.Pattern
	region[fieldRule]
}

// findUncoveredFields gives the fields of a grant that are not covered by the held sets that show them.
func (c *comparison) findUncoveredFields(
	grant *indexGrant, held []*indexGrant, isCoveredBy func(shownBy []*fieldSet) bool,
) (found []uncoveredFields) {
	isCovered := func(rows []*row[fieldRule]) bool {
		sets, matters := showing(rows)
		return !matters || isCoveredBy(sets)
	}
	search := func(granted pattern.Pattern, set *fieldSet, alwaysShown []*row[fieldRule]) {
		rows, err := c.fieldRows(granted, set, held)
		if err == nil {
			err = findUncovered(granted, append(rows, alwaysShown...), c.budget, isCovered, func(r region[fieldRule]) {
				field, _ := oneField(granted, r)
				// These are a gain only if an except hid them, which the search of underscoreFields finds.
				isMetadataField := alwaysShown == nil && slices.Contains(metadataFields, field)
				if !isMetadataField {
					found = append(found, uncoveredFields{granted, r})
				}
			})
		}
		if err != nil {
			found = append(found, uncoveredFields{granted, region[fieldRule]{doubt: ComplexPatterns}})
		}
	}
	mayHideUnderscore := c.mayHideUnderscoreFields(held)
	for _, set := range grant.fieldGrants().sets {
		for _, granted := range set.grant {
			search(granted, set, nil)
		}
		if mayHideUnderscore {
			search(underscoreFields, set, underscoreRows(held))
		}
	}
	return found
}

func underscoreRows(grants []*indexGrant) (rows []*row[fieldRule]) {
	for _, g := range grants {
		rows = append(rows, g.fieldGrants().underscoreRow)
	}
	return rows
}

func (c *comparison) mayHideUnderscoreFields(grants []*indexGrant) bool {
	return slices.ContainsFunc(grants, func(g *indexGrant) bool {
		rows, err := g.fieldGrants().rules.lookUp(underscoreFields, c.budget)
		return err != nil || slices.ContainsFunc(rows, isExcept)
	})
}

// findHiddenField reports whether there may be a field that none of the grants shows.
func findHiddenField(grants []*indexGrant, budget *work.Budget) (doubt Doubt, found bool) {
	if !lists.All(grants, (*indexGrant).hidesFields) {
		return Certain, false
	}
	rows := underscoreRows(grants)
	for _, g := range grants {
		rows = append(rows, g.fieldGrants().rules.rows...)
	}
	err := eachRegion(otherPattern("*"), rows, budget, func(r region[fieldRule]) bool {
		sets, _ := showing(r.rows)
		doubt, found = r.doubt, len(sets) == 0
		return !found
	})
	if err != nil {
		return ComplexPatterns, true
	}
	return doubt, found
}

// fieldRows gives the rules that may match fields of a granted pattern.
func (c *comparison) fieldRows(granted pattern.Pattern, set *fieldSet, held []*indexGrant) ([]*row[fieldRule], error) {
	rows, err := set.except.lookUp(granted, c.budget)
	for _, g := range held {
		found, lookUpErr := g.fieldGrants().rules.lookUp(granted, c.budget)
		if lookUpErr != nil {
			return nil, lookUpErr
		}
		// What the candidate hides as well makes no difference.
		rows = append(rows, lists.Filter(found, func(r *row[fieldRule]) bool {
			return !isExcept(r) || !c.hidesToo(set, r, g.origin)
		})...)
	}
	return rows, err
}

// hidesToo reports whether the candidate's set hides all that a held except does.
func (c *comparison) hidesToo(set *fieldSet, hidden *row[fieldRule], of origin) bool {
	own, _ := set.except.lookUp(hidden.Pattern, c.budget)
	return slices.ContainsFunc(own, func(r *row[fieldRule]) bool {
		isSameAsApproved := of.isApproval() && r.String() == hidden.String()
		return isSameAsApproved || r.SurelyContains(hidden.Pattern)
	})
}

// oneField gives the name of the field, if a region has only the one.
func oneField(granted pattern.Pattern, r region[fieldRule]) (string, bool) {
	for _, matching := range r.rows {
		if field, isLiteral := matching.Literal(); isLiteral {
			return field, true
		}
	}
	return granted.Literal()
}

func (c *comparison) compareFields(grant *indexGrant, held []*indexGrant) (found []Reason) {
	if !lists.All(held, (*indexGrant).hasFieldSecurity) {
		return nil
	}
	for _, e := range c.findUncoveredFields(grant, held, func(shownBy []*fieldSet) bool { return len(shownBy) > 0 }) {
		fields := e.permission()
		showsAllFields := !grant.hasFieldSecurity() || (fields.Kind == OtherFields && !grant.hidesFields())
		if c.verb == Gain && showsAllFields {
			return []Reason{{Permission: Permission{Kind: AllFields}, Doubt: e.doubt}}
		}
		found = append(found, Reason{Permission: fields, Doubt: e.doubt})
	}
	return found
}

// permission names the fields by the narrowest pattern that matches them.
func (e uncoveredFields) permission() Permission {
	if field, isOne := oneField(e.granted, e.region); isOne {
		return Permission{Kind: OneField, Field: field}
	}
	narrowest := e.granted
	for _, r := range e.rows {
		if narrowest.SurelyContains(r.Pattern) {
			narrowest = r.Pattern
		}
	}
	if narrowest.String() == "*" {
		return Permission{Kind: OtherFields}
	}
	return Permission{Kind: MatchingFields, Field: narrowest.String()}
}
