package rule

import (
	"strings"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/work"
)

// The fields that a person has.
const (
	UsernameField  = "username"
	DNField        = "dn"
	GroupsField    = "groups"
	RealmField     = "realm.name"
	MetadataPrefix = "metadata."
)

// FixedFields are the fields that are not metadata.
var FixedFields = []string{UsernameField, DNField, GroupsField, RealmField}

func isMetadata(field string) bool { return strings.HasPrefix(field, MetadataPrefix) }

// holdsNames is true of the fields that are compared loosely.
func holdsNames(field string) bool { return field == DNField || field == GroupsField }

// holdsOneText is true of the fields in which everybody has exactly one string.
func holdsOneText(field string) bool { return field == UsernameField || field == RealmField }

// Person is somebody who signs in through a realm that uses mappings.
type Person struct {
	Username, DN, Realm string // an empty DN is none
	Groups              []string
	Metadata            jsontree.Value
}

// Matches reports whether the server would match p. Where that is not certain, matches is true.
func (r Rule) Matches(p Person) (matches, isCertain bool) {
	answer := r.condition().judge(p.profile(), work.NewBudget(stepsPerQuestion))
	return answer != no, answer != maybe
}

// profile has a person's values by field. A field that it lacks is null.
type profile map[string][]trait

// trait is one value of a field.
type trait struct {
	value jsontree.Value
	name  *name // in a field that holds names
}

var missing = []trait{{value: jsontree.Value{Kind: jsontree.Null}}}

func newTrait(field string, value jsontree.Value) trait {
	if !holdsNames(field) || value.Kind != jsontree.String {
		return trait{value: value}
	}
	n := newName(value.Text)
	return trait{value, &n}
}

// Fields gives the person as rules and templates see them.
func (p Person) Fields() []jsontree.Member {
	dn := jsontree.Value{Kind: jsontree.Null}
	if p.DN != "" {
		dn = jsontree.NewString(p.DN)
	}
	fields := []jsontree.Member{
		{Key: UsernameField, Value: jsontree.NewString(p.Username)},
		{Key: DNField, Value: dn},
		{Key: GroupsField, Value: jsontree.ArrayOf(p.Groups, jsontree.NewString)},
		{Key: RealmField, Value: jsontree.NewString(p.Realm)},
	}
	for _, m := range p.Metadata.Members {
		fields = append(fields, jsontree.Member{Key: MetadataPrefix + m.Key, Value: m.Value})
	}
	return fields
}

func (p Person) profile() profile {
	traits := profile{}
	for _, field := range p.Fields() {
		traits.add(field.Key, field.Value)
	}
	return traits
}

func (p profile) add(field string, value jsontree.Value) {
	if value.Kind != jsontree.Array {
		p[field] = append(p[field], newTrait(field, value))
	} else if p[field] == nil {
		p[field] = []trait{} // an empty list is not null
	}
	for _, item := range value.Items {
		p.add(field, item)
	}
}

// truth is whether something holds. It is ordered so that max is "or" and min is "and".
type truth int

const (
	no truth = iota
	maybe
	yes
)

func truthOf(isTrue bool) truth {
	if isTrue {
		return yes
	}
	return no
}

func (v truth) opposite() truth { return yes - v }

func (c *condition) judge(p profile, budget *work.Budget) truth {
	answer := truthOf(c.op == opAll)
	switch c.op {
	case opExcept:
		return c.parts[0].judge(p, budget).opposite()
	case opTest:
		traits, found := p[c.test.field]
		if !found {
			traits = missing
		}
		for _, t := range traits {
			answer = max(answer, c.test.judge(t, budget))
		}
	case opAny:
		for i := 0; i < len(c.parts) && answer != yes; i++ {
			answer = max(answer, c.parts[i].judge(p, budget))
		}
	case opAll:
		for i := 0; i < len(c.parts) && answer != no; i++ {
			answer = min(answer, c.parts[i].judge(p, budget))
		}
	}
	return answer
}
