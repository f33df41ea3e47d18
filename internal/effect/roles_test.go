package effect_test

import (
	"slices"
	"testing"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/sketch"
)

// edited gives the change of a role a, whose privileges are written as for sketch.Roles.
func edited(before, after string) plan.Change[role.Role] {
	return plan.Change[role.Role]{
		Name: "a", Verdict: plan.Updated,
		Before: &role.Stored{Body: sketch.Roles("a=" + before)["a"]}, After: new(sketch.Roles("a=" + after)["a"]),
	}
}

func created(after string) plan.Change[role.Role] {
	return but(edited("", after), func(c *plan.Change[role.Role]) { c.Verdict, c.Before = plan.Created, nil })
}

func but(c plan.Change[role.Role], alter func(*plan.Change[role.Role])) plan.Change[role.Role] {
	alter(&c)
	return c
}

func unknownValues(c *plan.Change[role.Role]) { c.Unknown = []diag.Path{diag.At("run_as")} }

func noApprovals(plan.Change[role.Role]) []role.Role { return nil }

func TestGainsAndLossesOfRoles(t *testing.T) {
	const unknownKey = ` access by dropping "deny" (could not be compared: the provider does not know the key)`
	flagged := func(flags item.Flags) plan.Change[role.Role] {
		return but(edited("all", "monitor"), func(c *plan.Change[role.Role]) { c.Before.Flags = flags })
	}
	online, offline := effect.Roles{ApprovalsFor: noApprovals}, effect.Roles{ApprovalsFor: noApprovals, IsOffline: true}
	withActions := online
	withActions.Actions = access.Actions{"app": {"read": {"data:read"}, "write": {"data:read", "data:write"}}}
	tests := map[string]struct {
		change   plan.Change[role.Role]
		comparer effect.Roles
		want     []string
	}{
		"new":                              {created("all"), online, []string{"is new"}},
		"deleted":                          {but(edited("all", ""), func(c *plan.Change[role.Role]) { c.Verdict, c.After = plan.Deleted, nil }), online, []string{"is deleted"}},
		"narrowed":                         {edited("all", "monitor"), online, []string{"loses everything but monitor on the cluster"}},
		"a privilege that another implies": {edited("all", "all,monitor"), online, nil},
		"a disabled role comes back":       {flagged(item.Flags{Disabled: true}), online, []string{"is no longer disabled by the licence"}},
		"a write drops an unknown key": {flagged(item.Flags{UnknownKeys: []string{`"deny"`}}), online, []string{
			"may gain" + unknownKey, "loses everything but monitor on the cluster", "may lose" + unknownKey,
		}},
		"cluster privileges need no server":            {edited("", "all"), offline, []string{"gains cluster privilege all"}},
		"application privileges wait for the server":   {edited("app:read", "app:write"), offline, []string{"postponed"}},
		"application privileges that stay do not wait": {edited("app:read", "app:read,all"), offline, []string{"gains cluster privilege all"}},
		"actions that grow":                            {edited("app:read", "app:write"), withActions, []string{"gains write on * in application app"}},
		"actions that shrink":                          {edited("app:write", "app:read"), withActions, []string{"loses write except read on * in application app"}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			changes := effect.Of(plan.Changes[role.Role]{test.change}, test.comparer, nil, nil)
			got := slices.Concat(report.Sentences(changes[0].Gains), report.Sentences(changes[0].Losses))
			if !changes.AreCompared() {
				got = append(got, "postponed")
			}
			sketch.WantLines(t, got, test.want...)
		})
	}
}

func TestUnknownValuesLeaveAPlanOpen(t *testing.T) {
	changes := effect.Of(plan.Changes[role.Role]{but(created(""), unknownValues)}, effect.Roles{ApprovalsFor: noApprovals}, nil, nil)
	if !changes.AreCompared() || changes.AreWhole() || changes[0].Result() != nil {
		t.Errorf("got %+v", changes)
	}
}

func TestOnlyPrivilegesThatMatterAreAskedFor(t *testing.T) {
	tests := map[string]struct {
		change   plan.Change[role.Role]
		approved string
		want     []string
	}{
		"a changed privilege":         {edited("app:read", "app:write"), "", []string{"read", "write"}},
		"an unchanged role":           {edited("app:read", "app:read"), "", nil},
		"a role with unknown values":  {but(edited("app:read", "app:write"), unknownValues), "", nil},
		"a new role":                  {created("app:read"), "", nil},
		"a new role with an approval": {created("app:read"), "app:write", []string{"read", "write"}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			comparer := effect.Roles{ApprovalsFor: func(plan.Change[role.Role]) []role.Role { return []role.Role{*created(test.approved).After} }}
			sketch.WantLines(t, lists.SortedKeys(comparer.NeededPrivileges(test.change)["app"]), test.want...)
		})
	}
}
