package effect

import (
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
)

// ruleEdits are the edited rules of a transition, each taken in both directions.
type ruleEdits struct {
	from, to []rule.Rule
	index    *rule.Index // of from
}

func (t Transition) ruleEdits() (e ruleEdits) {
	for _, name := range t.changedMappings {
		before, after := matchedBy(t.Before, name), matchedBy(t.After, name)
		if before.ID() != after.ID() && before.MayMatch() && after.MayMatch() {
			e.from, e.to = append(e.from, before, after), append(e.to, after, before)
		}
	}
	e.index = rule.NewIndex(e.from)
	return e
}

// divide splits a population by each edit in turn, since a new except takes a role only from those whom it names.
func (e ruleEdits) divide(p population) []population { return e.divideFrom(0, p) }

func (e ruleEdits) divideFrom(first int, p population) (parts []population) {
	for _, i := range lists.Filter(e.index.Following(p.people), func(i int) bool { return i >= first }) {
		split := rule.Divide(p.people, e.from[i], e.to[i])
		if isWhole := len(split) == 1 && split[0].ID() == p.people.ID(); isWhole {
			continue
		}
		for _, people := range split {
			parts = append(parts, e.divideFrom(i+1, population{mapping: p.mapping, people: people})...)
		}
		return parts
	}
	return []population{p}
}
