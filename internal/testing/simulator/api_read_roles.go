package simulator

import (
	"net/http"
	"slices"
)

func (s *Server) queryRoles(c call) (response, error) {
	index := searchIndex{listKey: "roles", nameKey: "name", fields: setOf("name"), licence: s.licence()}
	if !s.dialect.has(indexedBuiltinRoles) || s.unrecovered.Load() {
		index.absent = s.dialect.reservedNames
	}
	if s.config.ForbidExpensiveQueries {
		// The name of a role is not indexed: a script derives it from the id.
		index.forbiddenField = "name"
	}
	return index.search(s.visibleRoles().refreshed(), c.body)
}

func (s *Server) getRoles(c call) (response, error) {
	roles, names := s.visibleRoles(), c.names()
	if len(names) == 0 {
		all := slices.DeleteFunc(slices.Clone(roles.refreshed()), func(doc *document) bool { return doc.unreadable })
		return s.rolesResponse(http.StatusOK, all), nil
	}

	var found []*document
	for _, name := range names {
		doc, exists := roles.get(name)
		switch {
		case !exists:
		case !doc.unreadable:
			found = append(found, doc)
		case len(names) > 1:
			// A lone get takes an unreadable role for a missing one; a multi-get trips over it.
			err := newError(http.StatusInternalServerError, "null_pointer_exception", "role descriptor is null")
			return response{}, err
		}
	}
	if len(found) == 0 {
		return s.rolesResponse(http.StatusNotFound, nil), nil
	}
	return s.rolesResponse(http.StatusOK, found), nil
}

func (s *Server) rolesResponse(status int, docs []*document) response {
	sortByRank(docs)
	licence, members := s.licence(), make([][]byte, len(docs))
	for i, doc := range docs {
		members[i] = member(doc.name, licence.show(doc))
	}
	return response{status, enclose("{", members, "}")}
}
