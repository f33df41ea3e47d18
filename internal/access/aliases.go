package access

import (
	"cmp"
	"math"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// Aliases finds the indices that a pattern reaches only through an alias.
type Aliases struct {
	names    table[IndexName]
	streamOf map[string]string // by backing index
}

func NewAliases(names []IndexName) *Aliases {
	a := &Aliases{streamOf: map[string]string{}}
	for _, name := range names {
		a.names.add([]pattern.Pattern{pattern.Exactly(name.Name)}, possiblyMatched, name)
		for _, index := range name.Indices {
			if name.Kind == "data stream" {
				a.streamOf[index] = name.Name
			}
		}
	}
	return a
}

// Through gives the reason again for each alias of its pattern that leads to indices which the pattern does not match.
func (a *Aliases) Through(reason Reason) (reasons Reasons) {
	if !reason.IsOnLocalIndices() {
		return nil
	}
	isMatched := func(name string) bool { return mayMatch(*reason.indices, name) }
	rows, _ := a.names.lookUp(*reason.indices, work.NewBudget(math.MaxInt)) // fails only for lack of steps
	for _, alias := range entriesOf(rows) {
		if alias.Kind != "alias" || !isMatched(alias.Name) {
			continue
		}
		var behind []string
		for _, index := range alias.Indices {
			if name := cmp.Or(a.streamOf[index], index); !isMatched(name) {
				behind = append(behind, name)
			}
		}
		if len(behind) > 0 {
			through := reason
			through.Names, through.Through = lists.SortedSet(behind), Through{alias.Kind, alias.Name}
			reasons = append(reasons, through)
		}
	}
	return reasons
}
