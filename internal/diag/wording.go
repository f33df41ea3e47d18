package diag

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/agext/levenshtein"
)

// AtMost cuts a list, and says how many items it has left out.
func AtMost(limit int, items []string) []string {
	if len(items) <= limit {
		return items
	}
	return append(items[:limit:limit], fmt.Sprintf("and %d more", len(items)-limit))
}

// List quotes all the names. A message that may have many takes Some.
func List(names []string) string { return ListAtMost(len(names), names) }

// ListAtMost is for a list that the user need not see whole.
func ListAtMost(limit int, names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = strconv.Quote(name)
	}
	return strings.Join(AtMost(limit, quoted), ", ")
}

// Indented lists lines in a way that Terraform does not rewrap.
func Indented(lines []string) string { return "  " + strings.Join(lines, "\n  ") }

// Count gives "1 role" or "2 roles".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// DidYouMean gives a sentence that offers the candidate closest to a misspelt word,
// or the fallback when none is close.
func DidYouMean(word string, candidates []string, fallback string) string {
	if meant, found := ClosestWord(word, candidates, 4); found {
		return fmt.Sprintf("Did you mean %q?", meant)
	}
	return fallback
}

// ClosestWord allows at most maxEdits, and fewer in a short word.
func ClosestWord(word string, candidates []string, maxEdits int) (best string, found bool) {
	word = strings.ToLower(word)
	bestDistance := min(len(word)/4+1, maxEdits) + 1
	for _, candidate := range candidates {
		if distance := levenshtein.Distance(word, strings.ToLower(candidate), nil); distance < bestDistance {
			best, bestDistance = candidate, distance
		}
	}
	return best, best != ""
}

// Capitalised starts one of our own words with a capital.
func Capitalised(word string) string { return strings.ToUpper(word[:1]) + word[1:] }
