package access

import (
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// fieldSet is the fields of one entry: those that match its grant and not its except.
type fieldSet struct {
	owner  owner // for an approval, whose documents these fields are shown of
	grant  []pattern.Pattern
	except table[fieldRule]
}

// fieldRule is what a pattern does for a set. Without a set, it takes its fields out of the question.
type fieldRule struct {
	set   *fieldSet
	hides bool
}

// fieldGrants are the fields of an indexGrant.
type fieldGrants struct {
	sets     []*fieldSet
	rules    table[fieldRule]
	unasked  *row[fieldRule] // the underscoreFields of every set
	areExact bool
}

// underscoreFields are shown whatever the grant, unless an except hides them.
var underscoreFields = otherName("_*")

// metadataFields are the underscoreFields that every server is sure to show.
// A grant of any other counts as a gain, in case a server shows only these unasked.
var metadataFields = []string{"_id", "_index", "_routing", "_source", "_version", "_seq_no", "_primary_term"}

func (g *indexGrant) fieldGrants() *fieldGrants {
	if g.fields != nil {
		return g.fields
	}
	g.fields = &fieldGrants{areExact: true, unasked: &row[fieldRule]{Pattern: underscoreFields}}
	for _, e := range g.entries {
		security := e.FieldSecurity
		if security == nil {
			security = &role.FieldSecurity{Grant: []string{"*"}}
		}
		set := &fieldSet{owner: g.owner, grant: pattern.ParseList(security.Grant, pattern.OtherNames)}
		except := pattern.ParseList(security.Except, pattern.OtherNames)
		set.except.add(except, narrowly, fieldRule{})
		g.fields.sets = append(g.fields.sets, set)
		g.fields.rules.add(set.grant, max(g.owner, theLimit).reading(), fieldRule{set: set})
		g.fields.unasked.entries = append(g.fields.unasked.entries, fieldRule{set: set})
		g.fields.rules.add(except, widely, fieldRule{set: set, hides: true})
		isInexact := func(p pattern.Pattern) bool { return !p.IsExact() }
		g.fields.areExact = g.fields.areExact && !slices.ContainsFunc(slices.Concat(set.grant, except), isInexact)
	}
	return g.fields
}

// showing gives the sets that show a field which these rows match, or false if the field is out of the question.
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

// fieldExcess is fields of the candidate that the limit does not show well enough.
type fieldExcess struct {
	granted pattern.Pattern
	region[fieldRule]
}

// findFieldExcesses gives the fields of a grant for which isEnough rejects the limit's sets that show them.
func (c *comparison) findFieldExcesses(
	grant *indexGrant, limit []*indexGrant, isEnough func(shownBy []*fieldSet) bool,
) (found []fieldExcess) {
	isCovered := func(rows []*row[fieldRule]) bool {
		sets, matters := showing(rows)
		return !matters || isEnough(sets)
	}
	search := func(granted pattern.Pattern, set *fieldSet, unasked []*row[fieldRule]) {
		rows, err := c.fieldRows(granted, set, limit)
		if err == nil {
			err = findExcess(granted, append(rows, unasked...), c.budget, isCovered, func(r region[fieldRule]) {
				field, _ := oneField(granted, r)
				isLeftForLater := unasked == nil && slices.Contains(metadataFields, field)
				if !isLeftForLater {
					found = append(found, fieldExcess{granted, r})
				}
			})
		}
		if err != nil {
			found = append(found, fieldExcess{granted, region[fieldRule]{doubt: ComplexPatterns}})
		}
	}
	mayHideUnasked, unasked := c.mayHideUnderscoreFields(limit), unaskedRows(limit)
	for _, set := range grant.fieldGrants().sets {
		for _, granted := range set.grant {
			search(granted, set, nil)
		}
		if mayHideUnasked {
			search(underscoreFields, set, unasked)
		}
	}
	return found
}

func unaskedRows(grants []*indexGrant) (rows []*row[fieldRule]) {
	for _, g := range grants {
		rows = append(rows, g.fieldGrants().unasked)
	}
	return rows
}

func (c *comparison) mayHideUnderscoreFields(grants []*indexGrant) bool {
	return slices.ContainsFunc(grants, func(g *indexGrant) bool {
		rows, err := g.fieldGrants().rules.near(underscoreFields, c.budget)
		return err != nil || slices.ContainsFunc(rows, func(r *row[fieldRule]) bool { return r.reading == widely })
	})
}

// findHiddenField reports whether there may be a field that none of the grants shows.
func (c *comparison) findHiddenField(grants []*indexGrant) (doubt Doubt, found bool) {
	if slices.ContainsFunc(grants, func(g *indexGrant) bool { return !g.hidesFields() }) {
		return Certain, false
	}
	rows := unaskedRows(grants)
	for _, g := range grants {
		rows = append(rows, g.fieldGrants().rules.rows...)
	}
	err := eachRegion(otherName("*"), rows, c.budget, func(r region[fieldRule]) bool {
		sets, _ := showing(r.rows)
		doubt, found = r.doubt, len(sets) == 0
		return !found
	})
	if err != nil {
		return ComplexPatterns, true
	}
	return doubt, found
}

// fieldRows gives the rules that bear on a granted pattern.
func (c *comparison) fieldRows(granted pattern.Pattern, set *fieldSet, limit []*indexGrant) ([]*row[fieldRule], error) {
	rows, err := set.except.near(granted, c.budget)
	for _, g := range limit {
		near, nearErr := g.fieldGrants().rules.near(granted, c.budget)
		if nearErr != nil {
			return nil, nearErr
		}
		// What the candidate hides as well makes no difference.
		rows = append(rows, lists.Filter(near, func(r *row[fieldRule]) bool {
			return r.reading != widely || !c.hidesToo(set, r, g.owner)
		})...)
	}
	return rows, err
}

func (c *comparison) hidesToo(set *fieldSet, hidden *row[fieldRule], of owner) bool {
	own, _ := set.except.near(hidden.Pattern, c.budget)
	return slices.ContainsFunc(own, func(r *row[fieldRule]) bool {
		return r.SurelyContains(hidden.Pattern) || of.isApproval() && r.String() == hidden.String()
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

func (c *comparison) fieldExcesses(grant *indexGrant, limit []*indexGrant) (found []Reason) {
	if slices.ContainsFunc(limit, func(g *indexGrant) bool { return !g.hasFieldSecurity() }) {
		return nil
	}
	for _, e := range c.findFieldExcesses(grant, limit, func(shownBy []*fieldSet) bool { return len(shownBy) > 0 }) {
		fields := e.permission()
		showsAllFields := !grant.hasFieldSecurity() || (fields.Kind == OtherFields && !grant.hidesFields())
		if c.verb == Gain && showsAllFields {
			return []Reason{{Permission: Permission{Kind: AllFields}, Doubt: e.doubt}}
		}
		found = append(found, Reason{Permission: fields, Doubt: e.doubt})
	}
	return found
}

func (g *indexGrant) hidesFields() bool {
	return !slices.ContainsFunc(g.entries, func(e role.IndexEntry) bool { return !e.LimitsFields() })
}

// permission names the fields by the narrowest pattern that matches them.
func (e fieldExcess) permission() Permission {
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
