package access

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// applicationEntries are the entries of one role that name the same application.
type applicationEntries struct {
	resources  table[*applicationPrivileges]
	byResource map[string]*applicationPrivileges
}

// addApplications gathers privileges by application and resource, so that many entries are no more work than one.
func addApplications(r role.Role, o origin, into *table[*applicationEntries]) {
	byName := map[string]*applicationEntries{}
	for _, e := range r.Applications {
		app := byName[e.Application]
		if app == nil {
			app = &applicationEntries{byResource: map[string]*applicationPrivileges{}}
			byName[e.Application] = app
			into.add([]pattern.Pattern{otherPattern(e.Application)}, o.mode(), app)
		}
		for _, resource := range otherPatterns(e.Resources) {
			if app.byResource[resource.String()] == nil || !resource.IsExact() {
				app.byResource[resource.String()] = newApplicationPrivileges()
				app.resources.add([]pattern.Pattern{resource}, o.mode(), app.byResource[resource.String()])
			}
			app.byResource[resource.String()].add(e.Privileges, o)
		}
	}
}

func (c *comparison) compareApplications(candidate role.Role, against []role.Role) {
	var held table[*applicationEntries]
	for i, other := range against {
		addApplications(other, origin(i), &held)
	}
	inCandidate := map[string]map[string]bool{}
	for _, e := range candidate.Applications {
		if inCandidate[e.Application] == nil {
			inCandidate[e.Application] = map[string]bool{}
		}
		for _, privilege := range e.Privileges {
			inCandidate[e.Application][privilege] = true
		}
	}
	for _, e := range candidate.Applications {
		for _, resource := range otherPatterns(e.Resources) {
			rows, err := c.lookUpResource(e.Application, resource, &held)
			for _, privilege := range e.Privileges {
				wanted := applicationGrant{e.Application, privilege, resource}
				if err != nil || c.compareApplicationGrant(wanted, rows, inCandidate[e.Application]) != nil {
					c.note(Reason{Permission: wanted.permission(), Doubt: ComplexPatterns})
				}
			}
		}
	}
}

// lookUpResource gives the rows that may overlap a resource, from the held entries whose application covers the named
// one.
func (c *comparison) lookUpResource(
	name string, resource pattern.Pattern, held *table[*applicationEntries],
) (rows []*row[*applicationPrivileges], err error) {
	wanted := otherPattern(name)
	applications, err := held.lookUp(wanted, c.budget)
	covering := lists.Filter(applications, func(r *row[*applicationEntries]) bool { return r.contains(wanted) })
	for _, app := range entriesOf(covering) {
		found, lookUpErr := app.resources.lookUp(resource, c.budget)
		rows, err = append(rows, found...), cmp.Or(err, lookUpErr)
	}
	return rows, err
}

// applicationGrant is one privilege on one resource.
type applicationGrant struct {
	application, privilege string
	resource               pattern.Pattern
}

func (g applicationGrant) permission() Permission {
	p := newPermission(ApplicationPrivilege, g.privilege, g.resource.String())
	p.Application = g.application
	return p
}

func (c *comparison) compareApplicationGrant(
	wanted applicationGrant, rows []*row[*applicationPrivileges], inCandidate map[string]bool,
) error {
	isCoveredBy := func(rows []*row[*applicationPrivileges]) bool { return c.covers(entriesOf(rows), wanted) }
	return findUncovered(wanted.resource, rows, c.budget, isCoveredBy, func(r region[*applicationPrivileges]) {
		held := entriesOf(r.rows)
		reason := Reason{Permission: wanted.permission(), Example: r.example}
		reason.Doubt = cmp.Or(c.doubtAboutCovering(held, wanted, inCandidate), r.doubt)
		reason.Kept = c.keptPrivileges(wanted, held)
		c.note(reason)
	})
}

// keptPrivileges gives the held privileges that are part of a lost one.
func (c *comparison) keptPrivileges(lost applicationGrant, held []*applicationPrivileges) []string {
	if c.verb != Lose {
		return nil
	}
	whole := newApplicationPrivileges()
	whole.add([]string{lost.privilege}, fromBaseline)
	var names []string
	for _, p := range held {
		names = append(names, p.names...)
	}
	return lists.Filter(lists.SortedSet(names), func(name string) bool {
		return c.covers([]*applicationPrivileges{whole}, applicationGrant{lost.application, name, lost.resource})
	})
}

// covers reports whether the held privileges surely allow all that the wanted one does.
func (c *comparison) covers(held []*applicationPrivileges, wanted applicationGrant) bool {
	holds := func(name string) bool {
		return slices.ContainsFunc(held, func(p *applicationPrivileges) bool { return p.all[name] })
	}
	switch {
	case len(held) == 0:
		return false
	case holds("*"), !isApplicationAction(wanted.privilege) && holds(wanted.privilege):
		return true
	case isKibana(wanted.application) && slices.ContainsFunc(kibanaPrivilegesCovering(wanted.privilege), holds):
		return true
	}
	actions := c.actions.of(wanted.application, wanted.privilege)
	isAllowed := func(action string) bool {
		allowsIt := func(p *applicationPrivileges) bool { return c.allows(p, wanted.application, action) }
		return slices.ContainsFunc(held, allowsIt)
	}
	// A name that is not defined allows nothing today, but will as soon as it is.
	return len(actions) > 0 && lists.All(actions, isAllowed)
}

// doubtAboutCovering is for a wanted privilege that the held ones are not known to cover. It gives a doubt if their
// stored actions could show that they do, and notes which to look up.
func (c *comparison) doubtAboutCovering(
	held []*applicationPrivileges, wanted applicationGrant, inCandidate map[string]bool,
) Doubt {
	var names []string
	for _, p := range held {
		if c.budget.Spend(len(p.names)) != nil {
			return ComplexPatterns
		}
		names = append(names, p.names...)
	}
	if len(held) == 0 {
		return Certain
	}
	if c.unresolved != nil {
		c.unresolved.add(wanted.application, append(names, wanted.privilege))
	}
	if c.actions.knows(wanted.application, append(names, wanted.privilege)) {
		return Certain
	}
	// A held privilege that the candidate lacks may have been replaced by a narrower one.
	mayCover := func(name string) bool { return !inCandidate[name] }
	if isKibana(wanted.application) {
		mayCover = func(name string) bool { return kibanaMayCover(name, wanted.privilege) }
	}
	if slices.ContainsFunc(names, mayCover) {
		return ApplicationDefined
	}
	return Certain
}
