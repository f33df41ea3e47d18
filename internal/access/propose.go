package access

import (
	"iter"
	"reflect"
	"slices"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// ProposeApprovals gives role bodies that may approve a change, the smallest first.
func ProposeApprovals(before, after role.Role, actions Actions) iter.Seq[role.Role] {
	whole := role.Role{}
	for _, key := range role.DifferingKeys(after, before) {
		if part := onlyKey(after, key); len(Gains(onlyKey(before, key), part, actions)) > 0 {
			whole = withKey(whole, after, key)
		}
	}
	return func(yield func(role.Role) bool) {
		touched := spelledOut(onlyTouchedEntries(before, whole))
		_ = yield(onlyGains(before, touched, actions)) && yield(touched) && yield(spelledOut(whole))
	}
}

// spelledOut gives each index entry what it gets from those that it fuses with, since an approval's entries do not.
func spelledOut(r role.Role) role.Role {
	grants := pool(r.Indices, fromCandidate)
	r.Indices = nil
	for _, grant := range grants {
		if len(grant.entries) == 1 {
			r.Indices = append(r.Indices, grant.entries...)
			continue
		}
		for _, documents := range grant.entries {
			for _, fields := range grant.entries {
				e := documents
				e.Privileges, e.FieldSecurity = grant.privileges.sorted(), fields.FieldSecurity
				if !grant.hasQuery() {
					e.Query = ""
				}
				if !grant.hidesFields() {
					e.FieldSecurity = nil
				}
				isSame := func(other role.IndexEntry) bool { return reflect.DeepEqual(e, other) }
				if !slices.ContainsFunc(r.Indices, isSame) {
					r.Indices = append(r.Indices, e)
				}
			}
		}
	}
	return r
}

func onlyKey(r role.Role, key string) role.Role { return withKey(role.Role{}, r, key) }

func withKey(r, from role.Role, key string) role.Role {
	added := jsontree.Member{Key: key, Value: from.Document().Get(key)}
	both, _ := role.Parse(jsontree.NewObject(append(r.Document().Members, added)...)) // both are valid
	return both
}

// onlyTouchedEntries keeps the index entries that have changed, with those that they fuse with.
func onlyTouchedEntries(before, after role.Role) role.Role {
	touched := func(before, after []role.IndexEntry) (entries []role.IndexEntry) {
		old := map[string][]role.IndexEntry{}
		for _, grant := range pool(before, fromBaseline) {
			old[grant.key] = grant.entries
		}
		for _, grant := range pool(after, fromCandidate) {
			if !reflect.DeepEqual(grant.entries, old[grant.key]) {
				entries = append(entries, grant.entries...)
			}
		}
		return entries
	}
	after.Indices = touched(before.Indices, after.Indices)
	after.RemoteIndices = touched(before.RemoteIndices, after.RemoteIndices)
	return after
}

// onlyGains keeps the entries, names and privileges that are a gain on their own.
func onlyGains(before, after role.Role, actions Actions) role.Role {
	triesLeft := 200 // each is a comparison with the whole of before
	isGain := func(part role.Role) bool {
		triesLeft--
		return triesLeft < 0 || len(Gains(before, part, actions)) > 0
	}
	trimmed := after
	trimmed.Cluster = lists.Filter(after.Cluster, func(p string) bool {
		return isGain(role.Role{Cluster: []string{p}})
	})
	trimmed.RunAs = lists.Filter(after.RunAs, func(user string) bool {
		return isGain(role.Role{RunAs: []string{user}})
	})
	trimmed.Indices, trimmed.Applications = nil, nil
	for _, e := range after.Indices {
		e.Names, e.Privileges = gainingPairs(e.Names, e.Privileges, func(names, privileges []string) bool {
			part := e
			part.Names, part.Privileges = names, privileges
			return isGain(role.Role{Indices: []role.IndexEntry{part}})
		})
		if len(e.Names) > 0 && len(e.Privileges) > 0 {
			trimmed.Indices = append(trimmed.Indices, e)
		}
	}
	for _, e := range after.Applications {
		e.Resources, e.Privileges = gainingPairs(e.Resources, e.Privileges, func(resources, privileges []string) bool {
			part := role.ApplicationEntry{Application: e.Application, Privileges: privileges, Resources: resources}
			return isGain(role.Role{Applications: []role.ApplicationEntry{part}})
		})
		if len(e.Resources) > 0 && len(e.Privileges) > 0 {
			trimmed.Applications = append(trimmed.Applications, e)
		}
	}
	return trimmed
}

func gainingPairs(names, privileges []string, isGain func(names, privileges []string) bool) ([]string, []string) {
	names = lists.Filter(names, func(name string) bool { return isGain([]string{name}, privileges) })
	if len(names) == 0 {
		return nil, nil
	}
	return names, lists.Filter(privileges, func(privilege string) bool { return isGain(names, []string{privilege}) })
}
