package access

import (
	"iter"
	"math"
	"reflect"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// Lift is a filter or a field list that no longer holds for someone who has two roles.
type Lift struct {
	// With is the other role.
	With string
	// IsOwn means that the limit is that of the edited role, not of the other.
	IsOwn bool
	// The limit is a filter, a field list or both, of the entry with these Names.
	LiftsFilter, LiftsFieldList bool
	Names                       []string
	Doubt                       Doubt
}

// WeightOfLift ranks a lift with the loss of a role's own filter.
var WeightOfLift = Reason{Gravity: LiftsLimit, Permission: Permission{Limits: Limits{ReadsDocuments: true}}}.Weight()

// Edit is a role before and after a run. One that is missing allows nothing.
type Edit struct{ Before, After role.Role }

// MayLift reports whether the edit could lift a limit, together with some role or other.
func (e Edit) MayLift() bool { return !e.keepsIndices() && len(e.newAmong(viewsOf(e.After))) > 0 }

// FindLifts gives the lifts that the named edits newly make possible, each with one other of the roles.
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

// GrowTogether reports whether someone who holds all the roles may read more after the
// edits than before, in a way that none of the roles allows alone.
func GrowTogether(edits ...Edit) bool {
	var before, after []role.Role
	for _, e := range edits {
		before, after = append(before, onlyIndices(e.Before)), append(after, onlyIndices(e.After))
	}
	heldBefore, _ := role.Merge(before) // only global privileges can fail to merge
	heldAfter, _ := role.Merge(after)
	return len(Unapproved(heldBefore, heldAfter, after, nil)) > 0
}

func onlyIndices(r role.Role) role.Role {
	return role.Role{Indices: r.Indices, RemoteIndices: r.RemoteIndices}
}

// view is what an indexGrant shows, or would show if it were pooled with one that reads.
type view struct {
	viewKind
	queries string // empty for all documents
	names   []string
}

// viewKind is the part of a view that many roles have in common.
type viewKind struct {
	isRemote bool
	key      string
	reads    bool
	fields   string // empty for all fields
}

// viewsOf leaves out the grants that read without limits, which can neither be lifted nor add to another.
func viewsOf(r role.Role) (views []view) {
	remote := inEffect(r.RemoteIndices)
	grants := slices.Concat(fuse(inEffect(r.Indices), theCandidate), fuse(remote, theCandidate))
	for _, e := range remote { // a cluster may get one of the entries on some names, and not the others
		grants = append(grants, fuse([]role.IndexEntry{e}, theCandidate)...)
	}
	for _, g := range grants {
		first := g.entries[0]
		v := view{viewKind{isRemote: first.Clusters != nil, key: g.key, reads: g.grants("read")}, "", first.Names}
		var queries []string
		for _, e := range g.entries {
			queries = append(queries, e.Query)
		}
		if !slices.Contains(queries, "") {
			v.queries = strings.Join(queries, "\n")
		}
		if g.hidesFields() {
			for _, e := range g.entries {
				v.fields += diag.List(e.FieldSecurity.Grant) + " except " + diag.List(e.FieldSecurity.Except) + "\n"
			}
		}
		if !v.reads {
			views = append(views, v)
		}
		// A grant of only some reads, such as an action, is a reader too.
		v.reads = v.reads || slices.ContainsFunc(lists.SortedKeys(g.privileges), readsDocuments)
		if isLimited := v.queries != "" || v.fields != ""; v.reads && isLimited {
			views = append(views, v)
		}
	}
	return views
}

func (e Edit) keepsRemotes() bool {
	return reflect.DeepEqual(e.Before.RemoteIndices, e.After.RemoteIndices)
}

func (e Edit) keepsIndices() bool {
	return e.keepsRemotes() && reflect.DeepEqual(e.Before.Indices, e.After.Indices)
}

// newAmong takes the views of the role after the edit.
func (e Edit) newAmong(after []view) []view {
	before := viewsOf(e.Before)
	return lists.Filter(after, func(v view) bool {
		isSame := func(old view) bool { return old.viewKind == v.viewKind && old.queries == v.queries }
		// The same remote entry may now be sent to other clusters.
		return !slices.ContainsFunc(before, isSame) || v.isRemote && !e.keepsRemotes()
	})
}

// mayCombine reports whether two kinds of view, on names that may overlap, could show more together. The server pools
// a reader with any entry on the same names. And it shows the fields of one reader in the documents of another.
func (k viewKind) mayCombine(other viewKind) bool {
	if k.reads && other.reads {
		return k.isRemote == other.isRemote && k.fields != other.fields
	}
	return k.isRemote == other.isRemote && k.key == other.key && k.reads != other.reads
}

// liftWith gives the lift that a view may make with that of the named role, if there is one.
func (v view) liftWith(name string, other view) (Lift, bool) {
	limited, lifting := other, v
	if !other.reads {
		limited, lifting = v, other
	}
	lift := Lift{
		With: name, IsOwn: !other.reads, Names: limited.names,
		LiftsFilter:    limited.queries != "" && limited.queries != lifting.queries,
		LiftsFieldList: limited.fields != "" && limited.fields != lifting.fields,
	}
	readSameDocuments := lifting.reads && limited.queries == lifting.queries
	return lift, (lift.LiftsFilter || lift.LiftsFieldList) && !readSameDocuments
}

// liftSearch finds pairs by the shape of their entries, which is quick, and confirms each by a comparison.
type liftSearch struct {
	edits           map[string]Edit
	views           map[string][]view // after the edits
	groups          table[*viewGroup]
	comparisonsLeft int
}

// viewGroup is the views of one kind, with their roles.
type viewGroup struct {
	viewKind
	views []view
	roles []string
}

func (s *liftSearch) index() {
	byKind := map[viewKind]*viewGroup{}
	names := lists.SortedKeys(s.edits)
	s.views = make(map[string][]view, len(names))
	for i, views := range work.Map(names, func(name string) []view { return viewsOf(s.edits[name].After) }) {
		name := names[i]
		s.views[name] = views
		for _, v := range views {
			group := byKind[v.viewKind]
			if group == nil {
				group = &viewGroup{viewKind: v.viewKind}
				byKind[v.viewKind] = group
				s.groups.add(pattern.ParseList(v.names, pattern.IndexNames), widely, group)
			}
			group.views, group.roles = append(group.views, v), append(group.roles, name)
		}
	}
}

func (s *liftSearch) liftsOf(name string) iter.Seq[Lift] {
	return func(yield func(Lift) bool) {
		tried := map[string]bool{name: true}
		for _, own := range s.edits[name].newAmong(s.views[name]) {
			for _, group := range s.groupsNear(own) {
				for i, other := range group.views {
					lift, mayLift := own.liftWith(group.roles[i], other)
					if !mayLift || tried[lift.With] {
						continue
					}
					tried[lift.With] = true
					if s.comparisonsLeft--; s.comparisonsLeft < 0 {
						lift.Doubt = TooManyPairs
					}
					isDisproved := lift.Doubt == Certain && !GrowTogether(s.edits[name], s.edits[lift.With])
					if !isDisproved && !yield(lift) {
						return
					}
				}
			}
		}
	}
}

func (s *liftSearch) groupsNear(own view) (groups []*viewGroup) {
	for _, name := range pattern.ParseList(own.names, pattern.IndexNames) {
		rows, _ := s.groups.near(name, work.NewBudget(math.MaxInt)) // fails only for lack of steps
		groups = append(groups, entriesOf(rows)...)
	}
	return lists.Filter(groups, func(group *viewGroup) bool { return own.mayCombine(group.viewKind) })
}
