package denial

import (
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
)

const mostEdits = 2

// isSlip is true of names that differ by a typo, or in case.
func isSlip(written, meant string) bool {
	_, isClose := diag.ClosestWord(written, []string{meant}, mostEdits)
	return isClose
}

var regexAsWildcard = strings.NewReplacer(".*", "*", ".+", "*", `\`, "", "^", "", "$", "")

// almostMatches is true of a pattern that a typo, its case, a missing * or a comma keeps from matching a name.
func almostMatches(text, name string) bool {
	if pattern.IsRegex(text) {
		text = regexAsWildcard.Replace(strings.Trim(text, "/"))
	}
	for part := range strings.SplitSeq(strings.ToLower(text), ",") {
		letters := len(strings.ReplaceAll(part, "*", ""))
		lacksStar := letters > mostEdits && editsToMatch(part+"*", name) == 0
		if lacksStar || editsToMatch(part, name) <= min(letters/3, mostEdits) {
			return true
		}
	}
	return false
}

// editsToMatch is the edit distance from a wildcard to a name, where a * stands for any run of characters.
func editsToMatch(wildcard, name string) int {
	// edits[i] is the distance from the wildcard so far to name[:i].
	edits := make([]int, len(name)+1)
	for i := range edits {
		edits[i] = i
	}
	for _, symbol := range []byte(wildcard) {
		if symbol == '*' {
			for i := 1; i < len(edits); i++ {
				edits[i] = min(edits[i], edits[i-1])
			}
			continue
		}
		withoutBoth := edits[0]
		edits[0]++
		for i := 1; i < len(edits); i++ {
			replaced := withoutBoth
			if symbol != name[i-1] && symbol != '?' {
				replaced++
			}
			withoutBoth, edits[i] = edits[i], min(replaced, edits[i]+1, edits[i-1]+1)
		}
	}
	return edits[len(name)]
}
