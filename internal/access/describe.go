package access

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// Describe lists what a role allows, the gravest first. Its reasons have no verb: show their Access.
func Describe(r role.Role) (parts []Reason) {
	for _, privilege := range lists.Filter(lowerCased(r.Cluster), grantsSomething) {
		parts = append(parts, clusterReason(privilege))
	}
	for _, kind := range grantKinds {
		for _, grant := range kind.of(r) {
			for _, name := range pattern.ParseList(grant.Names, pattern.OtherNames) {
				for _, privilege := range lists.Filter(lowerCased(grant.Privileges), grantsSomething) {
					parts = append(parts, kind.reason(privilege, name))
				}
			}
		}
	}
	for _, grant := range fuse(inEffect(r.Indices), theCandidate) {
		parts = append(parts, grant.describe(nil)...)
	}
	// Remote entries fuse on each cluster, so one entry may be less limited than it looks.
	for _, grant := range fuse(inEffect(r.RemoteIndices), theCandidate) {
		var aliases []string
		for _, e := range grant.entries {
			aliases = append(aliases, e.Clusters...)
		}
		parts = append(parts, grant.describe(diag.Format(" in remote cluster %s", names(aliases)))...)
	}
	for _, e := range r.Applications {
		part := Reason{What: diag.Format("%s on %s in application %s",
			names(e.Privileges), names(e.Resources), diag.Name(e.Application))}
		if slices.Contains(e.Privileges, "all") || slices.Contains(e.Privileges, "*") {
			part.Gravity = everyPrivilege
		}
		parts = append(parts, part)
	}
	for _, category := range unreadGlobals(r) {
		parts = append(parts, unreadGlobalReason(category))
	}
	slices.SortStableFunc(parts, func(a, b Reason) int {
		return cmp.Or(cmp.Compare(b.Weight(), a.Weight()), cmp.Compare(a.What.String(), b.What.String()))
	})
	return parts
}

func (g *indexGrant) describe(cluster diag.Phrase) []Reason {
	var part Reason
	var privileges []diag.Phrase
	for _, privilege := range lists.Filter(g.privileges.sorted(), grantsSomething) {
		privileges = append(privileges, indexPrivileges.phrase(privilege))
		part.Gravity = max(part.Gravity, privilegeExcess(privilege).Gravity)
	}
	if privileges == nil {
		return nil
	}
	if slices.Contains(g.entries[0].Names, "*") {
		part.Gravity = max(part.Gravity, everyName)
	}
	part.What = diag.Format("%s on %s", diag.Join(privileges, ", "), names(g.entries[0].Names)).And(cluster)
	if g.restricted {
		part.What = part.What.And(diag.Words(", restricted indices too"))
	}
	if slices.ContainsFunc(g.privileges.sorted(), readsDocuments) {
		part.Limits = g.limits()
	}
	return []Reason{part}
}

// names lists patterns in order. A wildcard on its own comes first, so that it is never among those left out.
func names(texts []string) diag.Phrase {
	const most = 8
	sorted := lists.SortedSet(texts)
	if i := slices.Index(sorted, "*"); i > 0 {
		sorted[0], sorted[i] = sorted[i], sorted[0]
	}
	return diag.Names(sorted, most, ", ")
}
