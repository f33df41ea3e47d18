package pattern

import (
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"terraform-provider-esroles/internal/work"
)

// bounds hold every reading of a pattern between them. They are one tree if there is only one reading.
type bounds struct{ widest, narrowest *node }

var unknown = bounds{anyName, noName}

func exactly(tree *node) bounds { return bounds{tree, tree} }

func (b bounds) or(other bounds) bounds {
	return bounds{union(b.widest, other.widest), intersection(b.narrowest, other.narrowest)}
}

func (b bounds) orNothing() bounds { return bounds{b.widest, noName} }

// read gives the widest reading of a pattern, and its uncertainty unless that is the only reading.
func read(text string, kind Kind) (language, *uncertainty) {
	if !utf8.ValidString(text) {
		text = string([]rune(text))
	}
	var b bounds
	switch {
	case isTooLong(text):
		b = unknown
	case isPlainIndexName(text, kind):
		return literalLanguage(text), nil
	case IsRegex(text):
		b = regexBounds(text)
	case strippingMatters(text):
		b = wildcardBounds(text).or(strippedBounds(text))
	case mayMatchNothing(text):
		b = wildcardBounds(text)
	default:
		return wildcardLanguage(text), nil
	}
	if b.widest == b.narrowest {
		return treeLanguage(b.widest), nil
	}
	return treeLanguage(b.widest), &uncertainty{treeLanguage(b.narrowest), strippingMatters(text)}
}

func isPlainIndexName(text string, kind Kind) bool {
	return kind == IndexNames && !IsRegex(text) && !strings.ContainsAny(text, "*?")
}

func needsTwoUnits(r rune) bool { return r > 0xFFFF }

// mayMatchNothing is true of a wildcard that the server cannot build, or builds wrongly: it joins UTF-16 units and
// then runs on code points, and from no units at all it may get no name.
func mayMatchNothing(text string) bool {
	return text == "" || strings.ContainsFunc(text, needsTwoUnits) ||
		mayBeComplex(text) && !isSurelySimple(wildcardTree(text), len(text))
}

func wildcardBounds(text string) bounds {
	if mayMatchNothing(text) {
		return exactly(wildcardTree(text)).orNothing()
	}
	return exactly(wildcardTree(text))
}

// stripsStars reports whether the server compiles two or more of texts together. It then cuts off their outer
// stars, and reads the rest afresh. It may also do so to a lone pattern, once that is pooled with another list.
func stripsStars(texts []string, kind Kind) bool {
	isCompiled := func(text string) bool { return !isPlainIndexName(text, kind) }
	first := slices.IndexFunc(texts, isCompiled)
	return first >= 0 && slices.ContainsFunc(texts[first+1:], func(text string) bool {
		return text != texts[first] && isCompiled(text)
	})
}

// stripStars leaves a final star alone if it is the only one.
func stripStars(text string) (core string, leading, trailing bool) {
	if len(text) < 2 || IsRegex(text) {
		return text, false, false
	}
	core, leading = strings.CutPrefix(text, "*")
	if strings.Count(text, "*") > 1 {
		core, trailing = strings.CutSuffix(core, "*")
	}
	return core, leading, trailing
}

func strippingMatters(text string) bool {
	core, leading, trailing := stripStars(text)
	backslashes := len(core) - len(strings.TrimRight(core, `\`))
	losesEscape := trailing && backslashes%2 == 1
	becomesEmptyOrRegex := leading && (core == "" || IsRegex(core))
	return losesEscape || becomesEmptyOrRegex
}

func strippedBounds(text string) bounds {
	core, leading, trailing := stripStars(text)
	var b bounds
	if !IsRegex(core) {
		b = wildcardBounds(core)
	} else if _, err := parseFor(core, AnyLucene); err == nil {
		b = regexBounds(core)
	} else {
		return exactly(noName)
	}
	if leading {
		b = bounds{sequence(anyName, b.widest), sequence(anyName, b.narrowest)}
	}
	if trailing {
		b = bounds{sequence(b.widest, anyName), sequence(b.narrowest, anyName)}
	}
	return b
}

func regexBounds(text string) bounds {
	older, olderErr := parseRegex(text, Lucene9)
	if olderErr == nil && !older.differsByVersion {
		return treeBounds(older.tree, len(text))
	}
	newer, newerErr := parseRegex(text, Lucene10_2)
	switch {
	case errors.Join(olderErr, newerErr) == nil:
		return treeBounds(older.tree, len(text)).or(treeBounds(newer.tree, len(text)))
	case olderErr == nil:
		return treeBounds(older.tree, len(text)).orNothing()
	case newerErr == nil:
		return treeBounds(newer.tree, len(text)).orNothing()
	default:
		return unknown
	}
}

func treeBounds(tree *node, length int) bounds {
	a := newAutomaton(work.NewBudget(stepsToMeasure))
	b, _ := a.starBounds(tree)
	switch {
	case a.err != nil:
		return unknown
	case !isSurelySimple(tree, length):
		return b.orNothing()
	default:
		return b
	}
}

// starBounds allows for Lucene's star, which on an empty language may match nothing, not even the empty name.
// hasName is true if the narrowest reading plainly matches something, which saves a search.
func (a *automaton) starBounds(n *node) (b bounds, hasName bool) {
	if n.op == opClass {
		return exactly(n), len(n.class) > 0
	}
	wide, narrow := *n, *n
	wide.parts, narrow.parts = make([]*node, len(n.parts)), make([]*node, len(n.parts))
	named := 0
	for i, part := range n.parts {
		partBounds, partHasName := a.starBounds(part)
		wide.parts[i], narrow.parts[i] = partBounds.widest, partBounds.narrowest
		if partHasName {
			named++
		}
	}
	switch n.op {
	case opComplement:
		wide.parts, narrow.parts = narrow.parts, wide.parts
	case opUnion:
		hasName = named > 0
	case opSequence:
		hasName = named == len(n.parts)
	case opRepeat:
		isStar := n.least == 0 && n.most == unbounded
		if isStar && named == 0 && a.isEmpty(a.compile(narrow.parts[0])) {
			return bounds{&wide, noName}, false
		}
		hasName = named > 0 || n.least == 0
	}
	if slices.Equal(wide.parts, narrow.parts) {
		return exactly(n), hasName
	}
	return bounds{&wide, &narrow}, hasName
}
