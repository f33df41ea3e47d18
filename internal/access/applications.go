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

// applicationsOf pools privileges by application and resource, so that many entries are no more work than one.
func applicationsOf(r role.Role, o owner, into *table[*applicationEntries]) {
	byName := map[string]*applicationEntries{}
	for _, e := range r.Applications {
		app := byName[e.Application]
		if app == nil {
			app = &applicationEntries{byResource: map[string]*applicationPrivileges{}}
			byName[e.Application] = app
			into.add([]pattern.Pattern{otherName(e.Application)}, o.reading(), app)
		}
		for _, resource := range pattern.ParseList(e.Resources, pattern.OtherNames) {
			if app.byResource[resource.String()] == nil || !resource.IsExact() {
				app.byResource[resource.String()] = newApplicationPrivileges()
				app.resources.add([]pattern.Pattern{resource}, o.reading(), app.byResource[resource.String()])
			}
			app.byResource[resource.String()].add(e.Privileges, o)
		}
	}
}

func otherName(text string) pattern.Pattern {
	return pattern.ParseList([]string{text}, pattern.OtherNames)[0]
}

func (c *comparison) compareApplications(candidate role.Role, limits []role.Role) {
	var held table[*applicationEntries]
	for i, limit := range limits {
		applicationsOf(limit, owner(i), &held)
	}
	kept := map[string]map[string]bool{}
	for _, e := range candidate.Applications {
		if kept[e.Application] == nil {
			kept[e.Application] = map[string]bool{}
		}
		for _, privilege := range e.Privileges {
			kept[e.Application][privilege] = true
		}
	}
	for _, e := range candidate.Applications {
		for _, resource := range pattern.ParseList(e.Resources, pattern.OtherNames) {
			rows, err := c.resourcesNear(e.Application, resource, &held)
			for _, privilege := range e.Privileges {
				wanted := applicationGrant{e.Application, privilege, resource}
				if err != nil || c.compareApplicationGrant(wanted, rows, kept[e.Application]) != nil {
					c.note(Reason{Permission: wanted.permission(), Doubt: ComplexPatterns})
				}
			}
		}
	}
}

// resourcesNear gives the rows that may concern a resource, from the entries that cover the whole application.
func (c *comparison) resourcesNear(
	name string, resource pattern.Pattern, held *table[*applicationEntries],
) (rows []*row[*applicationPrivileges], err error) {
	wanted := otherName(name)
	applications, err := held.near(wanted, c.budget)
	covering := lists.Filter(applications, func(r *row[*applicationEntries]) bool { return r.contains(wanted) })
	for _, app := range entriesOf(covering) {
		near, nearErr := app.resources.near(resource, c.budget)
		rows, err = append(rows, near...), cmp.Or(err, nearErr)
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
	wanted applicationGrant, rows []*row[*applicationPrivileges], kept map[string]bool,
) error {
	isEnough := func(rows []*row[*applicationPrivileges]) bool { return c.covers(entriesOf(rows), wanted) }
	return findExcess(wanted.resource, rows, c.budget, isEnough, func(r region[*applicationPrivileges]) {
		held := entriesOf(r.rows)
		reason := Reason{Permission: wanted.permission(), Example: r.example}
		reason.Doubt = cmp.Or(c.doubtAboutCover(held, wanted, kept), r.doubt)
		reason.Kept = c.keptParts(wanted, held)
		c.note(reason)
	})
}

// keptParts gives the held privileges that a lost one covers.
func (c *comparison) keptParts(lost applicationGrant, held []*applicationPrivileges) []string {
	if c.verb != Lose {
		return nil
	}
	whole := newApplicationPrivileges()
	whole.add([]string{lost.privilege}, theLimit)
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
	case holds("*"), !isAction(wanted.privilege) && holds(wanted.privilege):
		return true
	case isKibana(wanted.application) && slices.ContainsFunc(kibanaPrivilegesOver(wanted.privilege), holds):
		return true
	}
	actions := c.actions.of(wanted.application, wanted.privilege)
	for _, action := range actions {
		allowsIt := func(p *applicationPrivileges) bool { return c.allows(p, wanted.application, action) }
		if !slices.ContainsFunc(held, allowsIt) {
			return false
		}
	}
	// A name that is not defined allows nothing today, but will as soon as it is.
	return len(actions) > 0
}

// doubtAboutCover says whether the held privileges might cover the wanted one after all, and notes what would tell.
func (c *comparison) doubtAboutCover(
	held []*applicationPrivileges, wanted applicationGrant, kept map[string]bool,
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
	mayCover := func(name string) bool { return !kept[name] } // one that is gone may have given way to a narrower one
	if isKibana(wanted.application) {
		mayCover = func(name string) bool { return kibanaMayCover(name, wanted.privilege) }
	}
	if slices.ContainsFunc(names, mayCover) {
		return ApplicationDefined
	}
	return Certain
}
