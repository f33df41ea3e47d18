package access

import (
	"slices"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
)

// Question is some access, ready to be looked for in many roles. It is not safe for concurrent use.
type Question struct {
	cluster        []string
	grants         []table[string] // privileges by name, for each of grantKinds
	indices        table[*askedIndices]
	askedOnIndices privilegeSet // the privileges of all the local indices
	remoteIndices  table[*askedIndices]
	applications   table[role.ApplicationEntry] // by resource
	body           role.Role                    // as asked
	names          *clusterNames                // nil unless they are known
	failureStores  table[*failureRoute]
	// noTokenReaches means that the service accounts are known, and none has any part of the access.
	noTokenReaches bool
}

// askedIndices is an index entry of a question. Unlike a role's, these are never pooled.
type askedIndices struct {
	privileges []string
	restricted bool
	clusters   []pattern.Pattern
	fields     *askedFields // nil for any field
	route      *route       // nil for the names that the question itself gives
}

const (
	picksDocuments = "a question cannot pick documents, since any filter may let some through. Remove it."
	picksNoField   = "it picks no field. List the fields that matter, or remove field_security."
	asksNothing    = `it describes no access. Write one such as ` +
		`{"indices": [{"names": ["hr-*"], "privileges": ["read"]}]}.`
)

// NewQuestion takes a valid role body that describes access.
func NewQuestion(body role.Role) (*Question, diag.Problems) {
	var problems diag.Problems
	for path, e := range body.IndexEntries() {
		if e.Query != "" {
			problems.Add(path.Key("query"), picksDocuments)
		}
		if e.FieldSecurity != nil && len(e.FieldSecurity.Grant) == 0 {
			problems.Add(path.Key("field_security").Key("grant"), picksNoField)
		}
	}
	if len(problems) == 0 && len(Describe(body)) == 0 {
		problems.Add(diag.Path{}, asksNothing)
	}
	if len(problems) > 0 {
		return nil, problems
	}
	return newQuestion(body), nil
}

func newQuestion(body role.Role) *Question {
	q := &Question{cluster: lowerCased(body.Cluster), grants: make([]table[string], len(grantKinds)), body: body}
	for i, kind := range grantKinds {
		for _, grant := range kind.grantsIn(body) {
			for _, privilege := range lowerCased(grant.Privileges) {
				q.grants[i].add(otherPatterns(grant.Names), possiblyMatched, privilege)
			}
		}
	}
	for _, e := range slices.Concat(body.Indices, body.RemoteIndices) {
		asked := &askedIndices{privileges: lowerCased(e.Privileges), restricted: e.AllowRestrictedIndices}
		if e.FieldSecurity != nil {
			asked.fields = newAskedFields(e.FieldSecurity)
		}
		into := &q.indices
		if e.Clusters != nil {
			into, asked.clusters = &q.remoteIndices, otherPatterns(e.Clusters)
		} else {
			q.askedOnIndices = lowerCased(q.askedOnIndices, e.Privileges)
		}
		into.add(indexPatterns(e.Names), possiblyMatched, asked)
	}
	for _, e := range body.Applications {
		q.applications.add(otherPatterns(e.Resources), possiblyMatched, e)
	}
	return q
}

// CanBeReached is false of a question whose patterns match no name, so that no role ever answers it.
func (q *Question) CanBeReached() bool { return len(Prepare(q.body).Ways(q)) > 0 }

// mayAskFor reports whether an index privilege overlaps any that the question has on local indices.
func (q *Question) mayAskFor(held string) bool {
	_, overlaps := indexPrivileges.overlapsAny(held, q.askedOnIndices...)
	return overlaps
}
