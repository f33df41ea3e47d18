package access

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/work"
)

// Aliases finds the indices that a pattern reaches only through an alias. It is for plans, which have no Question:
// a question's routes lead the other way, from its indices to their other names. It is safe for concurrent use.
type Aliases struct {
	aliases  []indexname.Name
	index    *pattern.Index
	streamOf map[string]string // by backing index
}

func NewAliases(names []indexname.Name) *Aliases {
	a := &Aliases{streamOf: map[string]string{}}
	for _, name := range names {
		switch name.Kind {
		case indexname.Alias:
			a.aliases = append(a.aliases, name)
		case indexname.DataStream:
			for _, index := range name.Indices {
				a.streamOf[index] = name.Name
			}
		}
	}
	a.index = pattern.NewIndex(work.Map(a.aliases, func(alias indexname.Name) pattern.Pattern {
		return pattern.Exactly(alias.Name)
	}))
	return a
}

// behind gives, for each alias that a pattern matches, the indices and data streams that the pattern does not.
func (a *Aliases) behind(p pattern.Pattern) (targets []Target) {
	for _, i := range a.index.Candidates(p) {
		alias := a.aliases[i]
		if !mayMatch(p, alias.Name) {
			continue
		}
		var names []string
		for _, index := range alias.Indices {
			if name := cmp.Or(a.streamOf[index], index); !mayMatch(p, name) {
				names = append(names, name)
			}
		}
		if len(names) > 0 {
			targets = append(targets, Target{Names: lists.SortedSet(names), Through: Through{alias.Kind, alias.Name}})
		}
	}
	return targets
}

// Through gives the reason again for each alias of its pattern that leads to indices which the pattern does not match.
func (a *Aliases) Through(reason Reason) (reasons Reasons) {
	if isOnLocalIndices := reason.indices != nil && len(reason.RemoteClusters) == 0; !isOnLocalIndices {
		return nil
	}
	for _, target := range a.behind(*reason.indices) {
		reason.Names, reason.Through = target.Names, target.Through
		reasons = append(reasons, reason)
	}
	return reasons
}

// Followed gives a role whose entries also name the indices behind their aliases, and whether there are any.
// One request can use both names of an index, and then gets the documents of either entry with the fields of either.
func (a *Aliases) Followed(r role.Role) (followed role.Role, usesAlias bool) {
	r.Indices = slices.Clone(r.Indices)
	for i, e := range r.Indices {
		for _, name := range indexPatterns(e.Names) {
			for _, target := range a.behind(name) {
				r.Indices[i].Names, usesAlias = slices.Concat(r.Indices[i].Names, target.Names), true
			}
		}
	}
	return r, usesAlias
}

// SupposedIndex is what any two readers may have in common while the aliases are not known. No index can have the name.
const SupposedIndex = "behind an alias"

// SupposeAliases is Followed for aliases that could not be read: all readers with a limit may reach the same index.
func SupposeAliases(r role.Role) (supposed role.Role, isLimited bool) {
	r.Indices = slices.Clone(r.Indices)
	for i, e := range r.Indices {
		hidesSomething := e.Query != "" || e.LimitsFields()
		if hidesSomething && slices.ContainsFunc(lowerCased(e.Privileges), readsDocuments) {
			r.Indices[i].Names, isLimited = append(slices.Clip(e.Names), SupposedIndex), true
		}
	}
	return r, isLimited
}
