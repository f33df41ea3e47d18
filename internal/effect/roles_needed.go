package effect

import (
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
)

// RolesNeeded names the roles that may be held beside those that the overlays change or give, sorted.
func RolesNeeded(cluster estate.Estate, overlays ...estate.Overlay) (names []string) {
	var changed []string
	changesMappings := false
	for _, overlay := range overlays {
		changed = lists.SortedSet(changed, lists.SortedKeys(overlay.Roles))
		changesMappings = changesMappings || len(overlay.Mappings) > 0
	}

	anonymous := cluster.AnonymousRoles()
	reachesEverybody := holdsAny(anonymous, changed)
	for _, user := range cluster.Users {
		if reachesEverybody || holdsAny(user.Roles, changed) {
			names = append(names, user.Roles...)
		}
	}
	for _, key := range cluster.Keys {
		copied, mayLoseByMapping := lists.SortedKeys(key.LimitedBy), changesMappings && !key.IsOwnerNative
		if mayLoseByMapping || holdsAny(copied, changed) {
			names = append(append(names, copied...), cluster.Users[key.Owner].Roles...)
		}
	}

	var mapped []string
	reachesMappings := changesMappings || reachesEverybody
	for i := range len(overlays) + 1 {
		for _, stored := range cluster.With(overlays[:i]...).Mappings {
			mapped = append(mapped, stored.Body.Roles...)
			reachesMappings = reachesMappings || holdsAny(stored.Body.Roles, changed)
		}
	}
	if reachesMappings {
		names = append(names, mapped...)
	}
	return lists.SortedSet(names, anonymous)
}
