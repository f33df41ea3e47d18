package rule

import (
	"math"
	"strconv"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/work"
)

// test asks whether a field has one value of a rule.
type test struct {
	field     string
	value     jsontree.Value
	key       string // tests that share it match the same people
	isPattern bool
	texts     pattern.Pattern // of a string: what it matches. Of a plain name, that is one form of it
	name      *name           // of a plain string in a field that holds names
	ancestor  *name           // of a pattern *,DN in such a field, which also matches all below that DN
}

// IsPattern reports whether the server reads a value as a wildcard or a regular expression.
func IsPattern(text string) bool {
	isRegex := len(text) > 1 && strings.HasPrefix(text, "/") && strings.HasSuffix(text, "/")
	return isRegex || strings.Contains(text, "*")
}

func newTest(field string, value jsontree.Value) *test {
	t := &test{field: field, value: value, isPattern: value.Kind == jsontree.String && IsPattern(value.Text)}
	identity := value.String()
	switch {
	case t.isPattern:
		t.texts = pattern.ParseList([]string{value.Text}, pattern.OtherNames)[0]
		if rest, found := strings.CutPrefix(value.Text, "*,"); found && holdsNames(field) {
			t.ancestor = ancestorNamed(rest)
		}
	case value.Kind != jsontree.String:
	case holdsNames(field):
		t.name = newTrait(field, value).name
		t.texts = pattern.Exactly(t.name.commonForm())
		identity = "name" + strconv.Quote(t.name.commonForm())
	default:
		t.texts = pattern.Exactly(value.Text)
	}
	t.key = strconv.Quote(field) + identity
	return t
}

func ancestorNamed(text string) *name {
	n := newName(text)
	mayBeDN := n.normal != "" || n.isObscure
	if !mayBeDN || strings.Contains(text, "*") {
		return nil
	}
	return &n
}

func (t *test) judge(have trait, budget *work.Budget) truth {
	switch {
	case have.value.Kind == jsontree.Object:
		return maybe // some versions cannot sign such a person in
	case have.value.Kind != t.value.Kind:
		return no
	case t.name != nil:
		return t.name.equals(have.name)
	case have.name != nil:
		return t.judgeName(have.name, budget)
	case t.isPattern:
		return t.judgeText(have.value.Text, budget)
	case t.value.Kind == jsontree.Number:
		return truthOf(isSameNumber(t.value.Text, have.value.Text))
	default:
		return truthOf(t.value.Text == have.value.Text)
	}
}

func (t *test) judgeName(n *name, budget *work.Budget) truth {
	answer := max(t.judgeText(n.text, budget), t.judgeText(n.lower, budget), t.judgeText(n.upper, budget))
	switch {
	case n.isObscure:
		return max(answer, maybe)
	case n.normal == "":
		return answer
	default:
		return max(answer, t.judgeNormalForm(n.normal, budget))
	}
}

func (t *test) judgeNormalForm(normal string, budget *work.Budget) truth {
	answer := t.judgeText(normal, budget)
	switch {
	case t.ancestor == nil:
		return answer
	case t.ancestor.isObscure:
		return max(answer, maybe)
	default:
		return max(answer, truthOf(strings.HasSuffix(normal, ","+t.ancestor.normal)))
	}
}

func (t *test) judgeText(text string, budget *work.Budget) truth {
	mayMatch, err := t.texts.Widest().Matches(text, budget)
	if err != nil {
		return maybe
	}
	if !mayMatch || t.texts.IsExact() {
		return truthOf(mayMatch)
	}
	if matches, err := t.texts.Narrowest().Matches(text, budget); err == nil && matches {
		return yes
	}
	return maybe
}

// isSameNumber compares as the server does: integers exactly, and anything else as doubles, where -0 is not 0.
func isSameNumber(inRule, have string) bool {
	if exact, err := strconv.ParseInt(have, 10, 64); err == nil {
		return strconv.FormatInt(exact, 10) == inRule
	}
	wanted, _ := strconv.ParseFloat(inRule, 64)
	rough, _ := strconv.ParseFloat(have, 64)
	return math.Float64bits(wanted) == math.Float64bits(rough)
}
