package access

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/lists"
)

var (
	indexPrivileges         = newPrivilegeTable("index")
	clusterPrivileges       = newPrivilegeTable("cluster")
	remoteClusterPrivileges = newPrivilegeTable("remote_cluster")
	dataSourcePrivileges    = newPrivilegeTable("data_source")
)

// privilegeSet holds privileges in lower case, sorted and without repeats.
type privilegeSet = []string

// grants reports whether any of the held privileges implies the wanted one.
func (t *privilegeTable) grants(held privilegeSet, wanted string) bool {
	impliesIt := func(privilege string) bool { return t.implies(privilege, wanted) }
	return lists.HasSorted(held, wanted) || !grantsSomething(wanted) || slices.ContainsFunc(held, impliesIt)
}

// implies reports whether one privilege surely allows all that another does, on every version.
func (t *privilegeTable) implies(held, wanted string) bool {
	return held == wanted || held == "all" || t.relate(held, wanted).implies
}

func (t *privilegeTable) findImplication(held, wanted string) bool {
	isCoveredOn := func(version string) bool {
		return t.sureRules(held, version).cover(t.possibleRules(wanted, version))
	}
	return held == wanted || held == "all" || lists.All(tableVersions, isCoveredOn)
}

// doubtAboutLacking is for a privilege that none of the held ones implies. They may yet allow all of it, together or
// on some versions.
func (t *privilegeTable) doubtAboutLacking(held []string, wanted string) Doubt {
	held = lists.Filter(held, func(privilege string) bool { return IsAction(privilege) || t.isNamed(privilege) })
	allowsPart := func(privilege string) bool { return t.mayOverlap(privilege, wanted) }
	if doubt := t.doubtAbout(wanted); doubt != Certain || !slices.ContainsFunc(held, allowsPart) {
		return doubt
	}
	versions := t.versionsWith(wanted)
	covered := lists.Filter(versions, func(version string) bool {
		var together actionRules
		for _, privilege := range held {
			together = append(together, t.possibleRules(privilege, version)...)
		}
		return together.cover(t.possibleRules(wanted, version))
	})
	switch {
	case len(covered) > 0 && len(covered) < len(versions):
		return VariesByVersion
	case len(covered) > 0 && slices.ContainsFunc(held, IsAction):
		return HeldActionPattern
	default:
		return Certain
	}
}

func grantsSomething(privilege string) bool { return privilege != "none" }

func lowerCased(privileges ...[]string) privilegeSet {
	set := slices.Concat(privileges...)
	for i, privilege := range set {
		set[i] = strings.ToLower(privilege)
	}
	slices.Sort(set)
	return slices.Clip(slices.Compact(set))
}

// effectivePrivileges gives privileges in lower case, sorted, and without none.
func effectivePrivileges(privileges []string) []string {
	return lists.Filter(lowerCased(privileges), grantsSomething)
}
