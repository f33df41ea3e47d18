package denial

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/role"
)

// leastPrivilege gives the named privilege that allows an action and the least besides.
func (n need) leastPrivilege() string {
	kind, privilege := n.privilege()
	if access.IsAction(privilege) {
		if allowing := access.PrivilegesFor(kind, privilege); len(allowing) > 0 && allowing[0] != "all" {
			return allowing[0]
		}
	}
	return privilege
}

// leastGrant gives what to add to the held roles so that they meet the need.
func (n need) leastGrant(held role.Role) role.Role {
	if len(n.body.Cluster) > 0 {
		return role.Role{Cluster: []string{n.leastPrivilege()}}
	}
	if len(n.body.Indices) == 0 {
		return n.body
	}

	e := n.body.Indices[0]
	e.Names, e.Privileges = []string{cmp.Or(n.stream, n.name)}, []string{n.leastPrivilege()}
	e.AllowRestrictedIndices = e.AllowRestrictedIndices || n.isRestricted
	_, needed := n.privilege()
	createsIndex := n.isAbsent && strings.HasPrefix(needed, "indices:data/write/") && e.Privileges[0] != "delete"
	if createsIndex && !n.withPrivilege("indices:admin/auto_create").isMetBy(held) {
		e.Privileges = append(e.Privileges, "auto_configure")
	}

	// The server pools entries with the same names, so one without limits would lift those of a held one.
	for _, pooled := range held.Indices {
		limited := e
		limited.Query, limited.FieldSecurity = pooled.Query, pooled.FieldSecurity
		isPooled := slices.Equal(pooled.Names, e.Names) && pooled.AllowRestrictedIndices == e.AllowRestrictedIndices
		if grant := (role.Role{Indices: []role.IndexEntry{limited}}); isPooled && n.isMetByWriter(grant) {
			return grant
		}
	}
	return role.Role{Indices: []role.IndexEntry{e}}
}

// isMetByWriter is isMetBy, except that the server refuses updates to a holder with limits.
func (n need) isMetByWriter(grant role.Role) bool {
	_, needed := n.privilege()
	return n.isMetBy(grant) && !strings.HasPrefix(needed, "indices:data/write/update")
}

func (n need) withPrivilege(privilege string) need {
	n.body = role.Role{Indices: []role.IndexEntry{unlimited(n.body.Indices[0], privilege)}}
	return n
}
