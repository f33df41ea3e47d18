package diag

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Phrase is part of a sentence. It keeps our words apart from the user's text, so that the
// text stays text in a terminal and in Markdown. Treat it as immutable.
type Phrase []span

type span struct {
	text    string
	isUsers bool
}

// maxLength is the most characters of one name or value that a phrase shows.
const maxLength = 600

// Words are our own. They may hold no text of the user's.
func Words(words string) Phrase { return Phrase{{text: words}} }

// Name is a name or a pattern. It is quoted only where it would not read as one word.
func Name(name string) Phrase {
	breaksWord := func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }
	if name == "" || strings.ContainsFunc(name, breaksWord) || !norm.NFC.IsNormalString(name) {
		return Quoted(name)
	}
	return Phrase{{text: shortened(name, maxLength), isUsers: true}}
}

// Quoted is a value that is always shown in quotes.
func Quoted(value string) Phrase {
	quote := strconv.Quote
	if !norm.NFC.IsNormalString(value) { // Terraform would rewrite it to look like another name
		quote = strconv.QuoteToASCII
	}
	return Phrase{{text: quote(shortened(value, maxLength)), isUsers: true}}
}

// Verbatim is a text that is printable already, and may quote the user's or the server's.
func Verbatim(text string) Phrase {
	return Phrase{{text: strings.Join(strings.Fields(text), " "), isUsers: true}}
}

// Format puts one argument in the place of each %s in our own words.
func Format(words string, arguments ...Phrase) Phrase {
	size := 1
	for _, argument := range arguments {
		size += 1 + len(argument)
	}
	all := make(Phrase, 0, size)
	for _, argument := range arguments {
		var before string
		before, words, _ = strings.Cut(words, "%s")
		all = append(append(all, span{text: before}), argument...)
	}
	return append(all, span{text: words})
}

// Join puts our own words between phrases.
func Join(phrases []Phrase, separator string) Phrase {
	var all Phrase
	for i, p := range phrases {
		if i > 0 {
			all = append(all, span{text: separator})
		}
		all = append(all, p...)
	}
	return all
}

// Names lists names, with last before the last of them. Past most, it says how many more there are.
func Names(names []string, most int, last string) Phrase {
	var listed []Phrase
	for _, name := range names[:min(len(names), most)] {
		listed = append(listed, Name(name))
	}
	if len(names) > most {
		listed[most-1], last = Words(strconv.Itoa(len(names)-most+1)+" more"), " and "
	}
	if len(listed) < 2 {
		return Join(listed, "")
	}
	return Join(listed[:len(listed)-1], ", ").And(Words(last), listed[len(listed)-1])
}

// And gives p followed by others.
func (p Phrase) And(others ...Phrase) Phrase { return slices.Concat(p, slices.Concat(others...)) }

// String gives one printable line.
func (p Phrase) String() string {
	var text strings.Builder
	for _, s := range p {
		text.WriteString(s.text)
	}
	return text.String()
}

// Markdown gives one line with the user's text in code spans, where no markup, link or mention has effect.
func (p Phrase) Markdown() string {
	var text strings.Builder
	for _, s := range p {
		if s.isUsers {
			text.WriteString(codeSpan(s.text))
		} else {
			text.WriteString(s.text)
		}
	}
	return text.String()
}

func codeSpan(text string) string {
	fence := "`"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	if len(fence) > 1 {
		text = " " + text + " " // or a backtick at either end would join the fence
	}
	return fence + text + fence
}
