package simulator

import (
	"net/http"
)

const wrongValueType = "%s [%s] %s doesn't support values of type: %s"

const (
	bulkPutPayload    = "bulk_update_roles_request_payload"
	bulkDeletePayload = "delete_roles_request"
)

type namedRole struct {
	name string
	role role
}

func (s *Server) bulkPutRoles(c call) (response, error) {
	refresh, err := wantsRefresh(c)
	if err != nil {
		return response{}, err
	}
	roles, err := s.parseBulkPut(c.Body)
	if err != nil {
		return response{}, err
	}
	if err := s.checkRecovered(); err != nil {
		return response{}, err
	}
	write := s.roles.merge
	if s.config.Profile.BulkReplaces {
		write = s.roles.replaceIfChanged
	}
	report := newBulkReport()
	for _, r := range roles {
		if err := s.checkBulkPut(r); err != nil {
			report.fail(r.name, err)
			continue
		}
		report.add(r.name, write(r.name, r.role))
	}
	s.finishWrite(refresh)
	return report.response(), nil
}

func (s *Server) checkBulkPut(r namedRole) error {
	if s.config.Profile.BulkChecksNames {
		if err := s.dialect.checkRoleName(r.name); err != nil {
			return err
		}
	}
	return s.dialect.validateRole(r.name, r.role, s.licence())
}

// parseBulkPut reads the whole body before anything is written, so one
// malformed role fails them all.
func (s *Server) parseBulkPut(body []byte) ([]namedRole, error) {
	entries, err := parseBulkBody(body, bulkPutPayload, "roles", kindObject)
	if err != nil {
		return nil, err
	}
	roles := make([]namedRole, len(entries.members))
	for i, entry := range entries.members {
		parsed, err := s.dialect.parseRole(entry.key, entry.value)
		if err != nil {
			at := position(body, entry.value.offset)
			inRole := unparsableField(at, "roles", entry.key).because(err)
			return nil, unparsableField(at, bulkPutPayload, "roles").because(inRole)
		}
		roles[i] = namedRole{entry.key, parsed}
	}
	// The limit on document ids is the only rule for names that applies here.
	for _, r := range roles {
		if id := "role-" + r.name; len(r.name) > maxRoleNameLength {
			return nil, badRequest(typeRequestValidation,
				"Validation Failed: 1: id [%s] is too long, must be no longer than 512 bytes but was: %d;", id, len(id))
		}
	}
	return roles, nil
}

func unparsableField(at, object, field string) *Error {
	return badRequest(typeContentParse, "%s [%s] failed to parse field [%s]", at, object, field)
}

// parseBulkBody returns the value of the one key that the body may have.
func parseBulkBody(body []byte, payload, key string, kind jsonKind) (jsonValue, error) {
	root, err := parseBody(body)
	if err != nil {
		return jsonValue{}, err
	}
	for _, member := range root.members {
		at := position(body, member.value.offset)
		if member.key != key {
			return jsonValue{}, badRequest(typeContentParse, "%s [%s] unknown field [%s]", at, payload, member.key)
		}
		if member.value.kind != kind {
			return jsonValue{}, badRequest(typeContentParse, wrongValueType, at, payload, key, member.value.kind)
		}
	}
	value, ok := root.member(key)
	if !ok {
		return jsonValue{}, newError(http.StatusInternalServerError, "null_pointer_exception", "%q is null", key)
	}
	return value, nil
}

func (s *Server) bulkDeleteRoles(c call) (response, error) {
	refresh, err := wantsRefresh(c)
	if err != nil {
		return response{}, err
	}
	list, err := parseBulkBody(c.Body, bulkDeletePayload, "names", kindArray)
	if err != nil {
		return response{}, err
	}
	names, err := list.strings()
	if err != nil {
		return response{}, unparsableField(position(c.Body, list.offset), bulkDeletePayload, "names").because(err)
	}
	report := newBulkReport()
	if !s.hasSecurityIndex() || s.unrecovered.Load() {
		// The names are not even reported as not_found.
		return report.response(), nil
	}
	for _, name := range names {
		if err := s.checkDelete(name); err != nil {
			report.fail(name, err)
			continue
		}
		report.add(name, s.roles.remove(name))
	}
	s.finishWrite(refresh)
	return report.response(), nil
}

// hasSecurityIndex reports whether anything has caused the index to be created.
// Accounts and role mappings are kept in it too.
func (s *Server) hasSecurityIndex() bool {
	return s.dialect.has(indexedBuiltinRoles) || s.roles.wasEverWritten() ||
		len(s.config.Accounts) > 0 || s.holders.wasEverWritten()
}

func (s *Server) checkDelete(name string) error {
	if s.dialect.isReserved(name) {
		return illegalArgument("role [%s] is reserved and cannot be deleted", name)
	}
	return nil
}

func (s *Server) putRole(c call) (response, error) {
	refresh, err := wantsRefresh(c)
	if err != nil {
		return response{}, err
	}
	definition, err := s.parseSinglePut(c.roleName, c.Body)
	if err != nil {
		return response{}, err
	}
	if err := s.checkRecovered(); err != nil {
		return response{}, err
	}
	isNew := s.roles.replace(c.roleName, definition) == created
	answer := jsonResponse(http.StatusOK, map[string]map[string]bool{"role": {"created": isNew}})
	s.finishWrite(refresh)
	return answer, nil
}

func (s *Server) parseSinglePut(name string, body []byte) (role, error) {
	if err := s.dialect.checkRoleName(name); err != nil {
		return role{}, err
	}
	value, err := parseBody(body)
	if err != nil {
		return role{}, err
	}
	definition, err := s.dialect.parseRole(name, value)
	if err != nil {
		return role{}, err
	}
	return definition, s.dialect.validateRole(name, definition, s.licence())
}

func (s *Server) deleteRole(c call) (response, error) {
	refresh, err := wantsRefresh(c)
	if err != nil {
		return response{}, err
	}
	if err := s.checkDelete(c.roleName); err != nil {
		return response{}, err
	}
	status, found := http.StatusNotFound, s.visibleRoles().remove(c.roleName) == deleted
	if found {
		status = http.StatusOK
	}
	s.finishWrite(refresh)
	return jsonResponse(status, map[string]bool{"found": found}), nil
}

// wantsRefresh treats wait_for as true: either way the write is searchable by
// the time it is answered.
func wantsRefresh(c call) (bool, error) {
	switch policy := c.Query.Get("refresh"); policy {
	case "", "true", "wait_for":
		return true, nil
	case "false":
		return false, nil
	default:
		return false, illegalArgument("Unknown value for refresh: [%s].", policy)
	}
}

func (s *Server) finishWrite(refresh bool) {
	if refresh {
		s.roles.refresh()
	}
}
