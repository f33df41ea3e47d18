package access

import (
	"regexp"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// Actions are what application privileges stand for on a cluster, by application and then by
// name. A name that was looked up has an entry, which is empty if the cluster does not define it.
type Actions map[string]map[string][]string

// PrivilegeNames are sets of application privileges, by application.
type PrivilegeNames map[string]map[string]bool

// AddUnresolved adds the privileges whose Actions are needed to tell what a candidate allows beyond a baseline.
func (names PrivilegeNames) AddUnresolved(candidate, baseline role.Role) {
	if eachHasEveryPrivilege(baseline.Applications, candidate.Applications) {
		return // the resources then decide alone
	}
	c := &comparison{verb: Gain, unresolved: names}
	c.compare(role.Role{Applications: candidate.Applications}, []role.Role{{Applications: baseline.Applications}})
}

// eachHasEveryPrivilege reports whether every held entry has every wanted privilege by name.
func eachHasEveryPrivilege(held, wanted []role.ApplicationEntry) bool {
	var privileges []string
	for _, e := range wanted {
		privileges = append(privileges, e.Privileges...)
	}
	privileges = lists.SortedSet(privileges)
	return lists.All(held, func(e role.ApplicationEntry) bool {
		inEntry := lists.SortedSet(e.Privileges)
		return lists.All(privileges, func(privilege string) bool { return lists.HasSorted(inEntry, privilege) })
	})
}

func (names PrivilegeNames) add(application string, privileges []string) {
	// Each application that a pattern matches defines its own privileges, so there is nothing to look up.
	if _, isOne := otherPattern(application).Literal(); !isOne {
		return
	}
	for _, privilege := range privileges {
		if names[application] == nil {
			names[application] = map[string]bool{}
		}
		if !names[application][privilege] && !isApplicationAction(privilege) {
			names[application][privilege] = true
		}
	}
}

var privilegeName = regexp.MustCompile(`^[a-z][a-zA-Z0-9_.-]*$`)

// isApplicationAction is true of a pattern of actions, and false of the name of a privilege.
func isApplicationAction(privilege string) bool { return !privilegeName.MatchString(privilege) }

// of gives the actions that a name or an action stands for, as far as they are known.
func (a Actions) of(application, privilege string) []string {
	if isApplicationAction(privilege) {
		return []string{privilege}
	}
	return a[application][privilege]
}

func (a Actions) knows(application string, privileges []string) bool {
	return lists.All(privileges, func(privilege string) bool {
		_, isLookedUp := a[application][privilege]
		return isLookedUp || isApplicationAction(privilege)
	})
}

// applicationPrivileges are all that a role has on one resource.
type applicationPrivileges struct {
	all     map[string]bool
	names   []string
	actions table[struct{}]
	// stored holds the actions of the names. It is made on first use, for each application.
	stored map[string]*table[struct{}]
}

func newApplicationPrivileges() *applicationPrivileges {
	return &applicationPrivileges{all: map[string]bool{}, stored: map[string]*table[struct{}]{}}
}

func (p *applicationPrivileges) add(privileges []string, o origin) {
	var actions []string
	for _, privilege := range privileges {
		switch {
		case p.all[privilege]:
		case isApplicationAction(privilege):
			actions = append(actions, privilege)
		default:
			p.names = append(p.names, privilege)
		}
		p.all[privilege] = true
	}
	p.actions.add(otherPatterns(actions), o.mode(), struct{}{})
}

// allows reports whether the held privileges surely include an action, which may be a pattern.
func (c *comparison) allows(held *applicationPrivileges, application, action string) bool {
	if held.stored[application] == nil {
		held.stored[application] = &table[struct{}]{}
		for _, name := range held.names {
			stored := otherPatterns(c.actions[application][name])
			held.stored[application].add(stored, surelyMatched, struct{}{})
		}
	}
	wanted := otherPattern(action)
	includes := func(actions *table[struct{}]) bool {
		rows, _ := actions.lookUp(wanted, c.budget) // with no rows, the action counts as not allowed
		return len(worstCaseRows(wanted, rows)) > 0
	}
	return includes(&held.actions) || includes(held.stored[application])
}
