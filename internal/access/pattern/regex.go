package pattern

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// regex is a parsed regular expression.
type regex struct {
	tree             *node
	habits           Habits
	differsByVersion bool
	nesting          int // the deepest level of groups, where each ~ and each repeat of a repeat is a level too
}

// Habits are marks of other regex dialects, which Lucene takes as plain characters.
type Habits struct {
	Anchor        bool // an unescaped ^ or $ outside a class
	QuestionGroup bool // a group that starts with (?
}

// Habits finds none in a pattern that is not a valid regular expression.
func (p Pattern) Habits() Habits {
	if !p.IsRegex() {
		return Habits{}
	}
	r, _ := parseFor(p.text, AnyLucene)
	return r.habits
}

// parser follows Lucene's grammar, in which any character is an operand where one is due.
type parser struct {
	regex
	rest   string
	lucene Lucene
	depth  int
	err    error // stops the parser
	value  error // the first ValueError, which counts only if the syntax is right
}

func parseFor(text string, lucene Lucene) (regex, error) {
	if lucene != AnyLucene {
		return parseRegex(text, lucene)
	}
	r, err := parseRegex(text, Lucene9)
	if err != nil {
		if newer, newerErr := parseRegex(text, Lucene10_2); newerErr == nil {
			return newer, nil
		}
	}
	return r, err
}

func parseRegex(text string, lucene Lucene) (regex, error) {
	body, closed := strings.CutSuffix(text[1:], "/")
	if !closed {
		return regex{}, &SyntaxError{"it does not end with one"}
	}
	if body == "" {
		return regex{tree: sequence()}, nil
	}
	p := parser{rest: body, lucene: lucene}
	p.tree = p.union()
	if p.rest != "" {
		p.fail("a ) has no (")
	}
	switch {
	case p.err != nil:
		return regex{}, p.err
	case p.value != nil:
		return regex{}, p.value
	default:
		return p.regex, nil
	}
}

func (p *parser) stop(err error) {
	if p.err == nil {
		p.err = err
	}
	p.rest = ""
}

func (p *parser) fail(problem string) { p.stop(&SyntaxError{problem}) }

func (p *parser) refuseValue(problem string) {
	if p.value == nil {
		p.value = &ValueError{problem}
	}
}

func (p *parser) take(token string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, token)
	return found
}

func (p *parser) sees(characters string) bool {
	return p.rest != "" && strings.IndexByte(characters, p.rest[0]) >= 0
}

func (p *parser) union() *node {
	parts := []*node{p.intersection()}
	for p.take("|") {
		parts = append(parts, p.intersection())
	}
	return union(parts...)
}

func (p *parser) intersection() *node {
	parts := []*node{p.sequence()}
	for p.take("&") {
		parts = append(parts, p.sequence())
	}
	return intersection(parts...)
}

func (p *parser) sequence() *node {
	parts := []*node{p.repeat()}
	for p.rest != "" && !p.sees(")|&") {
		parts = append(parts, p.repeat())
	}
	return sequence(parts...)
}

func (p *parser) repeat() *node {
	n := p.complement()
	for repeats := 0; ; repeats++ {
		p.nesting = max(p.nesting, p.depth+repeats-1)
		switch {
		case p.take("?"):
			n = repeat(n, 0, 1)
		case p.take("*"):
			n = repeat(n, 0, unbounded)
		case p.take("+"):
			n = repeat(n, 1, unbounded)
		case p.take("{"):
			least, most := p.count()
			n = repeat(n, least, most)
		default:
			return n
		}
	}
}

func (p *parser) count() (least, most int) {
	least, found := p.number()
	most = least
	if p.take(",") {
		most, _ = p.number()
	}
	switch {
	case !found || !p.take("}"):
		p.fail("a { does not start a count such as {2} or {2,5}")
	case most != unbounded && most < least:
		p.fail(fmt.Sprintf("the count {%d,%d} runs backwards", least, most))
	}
	return least, most
}

func (p *parser) number() (n int, found bool) {
	rest := strings.TrimLeft(p.rest, "0123456789")
	digits := p.rest[:len(p.rest)-len(rest)]
	if p.rest = rest; digits == "" {
		return unbounded, false
	}
	return p.integer(digits), true
}

