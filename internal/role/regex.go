package role

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// IsRegex reports whether the server reads a pattern as a regular expression.
func IsRegex(pattern string) bool { return strings.HasPrefix(pattern, "/") }

var (
	repetition = regexp.MustCompile(`^\{(\d+)(?:,(\d*))?\}`)
	interval   = regexp.MustCompile(`^<\d+-\d+>`)
)

// checkRegex checks the syntax of a Lucene regular expression between slashes. Go's regexp cannot:
// Lucene has other operators, and where an operand is due it takes any character as one.
func checkRegex(pattern string) error {
	rest, closed := strings.CutSuffix(pattern[1:], "/")
	if !closed {
		return errors.New("it does not end with one")
	}
	depth, operandDue := 0, rest != ""
	for rest != "" {
		var err error
		switch next := rest[0]; {
		case next == '(' && !strings.HasPrefix(rest, "()"):
			rest, depth, operandDue = rest[1:], depth+1, true
		case next == '~', !operandDue && (next == '|' || next == '&'):
			rest, operandDue = rest[1:], true
		case !operandDue && next == ')':
			if rest, depth = rest[1:], depth-1; depth < 0 {
				err = errors.New("a ) has no (")
			}
		case !operandDue && next == '{':
			rest, err = skipRepetition(rest)
		default:
			rest, err = skipOperand(rest)
			operandDue = false
		}
		if err != nil {
			return err
		}
	}
	switch {
	case depth > 0:
		return errors.New("a ( is not closed")
	case operandDue:
		return errors.New("it ends with an operator")
	default:
		return nil
	}
}

func skipRepetition(text string) (string, error) {
	match := repetition.FindStringSubmatch(text)
	if match == nil {
		return "", errors.New("a { does not start a count such as {2} or {2,5}")
	}
	least, _ := strconv.Atoi(match[1])
	if most, err := strconv.Atoi(match[2]); err == nil && most < least {
		return "", fmt.Errorf("the count %s runs backwards", match[0])
	}
	return text[len(match[0]):], nil
}

func skipOperand(text string) (string, error) {
	switch text[0] {
	case '(':
		return text[len("()"):], nil
	case '[':
		return skipClass(strings.TrimPrefix(text[1:], "^"))
	case '"':
		if _, rest, closed := strings.Cut(text[1:], `"`); closed {
			return rest, nil
		}
		return "", errors.New(`a " is not closed`)
	case '<':
		if match := interval.FindString(text); match != "" {
			return text[len(match):], nil
		}
		return "", errors.New("a < does not start a range of numbers such as <1-12>")
	default:
		_, rest, err := cutCharacter(text)
		return rest, err
	}
}

func skipClass(text string) (string, error) {
	for first := true; first || !strings.HasPrefix(text, "]"); first = false {
		predefined := len(text) > 1 && text[0] == '\\' && strings.ContainsRune("dDsSwW", rune(text[1]))
		from, rest, err := cutCharacter(text)
		to := from
		if strings.HasPrefix(rest, "-") && !predefined {
			to, rest, err = cutCharacter(rest[1:])
		}
		if err != nil {
			return "", errors.New("a [ is not closed")
		}
		if to < from {
			return "", fmt.Errorf("the range %q runs backwards", string(from)+"-"+string(to))
		}
		text = rest
	}
	return text[1:], nil
}

func cutCharacter(text string) (rune, string, error) {
	if text = strings.TrimPrefix(text, `\`); text == "" {
		return 0, "", errors.New("it ends with a backslash")
	}
	character, size := utf8.DecodeRuneInString(text)
	return character, text[size:], nil
}
