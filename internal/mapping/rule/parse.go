package rule

import (
	"math"
	"math/big"
	"strconv"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
)

const (
	exampleRule = `{"field": {"groups": "hr"}}`
	useRuleKey  = `Use "any", "all", "except" or "field".`
)

// Parse checks only the shape of a rule. With problems, it gives the zero Rule.
func Parse(document jsontree.Value, at diag.Path) (Rule, diag.Problems) {
	var p parser
	p.rule(document, at, false)
	if len(p.problems) > 0 {
		return Rule{}, p.problems
	}
	return Rule{&prepared{document: document.Rewrite(spellAsInteger)}}, nil
}

type parser struct{ problems diag.Problems }

func (p *parser) rule(document jsontree.Value, at diag.Path, isInAll bool) {
	switch {
	case document.Kind == jsontree.Absent:
		p.problems.Add(at, "it is missing. Say whom the mapping is for, such as %s.", exampleRule)
	case document.Kind != jsontree.Object:
		p.problems.Add(at, "a rule must be an object, not %s. Write one such as %s.", document.Kind, exampleRule)
	case len(document.Members) == 0:
		p.problems.Add(at, "a rule must have one key, and this has none. %s", useRuleKey)
	case len(document.Members) > 1:
		p.problems.Add(at, `a rule must have one key, and this has %d. Make a rule of each, and list them `+
			`under "all" or "any".`, len(document.Members))
	default:
		p.member(document.Members[0], at, isInAll)
	}
}

func (p *parser) member(member jsontree.Member, rule diag.Path, isInAll bool) {
	at := rule.Key(member.Key)
	switch member.Key {
	case anyKey, allKey:
		if member.Value.Kind != jsontree.Array {
			p.problems.Add(at, "it must be a list, not %s. Put its rules in [ ].", member.Value.Kind)
		}
		for i, item := range member.Value.Items {
			p.rule(item, at.Index(i), member.Key == allKey)
		}
	case exceptKey:
		if !isInAll {
			p.problems.Add(at, `it is allowed only directly in an "all". Write {"all": [{"except": ...}]}.`)
		}
		p.rule(member.Value, at, false)
	case fieldKey:
		p.field(member.Value, at)
	default:
		remedy := diag.DidYouMean(member.Key, []string{anyKey, allKey, exceptKey, fieldKey}, useRuleKey)
		p.problems.Add(rule, "%s is not a kind of rule. %s", diag.Quoted(member.Key), remedy)
	}
}

func (p *parser) field(document jsontree.Value, at diag.Path) {
	switch {
	case len(document.Members) > 1:
		p.problems.Add(at, `it must name one field, and names %d. Make a rule of each, and list them under `+
			`"all" or "any".`, len(document.Members))
	case len(document.Members) == 0 || document.Members[0].Key == "":
		p.problems.Add(at, "it must be an object that names one field. Write a rule such as %s.", exampleRule)
	default:
		field := document.Members[0]
		if len(asList(field.Value)) == 0 {
			p.problems.Add(at.Key(field.Key), `the list is empty. Add a value, or match nobody with {"any": []}.`)
		}
		EachValue(field, at, p.value)
	}
}

// EachValue visits the value of a field, or each value in its list.
func EachValue(field jsontree.Member, at diag.Path, visit func(jsontree.Value, diag.Path)) {
	if field.Value.Kind != jsontree.Array {
		visit(field.Value, at.Key(field.Key))
	}
	for i, item := range field.Value.Items {
		visit(item, at.Key(field.Key).Index(i))
	}
}

func (p *parser) value(value jsontree.Value, at diag.Path) {
	switch value.Kind {
	case jsontree.Array, jsontree.Object:
		p.problems.Add(at, "it is %s. Use a string, a number, a boolean or null, or one flat list of those.",
			value.Kind)
	case jsontree.Number:
		if _, isInteger := integer(value.Text); !isInteger {
			p.problems.Add(at, "%s is not a 64-bit integer, and the server keeps no other number in a rule. "+
				"Use an integer, or a string if the field holds text.", diag.Excerpt(value.Text, 40))
		}
	}
}

// integer reads a number by its value, so that 1.0 and 1e3 are integers.
func integer(number string) (value int64, isInteger bool) {
	if rough, err := strconv.ParseFloat(number, 64); err != nil || math.Abs(rough) > math.MaxInt64 {
		return 0, false // before its digits are spelt out
	}
	exact, isRead := new(big.Rat).SetString(number)
	if !isRead || !exact.IsInt() || !exact.Num().IsInt64() {
		return 0, false
	}
	return exact.Num().Int64(), true
}

func spellAsInteger(value jsontree.Value) jsontree.Value {
	if value.Kind == jsontree.Number {
		number, _ := integer(value.Text)
		value.Text = strconv.FormatInt(number, 10)
	}
	return value
}