func (p *parser) integer(digits string) int {
	n, err := strconv.ParseInt(digits, 10, 32)
	if err != nil {
		p.refuseValue(fmt.Sprintf("it has a number above %d", math.MaxInt32))
	}
	return int(n)
}

func (p *parser) complement() *node {
	tildes := 0
	for p.take("~") {
		tildes++
	}
	p.depth += tildes
	p.nesting = max(p.nesting, p.depth)
	n := p.atom()
	p.depth -= tildes
	if tildes%2 == 1 {
		return complement(n)
	}
	return n
}

func (p *parser) atom() *node {
	switch {
	case p.rest == "":
		p.fail("it ends with an operator")
		return noName
	case p.take("."):
		return anyCharacter
	case p.take("#"):
		return noName
	case p.take("@"):
		return anyName
	case p.take("()"):
		return sequence()
	case p.take("("):
		return p.group()
	case p.take("["):
		return oneOf(p.class())
	case p.take("<"):
		return p.interval()
	case p.take(`"`):
		text, rest, closed := strings.Cut(p.rest, `"`)
		if p.rest = rest; !closed {
			p.fail(`a " is not closed`)
		}
		return literalTree(text)
	}
	if c, found := p.namedClass(); found {
		return oneOf(c)
	}
	p.habits.Anchor = p.habits.Anchor || p.sees("^$")
	return character(p.character("it ends with a backslash"))
}

func (p *parser) group() *node {
	if p.depth++; p.depth > MaxLength {
		p.stop(ErrTooLong) // before the stack overflows
		return noName
	}
	p.habits.QuestionGroup = p.habits.QuestionGroup || p.sees("?")
	n := p.union()
	if !p.take(")") {
		p.fail("a ( is not closed")
	}
	p.depth--
	return n
}

func (p *parser) character(problemAtEnd string) rune {
	if p.take(`\`); p.rest == "" {
		p.fail(problemAtEnd)
	}
	r, size := utf8.DecodeRuneInString(p.rest)
	p.rest = p.rest[size:]
	return r
}

var (
	digitClass = class{{'0', '9'}}
	spaceClass = class{{'\t', '\n'}, {'\r', '\r'}, {' ', ' '}}
	wordClass  = class{{'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}}

	namedClasses = map[byte]class{
		'd': digitClass, 'D': digitClass.negated(),
		's': spaceClass, 'S': spaceClass.negated(),
		'w': wordClass, 'W': wordClass.negated(),
		'\\': {{'\\', '\\'}}, // Lucene counts it among these, so it never starts a range
	}
)

func (p *parser) namedClass() (class, bool) {
	if len(p.rest) < 2 || p.rest[0] != '\\' {
		return nil, false
	}
	name := p.rest[1]
	c, found := namedClasses[name]
	if found {
		p.rest = p.rest[2:]
	} else if isLetter := ('a' <= name && name <= 'z') || ('A' <= name && name <= 'Z'); isLetter {
		p.refuseValue(fmt.Sprintf(`Lucene has no \%c, only \d, \s, \w and their capitals`, name))
	}
	return c, found
}

func (p *parser) class() class {
	negated := p.take("^")
	spans := p.appendItem(nil)
	for p.err == nil && !p.take("]") {
		spans = p.appendItem(spans)
	}
	if negated {
		return newClass(spans).negated()
	}
	return newClass(spans)
}

func (p *parser) appendItem(spans []span) []span {
	if c, found := p.namedClass(); found {
		return append(spans, c...)
	}
	const unclosed = "a [ is not closed"
	escaped := p.sees(`\`)
	first := p.character(unclosed)
	if escaped && p.sees("-") {
		p.differsByVersion = true
	}
	if cannotStartRange := escaped && p.lucene == Lucene10_2; cannotStartRange || !p.take("-") {
		return append(spans, span{first, first})
	}
	last := p.character(unclosed)
	if last < first {
		p.fail(fmt.Sprintf("the range %q runs backwards", string(first)+"-"+string(last)))
	}
	return append(spans, span{first, last})
}
