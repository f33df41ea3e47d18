package pattern

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/work"
)

func matches(t *testing.T, p Pattern, name string) bool {
	t.Helper()
	matches, err := p.language.matches(name, ample())
	if err != nil {
		t.Fatal(err)
	}
	return matches
}

func TestReadings(t *testing.T) {
	for _, test := range []struct{ text, surely, perhaps, never string }{
		{`a\b`, `a\b`, ``, `ab`},
		{`a\*`, `a*`, ``, `ab a\b`},
		{`/\d\w[\D][^\S]?/`, `1_a`, ``, `a_a 1-a 111 1_aa`},
		{`/[\\-a]/`, `\ - a`, ``, `_`},
		{`/<1-12>/`, `1 007 12`, ``, `0 13`},
		{`/<01-12>/`, `07`, ``, `7 007`},
		{`*/.*|team/*`, `a/.b|team/`, `a`, ``},
		{`*/a`, ``, `b/a`, `a`},
		{`**`, ``, `a`, ``},
		{`*a\*`, ``, `a* a\b`, `ab`},
		{`😀*`, ``, `😀a`, `a`},
		{`/a#*|b/`, `b`, `a`, `c`},
		{`/~(a#*)/`, `b`, `a`, ``},
		{`/[\.-9]/`, `. 9`, `- 5`, `a`},
		{`/[a-z\.-]+/`, ``, `a.-`, `1`},
		{`/(a/`, ``, `a b`, ``},
		{`/a.{6000}|b/`, ``, `b`, `c`},
		{`*a` + strings.Repeat("?", 20), ``, strings.Repeat("a", 21), `a`},
		{strings.Repeat("a", MaxLength) + "*", ``, `b`, ``},
	} {
		p := parse(test.text)[0]
		if p.IsExact() != (test.perhaps == "") || !allExact(p.Widest(), p.Narrowest()) {
			t.Errorf("%.40s: exact is %v", p, p.IsExact())
		}
		wants := map[string][2]bool{test.surely: {true, true}, test.perhaps: {true, false}, test.never: {}}
		for names, want := range wants {
			for name := range strings.FieldsSeq(names) {
				if got := [2]bool{matches(t, p.Widest(), name), matches(t, p.Narrowest(), name)}; got != want {
					t.Errorf("%.40s on %s: widest and narrowest give %v", p, name, got)
				}
			}
		}
	}
}

func TestBackslashEscapesInOtherNames(t *testing.T) {
	if name, ok := ParseList([]string{`a\b\*`}, OtherNames)[0].Literal(); name != "ab*" || !ok {
		t.Errorf("got %q, %v", name, ok)
	}
}

func TestSurelyContainsTheFirstOfAnotherList(t *testing.T) {
	for lists, want := range map[[2]string]bool{
		{"*", "/(/"}: true, {"a*", "/a(b|c)/"}: true, {"a*b", "a?b"}: true, {"a*a", "a"}: false, {"a*a", "/a+/"}: false,
		{`/[\.-9]/`, `/[\.-9]/`}: true, {"/.*a.{20}/", "/.*a.{20}/"}: true,
		{"** a*", "** b*"}: true, {"**", "**"}: false, {"** a*", "** b"}: false, {"** a*", "** **"}: false,
	} {
		p, q := parse(strings.Fields(lists[0])...)[0], parse(strings.Fields(lists[1])...)[0]
		if p.SurelyContains(q) != want {
			t.Errorf("%q: want %v", lists, want)
		}
	}
	if p := parse("**", "a*")[0]; p.Narrowest().SurelyContains(p.Widest()) {
		t.Error("two readings of one text pass for the same")
	}
}

func TestCheck(t *testing.T) {
	is := func(want error) func(error) bool { return func(err error) bool { return errors.Is(err, want) } }
	for texts, right := range map[string]func(error) bool{
		`// /a-.*&~(a-b)/ /[^a-z\]]{2,}"(x"()/ /*a/ /[]a]/ /[\w-]/ /a\// /[a-z\.-]+/ /[a-\z]/ /.*a.{10}/ */a`: is(nil),

		`/ /a /(a/ /a)/ /[a/ /[z-a]/ /a{/ /a{3,1}/ /a|/ /~/ /"a/ /<a>/ /a\/ /(a|)/ /\b(/`: hasType[*SyntaxError],
		`/logs\b/ /[\n]/ /<1-2147483648>/ /a{2147483648}/`:                                hasType[*ValueError],

		`/~(.*a.{20})&~(.*b.{20})/ /x~(.*a.{20})y/ /(.*a.{20})&(.*b.{20})/`:            is(ErrTooComplexForLucene),
		`/.*a.{20}/ /a{2147483647}/ *a` + strings.Repeat("?", 20):                      is(ErrTooComplexForLucene),
		strings.Repeat("a", MaxLength+1) + " /" + strings.Repeat("(", 5_000_000) + "/": is(ErrTooLong),
	} {
		for text := range strings.FieldsSeq(texts) {
			if err := Check(text, IndexNames, AnyLucene); !right(err) {
				t.Errorf("%.40s: %v", text, err)
			}
		}
	}
}

