package access

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/lists"
)

// relation is how a held privilege compares with a wanted one.
type relation struct {
	implies bool
	overlap answer
}

func (t *privilegeTable) relate(held, wanted string) relation {
	if t == nil { // such a kind has only the privilege all
		return relation{overlap: answer{mayBeYes: true}}
	}
	return t.relations.get(held, wanted, t.findRelation)
}

func (t *privilegeTable) findRelation(held, wanted string) relation {
	if !grantsSomething(held) || !grantsSomething(wanted) {
		return relation{}
	}
	if implies := t.findImplication(held, wanted); implies || t.findImplication(wanted, held) {
		return relation{implies, answer{mayBeYes: true}}
	}
	return relation{overlap: t.findOverlap(held, wanted)}
}

// mayOverlap reports whether a held privilege may allow part of a wanted one.
func (t *privilegeTable) mayOverlap(held, wanted string) bool {
	return t.relate(held, wanted).overlap.mayBeYes
}

func (t *privilegeTable) areDisjoint(a, b string) bool {
	return !t.mayOverlap(a, b) && !t.mayOverlap(b, a)
}

// overlapsAny reports whether a held privilege may allow part of what any of the wanted ones do.
func (t *privilegeTable) overlapsAny(held string, wanted ...string) (doubt Doubt, overlaps bool) {
	for _, privilege := range wanted {
		if r := t.relate(held, privilege).overlap; r.mayBeYes && (!overlaps || r.doubt == Certain) {
			doubt, overlaps = r.doubt, true
		}
	}
	return doubt, overlaps
}

// incidentalActions come with privileges that are about something else. To share one does not make a holder of manage
// a reader, or a holder of delete a creator.
var incidentalActions = parseActionRules(`
	indices:admin/inference/fields/get indices:admin/mapping/* indices:admin/resolve/* indices:data/write/bulk*
	indices:admin/search/search_shards indices:admin/shards/search_shards
	indices:data/read/field_caps* indices:data/read/xpack/rollup/get/index/caps*
	cluster:admin/component_template/get indices:admin/index_template/get indices:admin/template/get
	cluster:admin/ilm/operation_mode/get cluster:admin/xpack/security/user/has_privileges
	cluster:monitor/xpack/info cluster:monitor/xpack/security/saml/metadata`)

// copyingActions each give a whole index to another cluster, so they count as one.
var copyingActions = []string{
	"indices:data/read/xpack/ccr/shard_changes", "indices:internal/admin/ccr/restore/file_chunk/get",
}

// findOverlap is for two privileges of which neither implies the other.
func (t *privilegeTable) findOverlap(held, wanted string) answer {
	ignored := incidentalActions
	if t.countsIncidentals(held, wanted) {
		ignored = nil
	}
	versions := t.versionsWith(held, wanted)
	allowances := make([]allowance, len(versions))
	for i, version := range versions {
		a, b := t.possibleRules(held, version), t.possibleRules(wanted, version)
		for _, action := range sampleActions(a, b, ignored) {
			if ignored.allowanceOf(strings.TrimPrefix(action, onFailureStore)) == denied {
				allowances[i] = max(allowances[i], min(a.allowanceOf(action), b.allowanceOf(action)))
			}
		}
		if bothCopy := a.allowAny(copyingActions) && b.allowAny(copyingActions); bothCopy && !IsAction(wanted) {
			allowances[i] = allowed
		}
	}
	return overVersions(allowances, cmp.Or(t.doubtAbout(held), t.doubtAbout(wanted)))
}

// countsIncidentals is true if a question is about the incidentalActions, or a role may have been given them on
// purpose. They never count as reading or writing documents.
func (t *privilegeTable) countsIncidentals(held, wanted string) bool {
	isAboutDocuments := slices.ContainsFunc([]string{"indices:data/read/search", bulkAction}, func(action string) bool {
		return t.surelyAllows(wanted, action) || t.surelyAllows(wanted, onFailureStore+action)
	})
	areAskedAbout := IsAction(wanted) || wanted == "auto_configure"
	areGivenOnPurpose := IsAction(held) && !isAboutDocuments
	return areAskedAbout || areGivenOnPurpose
}

// versionsWith gives the versions that have all of the privileges.
func (t *privilegeTable) versionsWith(privileges ...string) []string {
	return lists.Filter(tableVersions, func(version string) bool {
		return lists.All(privileges, func(privilege string) bool {
			_, isOnVersion := t.rules()[privilege][version]
			return isOnVersion || !t.isNamed(privilege)
		})
	})
}
