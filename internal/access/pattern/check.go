package pattern

import (
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"
)

// MaxLength is the most characters that a pattern may have. The server has no such limit.
const MaxLength = 20_000

// maxNesting keeps well clear of the depth at which a regular expression overflows a node's stack.
const maxNesting = 100

// Lucene is a generation of its syntax.
type Lucene int

const (
	AnyLucene  Lucene = iota // valid means valid in some generation
	Lucene9                  // up to 10.1, so Elasticsearch 8 and 9.0
	Lucene10_2               // from Elasticsearch 9.1, where no escaped character starts a range
)

var (
	ErrTooLong             = fmt.Errorf("it has more than %d characters", MaxLength)
	ErrTooDeep             = fmt.Errorf("it is nested more than %d levels deep", maxNesting)
	ErrTooComplexForLucene = errors.New("it is too complex for the server to compile")
)

// SyntaxError is a regular expression that is malformed.
type SyntaxError struct{ Problem string }

func (e *SyntaxError) Error() string { return e.Problem }

// ValueError is a well-formed regular expression with an escape or a number that Lucene does not take.
type ValueError struct{ Problem string }

func (e *ValueError) Error() string { return e.Problem }

// StrippedError is a wildcard that is an invalid regular expression once the server has cut off its outer stars.
type StrippedError struct {
	Regex string
	Cause error
}

func (e *StrippedError) Error() string {
	return fmt.Sprintf("without its outer stars it starts with a slash, so it is a regular expression, but %v", e.Cause)
}

// CheckSyntax is the quick part of Check, which leaves out length and complexity.
func CheckSyntax(text string, lucene Lucene) error {
	if !IsRegex(text) {
		return nil
	}
	_, err := parseFor(text, lucene)
	return err
}

// Check gives a *SyntaxError, a *ValueError, ErrTooLong, ErrTooDeep, ErrTooComplexForLucene or nil
// for one pattern alone.
func Check(text string, kind Kind, lucene Lucene) error {
	var r regex
	if IsRegex(text) {
		var err error
		if r, err = parseFor(text, lucene); err != nil {
			return err
		}
	}
	switch {
	case isTooLong(text):
		return ErrTooLong
	case r.nesting > maxNesting:
		return ErrTooDeep
	case isPlainIndexName(text, kind):
		return nil
	case IsRegex(text) && exceedsEffort(r.tree, maxRegexEffort),
		!IsRegex(text) && mayBeComplex(text) && exceedsEffort(wildcardTree(text), lucene.maxWildcardEffort()):
		return ErrTooComplexForLucene
	default:
		return nil
	}
}

// CheckList gives for each text what Check does, or a *StrippedError if it is only this list that breaks it.
func CheckList(texts []string, kind Kind, lucene Lucene) []error {
	neverCompiled := kind == IndexNames && slices.Contains(texts, "*")
	stripped := stripsStars(texts, kind) && !neverCompiled
	errs := make([]error, len(texts))
	for i, text := range texts {
		errs[i] = Check(text, kind, lucene)
		core, leading, _ := stripStars(text)
		becomesRegex := stripped && leading && IsRegex(core)
		if errs[i] == nil && becomesRegex {
			if err := Check(core, kind, lucene); err != nil {
				errs[i] = &StrippedError{core, err}
			}
		}
	}
	return errs
}

func isTooLong(text string) bool {
	return len(text) > MaxLength && utf8.RuneCountInString(text) > MaxLength
}
