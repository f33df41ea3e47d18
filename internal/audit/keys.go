package audit

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// askKeys goes by the IDs of the API keys.
func (a *auditor) askKeys() WaysIn {
	found := WaysIn{}
	waysByContent := map[[2]string][]diag.Phrase{}
	for _, key := range a.keys {
		content := [2]string{key.DescriptorsKey, key.LimitedByKey}
		ways, isKnown := waysByContent[content]
		if !isKnown {
			ways = a.waysOfKey(key)
			waysByContent[content] = ways
		}
		if len(ways) == 0 {
			continue
		}
		whose := diag.Format(", with key %s of %s%s", diag.Quoted(key.Name), diag.Name(key.Owner), a.aboutOwner(key))
		for _, way := range ways {
			found[key.ID] = append(found[key.ID], way.And(whose))
		}
	}
	return found
}

// waysOfKey gives what both a key's own descriptors and its copy of the owner's roles allow. Either may be absent.
func (a *auditor) waysOfKey(key elastic.APIKey) (lines []diag.Phrase) {
	roles, descriptors := key.LimitedBy, key.Descriptors
	if roles == nil {
		roles, descriptors = descriptors, nil
	}
	names, descriptorNames := lists.SortedKeys(roles), lists.SortedKeys(descriptors)
	ways := a.waysAmong(names, roles)
	if len(descriptors) > 0 && len(ways) > 0 {
		ways = a.within(descriptors, roles, ways)
	}
	for _, found := range ways {
		lines = append(lines, found.Phrase().And(found.byRoles()))
	}
	for _, name := range names {
		users := a.usersToRunAs(roles[name].RunAs)
		if len(descriptors) > 0 && len(users) > 0 {
			users = access.MayRunAs(merge(descriptorNames, descriptors).RunAs, users)
		}
		if len(users) > 0 {
			lines = append(lines, runningAs(users).And(way{by: []string{name}}.byRoles()))
		}
	}
	return lists.DistinctBy(lines, diag.Phrase.String)
}

// within gives the ways that both allow, as those of the owner's roles.
func (a *auditor) within(descriptors, roles map[string]role.Role, ofOwner []way) (both []way) {
	prepare := func(bodies map[string]role.Role) *access.PreparedRole {
		return access.Prepare(merge(lists.SortedKeys(bodies), bodies))
	}
	key := access.Key{Descriptors: prepare(descriptors), Owners: prepare(roles)}
	for _, own := range key.Descriptors.Ways(a.question) {
		for _, owners := range ofOwner {
			if left, isLeft := key.Both(own, owners.Way, a.question); isLeft {
				both = append(both, way{left, owners.by, owners.needsAll})
			}
		}
	}
	return both
}

// aboutOwner says how a key has outlived what its owner had. Of other realms, only the roles' bodies can be checked.
func (a *auditor) aboutOwner(key elastic.APIKey) diag.Phrase {
	owner, exists := a.users[key.Owner]
	isListable := key.IsOwnerNative && a.areUsersKnown
	switch {
	case isListable && !exists:
		return diag.Words(", who no longer exists")
	case isListable && owner.IsDisabled:
		return diag.Words(", who is disabled")
	case a.hasChanged(key.LimitedBy), isListable && a.holdsOthers(key.Owner, key.LimitedBy):
		return diag.Words(", whose copy of the roles is out of date")
	default:
		return nil
	}
}

func (a *auditor) hasChanged(copied map[string]role.Role) bool {
	for name, body := range copied {
		now, exists := a.Roles[name]
		allowsTheSame := exists && (now.Same(body) || now.AccessKey() == body.AccessKey())
		if !allowsTheSame {
			return true
		}
	}
	return false
}

func (a *auditor) holdsOthers(user string, copied map[string]role.Role) bool {
	exists := func(name string) bool { _, found := a.Roles[name]; return found }
	return copied != nil && !slices.Equal(lists.Filter(a.rolesOfUser(user), exists), lists.SortedKeys(copied))
}
