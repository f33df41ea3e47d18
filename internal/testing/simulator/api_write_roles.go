package simulator

import (
	"bytes"
	"encoding/json"
	"net/http"
)

type namedRole struct {
	name string
	role role
}

func (s *Server) bulkPutRoles(c call) (response, error) {
	roles, err := s.parseBulkPut(c.body)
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
		if err := s.dialect.validateRole(r.name, r.role, s.licence()); err != nil {
			report.fail(r.name, err)
			continue
		}
		report.add(r.name, write(r.name, r.role))
	}
	s.finishWrite(c)
	return report.response(), nil
}

// parseBulkPut reads the whole body before anything is written, so one
// malformed role fails them all. The roles keep their order.
func (s *Server) parseBulkPut(body []byte) (roles []namedRole, err error) {
	var byName json.RawMessage
	if err := (fields{"roles": &byName}).parse(body); err != nil {
		return nil, err
	}
	decoder := json.NewDecoder(bytes.NewReader(byName))
	if opening, _ := decoder.Token(); opening != json.Delim('{') || !decoder.More() {
		return nil, validationFailed(typeRequestValidation, "roles cannot be empty")
	}
	for decoder.More() {
		// The JSON is known to be valid, so the decoder cannot fail.
		key, _ := decoder.Token()
		name, _ := key.(string)
		var definition json.RawMessage
		_ = decoder.Decode(&definition)

		parsed, err := s.dialect.parseRole(definition)
		if err != nil {
			inRole := badRequest(typeContentParse, "[roles] failed to parse field [%s]", name).because(err)
			return nil, badRequest(typeContentParse, "failed to parse field [roles]").because(inRole)
		}
		// The limit on document ids is the only rule for names that applies here.
		if len(name) > maxRoleNameLength {
			return nil, validationFailed(typeRequestValidation, "id [role-"+name+"] is too long")
		}
		roles = append(roles, namedRole{name, parsed})
	}
	return roles, nil
}

func (s *Server) bulkDeleteRoles(c call) (response, error) {
	var names []string
	if err := (fields{"names": &names}).parse(c.body); err != nil {
		return response{}, err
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
	s.finishWrite(c)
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
	definition, err := s.parseSinglePut(c.name(), c.body)
	if err != nil {
		return response{}, err
	}
	if err := s.checkRecovered(); err != nil {
		return response{}, err
	}
	isNew := s.roles.replace(c.name(), definition) == created
	s.finishWrite(c)
	return jsonResponse(http.StatusOK, map[string]creation{"role": {isNew}}), nil
}

func (s *Server) parseSinglePut(name string, body []byte) (role, error) {
	if err := s.dialect.checkRoleName(name); err != nil {
		return role{}, err
	}
	definition, err := s.dialect.parseRole(body)
	if err != nil {
		return role{}, err
	}
	return definition, s.dialect.validateRole(name, definition, s.licence())
}

func (s *Server) deleteRole(c call) (response, error) {
	if err := s.checkDelete(c.name()); err != nil {
		return response{}, err
	}
	found := s.visibleRoles().remove(c.name()) == deleted
	s.finishWrite(c)
	return deletionResponse(found), nil
}

func (s *Server) finishWrite(c call) {
	if c.wantsRefresh() {
		s.roles.refresh()
	}
}
