package role

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agext/levenshtein"

	"terraform-provider-esroles/internal/jsontree"
)

const (
	useKibanaApplications = "Write applications = provider::esroles::kibana_applications(...) in its place, " +
		"with the same list."
	useDecodeRole = "That is Kibana's form of a role. " +
		"Pass the whole body through provider::esroles::decode_role(...)."
)

// Problem is something wrong at one place in a role.
type Problem struct {
	Path       Path
	Message    string // the problem, then the remedy
	UnknownKey string // set when the problem is a key that roles do not have
}

func (p Problem) Error() string {
	if p.Path.IsRoot() {
		return p.Message
	}
	return p.Path.String() + ": " + p.Message
}

// Problems collects every problem of a role, so that one run reports them all.
type Problems []Problem

func (p *Problems) Add(path Path, format string, args ...any) {
	*p = append(*p, Problem{Path: path, Message: fmt.Sprintf(format, args...)})
}

// remedyForKibanaKey is for a role in Kibana's form, which would lose privileges if the key were just removed.
var remedyForKibanaKey = map[string]string{
	"kibana":        useKibanaApplications,
	"elasticsearch": useDecodeRole,
}

// RefuseUnknownKeys adds a problem for each key of object that is neither known nor tolerated.
func (p *Problems) RefuseUnknownKeys(path Path, object jsontree.Value, known []string, tolerated ...string) {
	for _, m := range object.Members {
		if slices.Contains(known, m.Key) || slices.Contains(tolerated, m.Key) {
			continue
		}
		remedy := didYouMean(m.Key, known, "Remove it; the keys here are "+strings.Join(known, ", ")+".")
		if path.IsRoot() && remedyForKibanaKey[m.Key] != "" {
			remedy = remedyForKibanaKey[m.Key]
		}
		message := fmt.Sprintf("unknown key %q. %s", m.Key, remedy)
		*p = append(*p, Problem{Path: path, Message: message, UnknownKey: m.Key})
	}
}

// didYouMean gives a sentence that offers the candidate closest to a misspelt word,
// or the fallback when none is close.
func didYouMean(word string, candidates []string, fallback string) string {
	if meant, found := closestWord(word, candidates, 4); found {
		return fmt.Sprintf("Did you mean %q?", meant)
	}
	return fallback
}

// closestWord allows at most maxEdits, and fewer in a short word.
func closestWord(word string, candidates []string, maxEdits int) (best string, found bool) {
	word = strings.ToLower(word)
	bestDistance := min(len(word)/4+1, maxEdits) + 1
	for _, candidate := range candidates {
		if distance := levenshtein.Distance(word, strings.ToLower(candidate), nil); distance < bestDistance {
			best, bestDistance = candidate, distance
		}
	}
	return best, best != ""
}
