package access

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// Means is something that a cluster privilege allows, and that leads to access which no entry of the role gives.
type Means byte

const (
	RestoringSnapshot Means = iota // as a copy, under a name that the holder reads
	WritingTemplate                // which gives a new index an alias that the holder may use
	MakingToken                    // for a service account, which has a role of its own
)

// meansActions has no watches, transforms, jobs or policies, since those run with the privileges of who stored them.
var meansActions = map[Means][]string{
	RestoringSnapshot: {"cluster:admin/snapshot/restore", "cluster:admin/snapshot/mount"},
	WritingTemplate: {
		"indices:admin/index_template/put", "indices:admin/template/put", "cluster:admin/component_template/put",
	},
	MakingToken: {securityActions + "service_account/token/create"},
}

// TryServiceAccounts finds out whether a token for one of the accounts leads to the access.
// Until then any token counts, since on 8.x one of them can write roles.
func (q *Question) TryServiceAccounts(accounts map[string]role.Role) {
	q.noTokenReaches = len(accounts) > 0
	for _, body := range accounts {
		if len(Prepare(body).Ways(q)) > 0 {
			q.noTokenReaches = false
			return
		}
	}
}

// administration gives one way with all the Means that every one of the roles allows. Its privileges and
// grants are those of the first role.
func (s *search) administration(q *Question, roles ...*PreparedRole) (way Way, isAny bool) {
	way = Way{Permission: Permission{Kind: ClusterPrivilege}, Detour: ByAdministering}
	for _, means := range []Means{RestoringSnapshot, WritingTemplate, MakingToken} {
		allowsIt := func(p *PreparedRole) bool {
			privileges, _ := p.privilegesFor(means)
			return len(privileges) > 0
		}
		if !lists.All(roles, allowsIt) {
			continue
		}
		grants := s.grantsForNewName(means, q, roles)
		if isUsefulToken := means == MakingToken && !q.noTokenReaches; isUsefulToken || len(grants) > 0 {
			privileges, doubt := roles[0].privilegesFor(means)
			way.Means, way.grants = append(way.Means, means), append(way.grants, grants...)
			way.Privileges, way.Doubt = lists.SortedSet(way.Privileges, privileges), cmp.Or(way.Doubt, doubt)
		}
	}
	return way, len(way.Means) > 0
}

func (p *PreparedRole) privilegesFor(means Means) (privileges []string, doubt Doubt) {
	for _, held := range lowerCased(p.role.Cluster) {
		for _, action := range meansActions[means] {
			if actionDoubt, allows := clusterPrivileges.allowsAction(held, action); allows {
				privileges, doubt = append(privileges, held), cmp.Or(doubt, actionDoubt)
			}
		}
	}
	return privileges, doubt
}

// grantsForNewName gives the first role's grants that would open the indices in question, if the means gave those
// one of their names. The other roles must open that name too.
func (s *search) grantsForNewName(means Means, q *Question, roles []*PreparedRole) (found []*indexGrant) {
	for _, r := range q.indices.rows {
		// A template does nothing to an index or a data stream that exists.
		canBeRenamed := means == RestoringSnapshot || means == WritingTemplate && !q.names.exists(r.Pattern)
		if matchesAnyName := mayOverlap(r.Pattern, r.Pattern, s.budget); !canBeRenamed || !matchesAnyName {
			continue
		}
		for _, asked := range r.entries {
			opens := func(grant *indexGrant) bool {
				writesByAlias := means == WritingTemplate && writesAsAsked(grant, asked)
				return s.readsAsAsked(grant, asked) || writesByAlias
			}
			grants := lists.Filter(roles[0].indices, opens)
			for _, other := range roles[1:] {
				grants = s.sharingName(grants, lists.Filter(other.indices, opens))
			}
			found = append(found, grants...)
		}
	}
	return found
}

func (s *search) readsAsAsked(grant *indexGrant, asked *askedIndices) bool {
	_, reads := s.readsFields(grant, asked.fields)
	return reads && asked.includesReading()
}

func (asked *askedIndices) includesReading() bool {
	return asked.isAboutReading() || slices.Contains(asked.privileges, "all")
}

func writesAsAsked(grant *indexGrant, asked *askedIndices) bool {
	return slices.ContainsFunc([]string{"create_doc", "delete"}, func(writing string) bool {
		_, isAsked := indexPrivileges.overlapsAny(writing, asked.privileges...)
		return isAsked && grant.grants(writing)
	})
}

// sharingName gives the grants that may have a name in common with one of the others.
func (s *search) sharingName(grants, others []*indexGrant) []*indexGrant {
	return lists.Filter(grants, func(grant *indexGrant) bool {
		return slices.ContainsFunc(grant.names, func(p pattern.Pattern) bool { return len(s.grantsOn(others, p)) > 0 })
	})
}
