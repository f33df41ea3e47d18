package rule

import (
	"encoding/hex"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"
)

// name is a group or a distinguished name (DN), in the forms by which the server compares it.
type name struct {
	text, lower, upper string
	folded             string // equal for texts that are equal ignoring case
	normal             string // empty unless it is known to be a DN
	isObscure          bool   // it may be a DN, of a normal form that is not known
}

func newName(text string) name {
	n := name{
		text:   text,
		lower:  cases.Lower(language.Und).String(text),
		upper:  cases.Upper(language.Und).String(text),
		folded: strings.Map(fold, text),
	}
	attribute, _, hasValue := strings.Cut(text, "=")
	startsLikeDN := hasValue && !strings.Contains(attribute, ",")
	if isEmptyDN := strings.TrimSpace(text) == ""; startsLikeDN || isEmptyDN {
		n.normal = normalForm(text)
		n.isObscure = n.normal == ""
	}
	return n
}

// fold ignores case as Java does.
func fold(r rune) rune { return unicode.ToLower(unicode.ToUpper(r)) }

// hasOddCase is true of a letter whose lower case depends on how, or where in a word, it is lowered.
func hasOddCase(r rune) bool { return fold(r) != unicode.ToLower(r) || r == 'İ' || fold(r) == 'σ' }

// The server's parser takes more than the standard does, such as values in quotes. A library for the standard would
// call those no DN at all. So everyday DNs are read here, and the rest are obscure.
var (
	component = regexp.MustCompile(
		`^ *([A-Za-z][A-Za-z0-9-]*) *=((?:[^\\,;+"<>=#]|\\[\\,;+"<>= ]|\\[[:xdigit:]]{2})+)([,;]?)`)
	escape = regexp.MustCompile(`\\(?:[[:xdigit:]]{2}|.)`)
)

// normalForm gives "" for all but an everyday DN.
func normalForm(text string) string {
	var components []string
	for {
		found := component.FindStringSubmatch(text)
		if found == nil {
			return ""
		}
		attribute, value, separator := found[1], escape.ReplaceAllStringFunc(found[2], unescape), found[3]
		if strings.ContainsFunc(value, isUnusual) || strings.TrimSpace(value) == "" {
			return ""
		}
		components = append(components, strings.ToLower(attribute)+"="+normalValue(value))
		switch text = text[len(found[0]):]; {
		case separator != "":
		case text == "":
			return strings.Join(components, ",")
		default:
			return ""
		}
	}
}

func normalValue(value string) string {
	var normal []byte
	for _, b := range []byte(strings.ToLower(strings.Join(strings.Fields(value), " "))) {
		switch {
		case b > unicode.MaxASCII:
			normal = hex.AppendEncode(append(normal, '\\'), []byte{b})
		case strings.IndexByte(`\,;+"<>=`, b) >= 0:
			normal = append(normal, '\\', b)
		default:
			normal = append(normal, b)
		}
	}
	return string(normal)
}

func unescape(escaped string) string {
	if bytes, err := hex.DecodeString(escaped[1:]); err == nil {
		return string(bytes)
	}
	return escaped[1:]
}

// isUnusual is true of a character that the server may escape or lower in a way of its own.
func isUnusual(r rune) bool {
	if r <= unicode.MaxASCII {
		return r == '#' || !unicode.IsPrint(r)
	}
	return !unicode.In(r, unicode.Lu, unicode.Ll, unicode.Lo) || r > 0xFFFF || hasOddCase(r)
}

// commonForm is shared by the spellings of a name, as far as they are known.
func (n *name) commonForm() string {
	switch {
	case n.normal != "":
		return n.normal
	case !n.isKnown():
		return n.text
	default:
		return n.folded
	}
}

func (n *name) equals(other *name) truth {
	mayBeDN := func(n *name) bool { return n.isObscure || n.normal != "" }
	switch {
	case n.folded == other.folded:
		return yes
	case n.normal != "" && other.normal != "":
		return truthOf(n.normal == other.normal)
	case mayBeDN(n) && mayBeDN(other):
		return maybe
	default:
		return no
	}
}

// isKnown reports whether all the spellings of a name have its common form.
func (n *name) isKnown() bool { return !n.isObscure && !strings.ContainsFunc(n.text, hasOddCase) }
