package query

import (
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/work"
)

// Gain is a kind of document that one side matches and the other may not.
type Gain struct {
	// Where names the documents. It follows the word "where" and does not say which side has them.
	Where diag.Phrase
	// Certain is false if the answer rests on leaves that could be related in ways that cannot be known.
	Certain bool
	// TooComplex means that the budget ran out.
	TooComplex bool
}

// maxGains counts the last one, which only says that there are more.
const maxGains = 5

// Gains names the documents that some query of candidate matches and no query of limit does.
// It is empty only if there surely are none.
func Gains(candidate, limit []Query, b *work.Budget) []Gain {
	added, allowed := union(notIn(limit, candidate)), union(limit)
	if added == nothing || allowed == everything {
		return nil
	}
	c := newCircuit(b)
	goals := c.addAll(alternatives(added))
	c.want(c.addThreshold(1, goals))
	// With a parent even for a lone leaf, parents show every use of a leaf.
	outside := c.addThreshold(1, []literal{c.add(allowed)}).opposite()
	c.require(outside)
	c.relate()

	var gains []Gain
	for {
		if goals = c.find(goals); len(goals) == 0 || c.exhausted {
			break
		}
		evidence := c.evidence(goals[0], outside)
		conditions := c.conditions(evidence)
		gain := Gain{Where: c.describe(conditions), Certain: c.areIndependent(evidence)}
		if len(gains) == maxGains-1 || slices.ContainsFunc(gains, gain.readsLike) {
			gain.Where = diag.Words("further conditions hold")
			return append(gains, gain)
		}
		gains = append(gains, gain)
		c.backTo(0)
		c.exclude(conditions)
	}
	if c.exhausted {
		gains = append(gains, Gain{Where: diag.Words("the queries are too complex to compare"), TooComplex: true})
	}
	return gains
}

func (g Gain) readsLike(other Gain) bool { return g.Where.String() == other.Where.String() }

// notIn gives the queries whose text is not in known. It needs no budget, so that no change is never too complex.
func notIn(known, queries []Query) []Query {
	texts := make(map[string]bool, len(known))
	for _, q := range known {
		texts[q.text] = true
	}
	var others []Query
	for _, q := range queries {
		if !texts[q.text] {
			others = append(others, q)
		}
	}
	return others
}

func union(queries []Query) formula {
	formulas := make([]formula, len(queries))
	for i, q := range queries {
		formulas[i] = q.formula
	}
	return anyOf(formulas...)
}

// condition is one literal on a leaf, or several on values of one field: it has any of them, or none.
type condition []literal

// subject is what leaves have in common that read alike but for their value.
type subject struct {
	kind        leafKind
	name, field string
}

func (l *leaf) subject() subject { return subject{l.kind, l.name, l.field} }

func (c *circuit) leafOf(x literal) *leaf { return c.nodes[x.node()].leaf }

// conditions keeps the evidence that a reader needs: that tenant is "b", but not that it is not "a".
func (c *circuit) conditions(evidence []literal) []condition {
	c.spend(nodeCost * len(evidence))
	var conditions []condition
	affirmed := map[subject]int{}
	for _, x := range evidence {
		if !x.isNegated() {
			affirmed[c.leafOf(x).subject()]++
			conditions = append(conditions, condition{x})
		}
	}
	for i, only := range conditions {
		if l := c.leafOf(only[0]); l.isValue() && affirmed[l.subject()] == 1 {
			conditions[i] = c.interchangeable(only[0])
		}
	}
	denied := map[subject]int{}
	for _, x := range evidence {
		l := c.leafOf(x)
		isAffirmedToo := affirmed[l.subject()] > 0 && l.kind != inRange
		if !x.isNegated() || isAffirmedToo {
			continue
		}
		if i, found := denied[l.subject()]; found && l.kind != inRange {
			conditions[i] = append(conditions[i], x)
		} else {
			denied[l.subject()] = len(conditions)
			conditions = append(conditions, condition{x})
		}
	}
	return conditions
}

// interchangeable gives x and the other values of its field that are used in just the same places.
func (c *circuit) interchangeable(x literal) condition {
	values, n := condition{x}, &c.nodes[x.node()]
	siblings := c.nodes[n.parents[0].node()].parts
	for i, sibling := range siblings {
		other := &c.nodes[sibling.node()]
		isRepeat := other == n || i > 0 && siblings[i-1].node() == sibling.node()
		if !c.spend(1+len(other.parents)) || isRepeat || other.leaf == nil {
			continue
		}
		if other.leaf.subject() == n.leaf.subject() && slices.Equal(other.parents, n.parents) {
			values = append(values, sibling&^1)
		}
	}
	return values
}

// exclude keeps the search away from documents that have been named.
func (c *circuit) exclude(conditions []condition) {
	parts := make([]literal, len(conditions))
	for i, literals := range conditions {
		need := 1
		if literals[0].isNegated() {
			need = len(literals)
		}
		parts[i] = c.addThreshold(need, literals)
	}
	c.require(c.addThreshold(len(parts), parts).opposite())
}

// areIndependent reports whether no leaf that must hold is likely to be empty or to imply one that must fail.
func (c *circuit) areIndependent(evidence []literal) bool {
	c.spend(nodeCost * len(evidence))
	type value struct{ field, loose string }
	values := map[value]bool{}
	fields := map[string]bool{} // of the leaves that hold: whether one is more than a value
	for _, x := range evidence {
		if l := c.leafOf(x); !x.isNegated() {
			if l.kind == inRange && l.span.looksEmpty() {
				return false
			}
			fields[l.field] = fields[l.field] || !l.isValue() && l.kind != exists
			if l.isValue() {
				values[value{l.field, l.looseValue()}] = true
			}
		}
	}
	for _, x := range evidence {
		if !x.isNegated() || len(fields) == 0 {
			continue
		}
		l := c.leafOf(x)
		isMoreThanValue, sharesField := fields[l.field]
		couldBeAnyField := l.field == "" || fields[""]
		if couldBeAnyField {
			return false
		}
		if !sharesField {
			continue
		}
		isJustAnotherValue := !isMoreThanValue && l.isValue() && !values[value{l.field, l.looseValue()}]
		if !isJustAnotherValue {
			return false
		}
	}
	return true
}
