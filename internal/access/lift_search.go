package access

import (
	"iter"
	"math"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// FindLifts gives, for each named role, the lifts that its edit newly makes possible together with one other role.
func FindLifts(edits map[string]Edit, names []string) map[string][]Lift {
	const mostForOneRole, mostComparisons = 20, 2000
	search := liftSearch{edits: edits, comparisonsLeft: mostComparisons}
	search.index()
	lifts := map[string][]Lift{}
	for _, name := range names {
		for lift := range search.liftsOf(name) {
			if lifts[name] = append(lifts[name], lift); len(lifts[name]) == mostForOneRole {
				break
			}
		}
	}
	return lifts
}

// liftSearch finds likely pairs of roles by their summaries, which is quick, and confirms each by a comparison.
type liftSearch struct {
	edits           map[string]Edit
	summaries       map[string][]summary // after the edits
	groups          table[*shapeGroup]
	comparisonsLeft int
}

// shapeGroup is the summaries with one shape, each with the name of its role.
type shapeGroup struct {
	shape
	summaries []summary
	roles     []string
}

func (s *liftSearch) index() {
	byShape := map[shape]*shapeGroup{}
	names := lists.SortedKeys(s.edits)
	s.summaries = make(map[string][]summary, len(names))
	for i, summaries := range work.Map(names, func(name string) []summary { return summarise(s.edits[name].After) }) {
		name := names[i]
		s.summaries[name] = summaries
		for _, v := range summaries {
			group := byShape[v.shape]
			if group == nil {
				group = &shapeGroup{shape: v.shape}
				byShape[v.shape] = group
				s.groups.add(indexPatterns(v.names), possiblyMatched, group)
			}
			group.summaries, group.roles = append(group.summaries, v), append(group.roles, name)
		}
	}
}

func (s *liftSearch) liftsOf(name string) iter.Seq[Lift] {
	return func(yield func(Lift) bool) {
		tried := map[string]bool{name: true}
		for _, own := range s.edits[name].newAmong(s.summaries[name]) {
			for _, group := range s.groupsToTry(own) {
				for i, other := range group.summaries {
					lift, mayLift := own.liftWith(other)
					lift.Role, lift.With = name, group.roles[i]
					if !mayLift || tried[lift.With] {
						continue
					}
					tried[lift.With] = true
					if lift, isPossible := s.confirm(lift); isPossible && !yield(lift) {
						return
					}
				}
			}
		}
	}
}

// confirm compares the two roles. Once too many pairs have been compared, it keeps the lift, in doubt.
func (s *liftSearch) confirm(lift Lift) (_ Lift, isPossible bool) {
	if s.comparisonsLeft--; s.comparisonsLeft < 0 {
		lift.Doubt = TooManyPairs
		return lift, true
	}
	return lift, showMoreTogether(s.edits[lift.Role], s.edits[lift.With])
}

func showMoreTogether(a, b Edit) bool {
	before, _ := role.Merge([]role.Role{a.Before, b.Before}) // only global privileges can fail to merge
	after, _ := role.Merge([]role.Role{a.After, b.After})
	return len(Lifted(before, after, []role.Role{a.After, b.After})) > 0
}

func (s *liftSearch) groupsToTry(own summary) (groups []*shapeGroup) {
	for _, name := range indexPatterns(own.names) {
		rows, _ := s.groups.lookUp(name, work.NewBudget(math.MaxInt)) // fails only for lack of steps
		groups = append(groups, entriesOf(rows)...)
	}
	return lists.Filter(groups, func(group *shapeGroup) bool { return own.mayCombine(group.shape) })
}
