package simulator

import (
	"net/http"
	"strings"
)

var roleIndex = searchIndex{
	listKey: "roles",
	nameKey: "name",
	fields: setOf("name", "description", "metadata",
		"applications.application", "applications.privileges", "applications.resources"),
}

func (s *Server) queryRoles(c call) (response, error) {
	index := roleIndex
	index.licence = s.licence()
	if !s.dialect.has(indexedBuiltinRoles) || s.unrecovered.Load() {
		index.absent = s.dialect.reservedNames
	}
	if s.config.ForbidExpensiveQueries {
		// The name of a role is not indexed: a script derives it from the id.
		index.forbiddenField = "name"
	}
	return index.search(s.visibleRoles().refreshed(), c.Body)
}

func (s *Server) getRoles(c call) (response, error) {
	roles := s.visibleRoles()
	// The split follows the decoding, so no escape lets a name hold a comma.
	names := distinct(strings.FieldsFunc(c.roleName, func(r rune) bool { return r == ',' }))
	if len(names) == 0 {
		return s.rolesResponse(http.StatusOK, readable(roles.refreshed().docs)), nil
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
	sortByRank(found)
	return s.rolesResponse(http.StatusOK, found), nil
}

func readable(docs []*document) []*document {
	kept := make([]*document, 0, len(docs))
	for _, doc := range docs {
		if !doc.unreadable {
			kept = append(kept, doc)
		}
	}
	return kept
}

// rolesResponse joins roles that are already rendered into {name: role}.
func (s *Server) rolesResponse(status int, docs []*document) response {
	licence, size := s.licence(), len("{}")
	for _, doc := range docs {
		size += len(doc.name) + len(`"":,`) + len(licence.show(doc))
	}
	body := append(make([]byte, 0, size), '{')
	for i, doc := range docs {
		body = append(appendKey(appendComma(body, i), doc.name), licence.show(doc)...)
	}
	return renderedResponse(status, append(body, '}'))
}
