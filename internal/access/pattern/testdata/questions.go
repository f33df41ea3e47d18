// This program prints seeded questions about patterns. With Debian's liblucene8-java, in this directory:
//
//	go run questions.go | java -cp /usr/share/java/lucene-core-8.7.0.jar Verdicts.java > verdicts.tsv
//
// A question is "valid" and a pattern, or "index" or "list" and two lists, of which the first may lie within the
// second. Spaces part the patterns of a list. Lucene 8 has no \d, \s or \w, so no question escapes a letter.
package main

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
)

var (
	random = rand.New(rand.NewPCG(1, 2))

	// In a class, Lucene 8 also lets \\ start a range.
	newerSyntax = regexp.MustCompile(`\\[a-z]|\\\\-`)
)

func pick(choices string) string {
	all := strings.Fields(choices)
	return all[random.IntN(len(all))]
}

func several(most int, separator string, one func() string) string {
	parts := make([]string, 1+random.IntN(most))
	for i := range parts {
		parts[i] = one()
	}
	return strings.Join(parts, separator)
}

func regex(depth int) string {
	if depth == 0 {
		return pick(`a a b b 0 1 - é . . .* .* @ [ab] [^a] [0-9] [a-c1] \. \* "ab" () <1-12> <01-12> <0-9> <7-103> <10-0>`)
	}
	a, b := regex(random.IntN(depth)), regex(random.IntN(depth))
	switch random.IntN(9) {
	case 0, 1:
		return "(" + a + "|" + b + ")"
	case 2:
		return "(" + a + pick(".* @ .?") + "&" + pick("~ .* .*") + "(" + b + "))"
	case 3:
		return "~(" + a + ")"
	case 4, 5:
		return "(" + a + ")" + pick("? * + {2} {0,2} {1,} {1,3} {0}")
	default:
		return a + b
	}
}

func wildcard() string {
	return several(4, "", func() string { return pick(`a a b b 0 1 - é * * * ? ? \? \\ .`) })
}

func quirk() string {
	return pick(`** */a.*/ */.*|b/* */a */b/* *a\* a*\* a\* *\\* a😀* 😀 /😀./ /#*/ /(a&b)*a?/ /~(#*)/ /#{0,}/ /#?/ /#+/
		/#{0,2}/ /[\.-9]/ /[a\.-]/ a\`)
}

func pattern() string {
	switch n := random.IntN(200); {
	case n == 0:
		return quirk()
	case n < 90:
		return wildcard()
	default:
		return "/" + regex(3) + "/"
	}
}

// edited changes one piece of a list, as people do, since two unrelated lists are seldom nested.
func edited(list string) string {
	for range 20 {
		from, to, _ := strings.Cut(pick(`a>b a>. a>? b>a 1>0 ?>* .>a .*>.+ .*>a* +>* *>? |>& 2>3 [ab]>a @>.*`), ">")
		if strings.Contains(list, from) {
			return strings.Replace(list, from, to, 1)
		}
	}
	return list
}

func noise() string {
	const pieces = `a z 0 1 9 - - [ [ ] ] ^ ( ) ) { } , {2} {1, < > <1- 2> <+1-٢> 2147483648 ~ | & * ? + " \ . # @ 😀`
	return "/" + several(7, "", func() string { return pick(pieces) }) + "/"
}

func main() {
	asked := map[string]bool{}
	ask := func(fields ...string) {
		if line := strings.Join(fields, "\t"); !asked[line] && !newerSyntax.MatchString(line) {
			asked[line] = true
			fmt.Println(line)
		}
	}
	for len(asked) < 2000 {
		ask("valid", noise())
	}
	for len(asked) < 5900 {
		a, b := several(2, " ", pattern), several(3, " ", pattern)
		switch random.IntN(3) {
		case 0:
			b = edited(a)
		case 1:
			a = edited(b)
		}
		ask(pick("index list"), a, b)
	}
	for len(asked) < 6000 {
		a, b := quirk()+" "+pattern(), several(2, " ", pattern)
		if random.IntN(2) == 0 {
			a, b = b, a
		}
		ask(pick("index list"), a, b)
	}
}
