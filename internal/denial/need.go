package denial

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// need is one privilege or action, on the cluster or on one name.
type need struct {
	body    role.Role
	actions access.Actions
	index   // zero unless the need is on a local index
}

// index is what the cluster says of a name that is needed.
type index struct {
	name string
	// stream is the data stream of a backing index. A grant on it covers the index.
	stream string
	// otherNames, such as aliases, lead to the same data, but a request is judged by the name that it uses.
	otherNames []string
	isAbsent   bool
	// isRestricted is supposed of a name with a leading dot that the cluster did not list, which is then in doubt.
	isRestricted bool
	doubt        access.Doubt
}

// divide splits needs into their smallest parts.
func divide(needs role.Role, cluster estate.Estate, actions access.Actions) (parts []need) {
	add := func(body role.Role, on index) { parts = append(parts, need{body, actions, on}) }
	for _, privilege := range needs.Cluster {
		add(role.Role{Cluster: []string{privilege}}, index{})
	}
	for _, e := range needs.Indices {
		for _, name := range splitAtCommas(e.Names) {
			for _, privilege := range e.Privileges {
				one := e
				one.Names, one.Privileges = []string{name}, []string{privilege}
				if access.IsAction(privilege) && access.KindOfAction(privilege) == access.ClusterPrivilege {
					add(role.Role{Cluster: one.Privileges}, index{})
				} else {
					add(role.Role{Indices: []role.IndexEntry{one}}, lookUp(name, cluster))
				}
			}
		}
	}
	for _, e := range needs.Applications {
		for _, privilege := range e.Privileges {
			e.Privileges = []string{privilege}
			add(role.Role{Applications: []role.ApplicationEntry{e}}, index{})
		}
	}
	add(role.Role{RunAs: needs.RunAs}, index{})
	add(role.Role{RemoteIndices: needs.RemoteIndices}, index{})
	add(role.Role{RemoteCluster: needs.RemoteCluster}, index{})
	add(role.Role{Global: needs.Global}, index{})
	return lists.DistinctBy(parts, func(n need) string { return n.body.Text() })
}

// splitAtCommas takes names as a 403 lists them. No index has a comma or a space in its name.
func splitAtCommas(names []string) (each []string) {
	for _, name := range names {
		if pattern.IsRegex(name) || strings.Trim(name, ", ") == "" {
			each = append(each, name)
			continue
		}
		each = append(each, strings.FieldsFunc(name, func(r rune) bool { return r == ',' || r == ' ' })...)
	}
	return each
}

func lookUp(name string, cluster estate.Estate) index {
	found, names := index{name: name}, cluster.IndexNames
	i := slices.IndexFunc(names, func(known indexname.Name) bool { return known.Name == name })
	if i < 0 {
		isPattern := strings.ContainsAny(name, "*?/")
		found.isAbsent = !isPattern && cluster.Unread[estate.IndexNames] == nil
		if !isPattern && strings.HasPrefix(name, ".") && !strings.HasPrefix(name, ".ds-") {
			found.isRestricted, found.doubt = true, access.UnknownRestriction
		}
		return found
	}
	for _, other := range names {
		isShared := func(concrete string) bool { return lists.HasSorted(names[i].Indices, concrete) }
		switch {
		case !slices.ContainsFunc(other.Indices, isShared):
		case other.Kind == indexname.SystemIndex:
			found.isRestricted = true
		case other.Kind == indexname.DataStream && names[i].Kind == indexname.BackingIndex:
			found.stream = other.Name
		case other.Name != name:
			found.otherNames = append(found.otherNames, other.Name)
		}
	}
	return found
}

// privilege gives the one privilege or action of a need on the cluster or on a local index.
func (n need) privilege() (kind access.Kind, privilege string) {
	switch {
	case len(n.body.Cluster) > 0:
		return access.ClusterPrivilege, n.body.Cluster[0]
	case len(n.body.Indices) > 0:
		return access.IndexPrivilege, n.body.Indices[0].Privileges[0]
	default:
		return kind, ""
	}
}

// on gives the same need on another name.
func (n need) on(name string) need {
	e := n.body.Indices[0]
	e.Names = []string{name}
	return need{role.Role{Indices: []role.IndexEntry{e}}, n.actions, index{name: name}}
}

func (n need) isMetBy(held role.Role) bool { return len(n.lackedBy(held)) == 0 }

func (n need) isMetByKey(key estate.Grants) bool {
	descriptorsAllow := len(key.Descriptors) == 0 || n.isMetBy(estate.Merged(key.Descriptors))
	return descriptorsAllow && n.isMetBy(estate.Merged(key.Roles))
}

// lackedBy gives what a role lacks of the need.
func (n need) lackedBy(held role.Role) access.Reasons {
	if n.stream != "" && n.on(n.stream).isMetBy(held) {
		return nil
	}
	reasons := n.compare(held)
	if len(reasons) > 0 || !n.isRestricted {
		return reasons
	}
	held.Indices = lists.Filter(held.Indices, func(e role.IndexEntry) bool { return e.AllowRestrictedIndices })
	reasons = n.compare(held)
	for i := range reasons {
		reasons[i].Doubt = cmp.Or(reasons[i].Doubt, n.doubt)
	}
	return reasons
}

func (n need) compare(held role.Role) access.Reasons {
	if _, privilege := n.privilege(); !access.IsAction(privilege) {
		return access.Gains(held, n.body, n.actions)
	}
	surely, possibly, doubt := n.allowingAction(held)
	if len(access.Gains(possibly, n.body, nil)) > 0 {
		doubt = access.Certain
	}
	reasons := access.Gains(surely, n.body, nil)
	for i := range reasons {
		reasons[i].Doubt = doubt
	}
	return reasons
}

// allowingAction gives the parts of a role that allow the needed action, each with the privilege all, so that only
// names are left to compare. A plain comparison would take the action for all those that start with it.
func (n need) allowingAction(held role.Role) (surely, possibly role.Role, doubt access.Doubt) {
	kind, action := n.privilege()
	sort := func(privileges []string, addTo func(*role.Role)) {
		allows, ownDoubt := access.AllowsRequest(kind, privileges, action)
		if allows && ownDoubt == access.Certain {
			addTo(&surely)
		}
		if allows || ownDoubt != access.Certain {
			addTo(&possibly)
		}
		doubt = cmp.Or(doubt, ownDoubt)
	}
	if kind == access.ClusterPrivilege {
		sort(held.Cluster, func(r *role.Role) { r.Cluster = []string{"all"} })
		return surely, possibly, doubt
	}
	for _, e := range held.Indices {
		sort(e.Privileges, func(r *role.Role) { r.Indices = append(r.Indices, unlimited(e, "all")) })
	}
	return surely, possibly, doubt
}

// unlimited gives an entry's names with some privileges, and with no query or field security.
func unlimited(e role.IndexEntry, privileges ...string) role.IndexEntry {
	return role.IndexEntry{Names: e.Names, Privileges: privileges, AllowRestrictedIndices: e.AllowRestrictedIndices}
}
