package report

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// KeysKeepingAccess warns of the API keys that a revocation does not reach.
func KeysKeepingAccess(changes effect.RoleChanges, keys []elastic.APIKey) (problems diag.Problems) {
	const mostKeys = 3
	byRole, count := keysKeepingAccess(changes.Narrowed(), keys)
	var lines []string
	for _, name := range lists.SortedKeys(byRole) {
		line := fmt.Sprintf("%q: %s", name, diag.Count(len(byRole[name]), "key"))
		if len(byRole[name]) > mostKeys {
			line += ", among them"
		}
		var named []string
		for _, key := range byRole[name][:min(len(byRole[name]), mostKeys)] {
			named = append(named, fmt.Sprintf("\n    %q of user %q, ID %q", key.Name, key.Owner, key.ID))
		}
		lines = append(lines, line+strings.Join(named, ""))
	}
	if count > 0 {
		problems.Warn("The old access stays with "+diag.Count(count, "API key"),
			"A key has its own copy of its owner's roles. These copies allow more than the roles will, "+
				"as far as the key's own role_descriptors let them:\n\n%s\n\n"+
				"Invalidate the keys with DELETE /_security/api_key. Or, after this run, have each owner renew "+
				"the copy with PUT /_security/api_key/ID.", diag.Indented(diag.AtMost(diag.MostLines, lines)))
	}
	return problems
}

// keysKeepingAccess gives the keys whose copy of each role allows more than the role will, and counts them all.
func keysKeepingAccess(narrowed effect.RoleChanges, keys []elastic.APIKey) (byRole map[string][]elastic.APIKey, count int) {
	// Many keys hold the same copy, so each is compared once.
	type judgedCopy struct {
		body       role.Role
		allowsMore bool
	}
	judged := map[string][]judgedCopy{}
	allowsMore := func(c effect.RoleChange, body role.Role) bool {
		i := slices.IndexFunc(judged[c.Name], func(j judgedCopy) bool { return reflect.DeepEqual(j.body, body) })
		if i >= 0 {
			return judged[c.Name][i].allowsMore
		}
		var after role.Role
		if c.After != nil {
			after = *c.After
		}
		isMore := len(access.Losses(body, after, nil)) > 0
		judged[c.Name] = append(judged[c.Name], judgedCopy{body, isMore})
		return isMore
	}
	names := narrowed.Names()
	byRole = map[string][]elastic.APIKey{}
	for _, key := range keys {
		keepsAccess := false
		for name, body := range key.LimitedBy {
			if i, isNarrowed := slices.BinarySearch(names, name); isNarrowed && allowsMore(narrowed[i], body) {
				byRole[name], keepsAccess = append(byRole[name], key), true
			}
		}
		if keepsAccess {
			count++
		}
	}
	return byRole, count
}
