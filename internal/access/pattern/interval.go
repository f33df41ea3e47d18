package pattern

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// interval reads the rest of <n-m>. Bounds of one written length fix the width; otherwise any zeros may lead.
func (p *parser) interval() *node {
	text, rest, closed := strings.Cut(p.rest, ">")
	from, to, _ := strings.Cut(text, "-")
	fromDigits, toDigits := asciiDigits(from), asciiDigits(to)
	if !closed || fromDigits == "" || toDigits == "" {
		p.fail("a < does not start a range of numbers such as <1-12>")
		return noName
	}
	p.rest = rest
	a, b := p.integer(fromDigits), p.integer(toDigits)
	low, high := strconv.Itoa(min(a, b)), strconv.Itoa(max(a, b))

	if width := utf8.RuneCountInString(from); width == utf8.RuneCountInString(to) {
		padding := literalTree(zeros(width - len(high)))
		return sequence(padding, between(zeros(len(high)-len(low))+low, high))
	}
	var lengths []*node
	for len(low) < len(high) {
		lengths = append(lengths, between(low, nines(len(low))))
		low = "1" + zeros(len(low))
	}
	return sequence(repeat(character('0'), 0, unbounded), union(append(lengths, between(low, high))...))
}

// between matches the numbers from low to high, which have one length.
func between(low, high string) *node {
	if low == zeros(len(low)) && high == nines(len(high)) {
		return repeat(oneOf(digitClass), len(low), len(low))
	}
	first, last, rest := rune(low[0]), rune(high[0]), len(low)-1
	if first == last {
		return sequence(character(first), between(low[1:], high[1:]))
	}
	parts := []*node{
		sequence(character(first), between(low[1:], nines(rest))),
		sequence(character(last), between(zeros(rest), high[1:])),
	}
	if first+1 < last {
		parts = append(parts, sequence(oneOf(class{{first + 1, last - 1}}), between(zeros(rest), nines(rest))))
	}
	return union(parts...)
}

func zeros(n int) string { return strings.Repeat("0", n) }
func nines(n int) string { return strings.Repeat("9", n) }

// asciiDigits reads a number as Java does, with a plus sign or in any script. It gives "" for anything else.
func asciiDigits(text string) string {
	var digits []byte
	for _, r := range strings.TrimPrefix(text, "+") {
		if !unicode.IsDigit(r) || needsTwoUnits(r) {
			return ""
		}
		zero := r // each script has its ten digits in a row
		for unicode.IsDigit(zero - 1) {
			zero--
		}
		digits = append(digits, '0'+byte(r-zero))
	}
	return string(digits)
}