func hasType[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

func TestCheckList(t *testing.T) {
	for list, broken := range map[string]bool{"*/a b*": true, "*/a b": false, "*/a *": false, "*/a/ b*": false} {
		if err := CheckList(strings.Fields(list), IndexNames, AnyLucene)[0]; hasType[*StrippedError](err) != broken {
			t.Errorf("%s: %v", list, err)
		}
	}
}

func TestHabits(t *testing.T) {
	for text, want := range map[string]Habits{
		`/^a/`: {Anchor: true}, `/a$/`: {Anchor: true}, `/(?i)a/`: {QuestionGroup: true},
		`/[^$]\^"$"\(?/`: {}, `^a`: {},
	} {
		if got := parse(text)[0].Habits(); got != want {
			t.Errorf("%s: %+v", text, got)
		}
	}
}

func TestIndexMissesNoOverlap(t *testing.T) {
	random, pieces := rand.New(rand.NewPCG(1, 2)), []string{"a", "b", "ab", "é", "*", "?"}
	texts := []string{"", "/a(b|é)a/", "/(ab)+/", "/é|è/", "/~a/", "*/a/"}
	for len(texts) < 150 {
		var text strings.Builder
		for range 1 + random.IntN(4) {
			text.WriteString(pieces[random.IntN(len(pieces))])
		}
		texts = append(texts, text.String())
	}
	patterns := parse(texts...)
	index := NewIndex(patterns)
	for _, p := range patterns {
		candidates := index.Candidates(p)
		for i, q := range patterns {
			a := newAutomaton(ample())
			overlaps := !a.isEmpty(a.compile(intersection(p.language.asTree(), q.language.asTree())))
			if _, found := slices.BinarySearch(candidates, i); overlaps && !found {
				t.Fatalf("%s overlaps %s, which is not among %v", p, q, candidates)
			}
		}
	}
}

// FuzzParse checks that no text panics, and that the ways to match a name agree.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		`logs-*`, `*a\*`, `*/a|b/*`, `/@&~(\.sec.*)/`, `/<01-12>{2,}"x"()/`, `/[^\d\.-9]+#*/`, `/(a&b)*?/`, "😀?",
		"/(",
	} {
		f.Add(seed, "logs-a")
	}
	f.Fuzz(func(t *testing.T, text, other string) {
		patterns := ParseList([]string{text, other}, OtherNames)
		if err := Check(text, OtherNames, AnyLucene); err != nil && patterns[0].IsExact() {
			t.Fatalf("exact, though %v", err)
		}
		within, others := patterns[0].Narrowest(), []Pattern{patterns[0].Widest(), patterns[1].Widest()}
		err := Regions(within, others, work.NewBudget(50_000), func(r Region) bool {
			for i, p := range append(others, within) {
				got, err := p.language.matches(r.Example, work.NewBudget(50_000))
				if want := i != 1 || slices.Contains(r.Matching, i); err == nil && got != want {
					t.Fatalf("%v: pattern %d gives %v", r, i, got)
				}
			}
			return true
		})
		if err != nil && !errors.Is(err, work.ErrTooComplex) {
			t.Fatal(err)
		}
	})
}

func numbered(form string) (texts []string) {
	for i := range 3000 {
		texts = append(texts, fmt.Sprintf(form, i))
	}
	return texts
}

var forms = []string{"logs-%d-*", "*-%d", "/app%d-.*/", "/.*-%d/", "logs-%d"}

func Benchmark3000Patterns(b *testing.B) {
	for _, form := range forms {
		texts, name := numbered(form), strings.ReplaceAll(form, "/", "|")
		patterns := parse(texts...)
		b.Run("parse/"+name, func(b *testing.B) {
			for b.Loop() {
				parse(texts...)
			}
		})
		b.Run("each within its candidates/"+name, func(b *testing.B) {
			for b.Loop() {
				index := NewIndex(patterns)
				for _, p := range patterns {
					var nearby []Pattern
					for _, position := range index.Candidates(p) {
						nearby = append(nearby, patterns[position])
					}
					regionsOf(b, p, nearby)
				}
			}
		})
		b.Run("all regions/"+name, func(b *testing.B) {
			for b.Loop() {
				regionsOf(b, parse("*")[0], patterns)
			}
		})
	}
}

func BenchmarkLongestPattern(b *testing.B) {
	for name, text := range map[string]string{
		"prefix":       strings.Repeat("a", MaxLength-1) + "*",
		"stars":        strings.Repeat("a*", MaxLength/2),
		"alternatives": "/" + strings.Join(numbered("t%d"), "|") + "/",
		"optionals":    "/" + strings.Repeat("a?", MaxLength/2-1) + "/",
		"nested":       "/" + strings.Repeat("(a", MaxLength/4-1) + strings.Repeat(")*", MaxLength/4-1) + "/",
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_ = Check(text, IndexNames, AnyLucene)
				p := parse(text)[0].Widest()
				_ = Regions(p, []Pattern{p}, work.NewBudget(5_000_000), func(Region) bool { return true })
			}
		})
	}
}
