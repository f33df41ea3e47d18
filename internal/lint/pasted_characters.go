package lint

import (
	"fmt"
	"strings"
	"unicode"
)

const (
	quoteMarks = "\"'`“”„‘’‚«»"
	dashes     = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\uff0d"
	stars      = "\u2217\u204e\uff0a"
)

// pastedCharacter finds what a word processor, a chat or a web page adds to a name.
func pastedCharacter(name string) *slip {
	if inner, isQuoted := unquote(name); isQuoted {
		return &slip{"has quotation marks, which count as part of the name", writeOrRemove(retype(inner))}
	}
	characters := []rune(name)
	for i, c := range characters {
		if _, isPasted := typedFor(characters, i); isPasted {
			problem := fmt.Sprintf("has the character %U, which is invisible or a look-alike", c)
			return &slip{problem, writeOrRemove(retype(name))}
		}
	}
	return nil
}

func writeOrRemove(name string) string {
	if name == "" {
		return "Remove it."
	}
	return write(name)
}

// unquote leaves alone a name that merely holds a quotation or an apostrophe.
func unquote(name string) (inner string, isQuoted bool) {
	inner = strings.Trim(name, quoteMarks)
	opens, closes := strings.TrimLeft(name, quoteMarks) != name, strings.TrimRight(name, quoteMarks) != name
	// A closing single quote is also an apostrophe.
	isStray := strings.HasPrefix(name, "“") || strings.HasPrefix(name, "‘") || strings.HasSuffix(name, "”")
	hasOnlyStrayMark := isStray && !strings.ContainsAny(inner, quoteMarks)
	return inner, opens && closes || hasOnlyStrayMark
}

// retype gives the name as it would have been typed.
func retype(name string) string {
	var typed strings.Builder
	characters := []rune(name)
	for i := range characters {
		text, _ := typedFor(characters, i)
		typed.WriteString(text)
	}
	return strings.TrimSpace(typed.String())
}

// typedFor gives what stands on a keyboard for one character of a name.
func typedFor(name []rune, i int) (text string, isPasted bool) {
	c := name[i]
	isBetween := func(test func(rune) bool) bool {
		return i > 0 && i < len(name)-1 && test(name[i-1]) && test(name[i+1])
	}
	// Many scripts need joiners, wide spaces and dashes of their own.
	isInOtherScript := isBetween(func(r rune) bool { return r > unicode.MaxLatin1 && unicode.IsPrint(r) })
	switch {
	case c <= unicode.MaxASCII && (unicode.IsPrint(c) || unicode.IsSpace(c)), isInOtherScript:
		return string(c), false
	case unicode.IsSpace(c):
		return " ", true
	case unicode.In(c, unicode.Cc, unicode.Cf), c == unicode.ReplacementChar:
		return "", true
	case strings.ContainsRune(dashes, c) && !isBetween(unicode.IsSpace):
		return "-", true
	case strings.ContainsRune(stars, c):
		return "*", true
	default:
		return string(c), false
	}
}
