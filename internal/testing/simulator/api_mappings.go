package simulator

import (
	"cmp"
	"encoding/json"
	"maps"
	"net/http"
	"slices"
)

// Mappings returns the role mappings as a GET would show them, refreshed or not, without the operator's.
func (s *Server) Mappings() map[string]json.RawMessage {
	shown := map[string]json.RawMessage{}
	for name, mapping := range s.holders.latestMappings() {
		shown[name] = marshal(mapping)
	}
	return shown
}

// PutMapping replaces a role mapping as another client would, and refreshes. A refusal is an [*Error].
func (s *Server) PutMapping(name, body string) error {
	mapping, err := s.dialect.parseMapping(name, []byte(body))
	if err == nil {
		s.holders.putMapping(name, mapping, true)
	}
	return err
}

// DeleteMapping removes a role mapping, if it exists, as another client would, and refreshes.
func (s *Server) DeleteMapping(name string) { s.holders.removeMapping(name, true) }

// FailMappingSearch(true) makes the server one that has run out of scroll contexts. A GET of role mappings
// hides the failure, and answers as if there were none. A GET of several users reports it.
func (s *Server) FailMappingSearch(fails bool) { s.scrollFails.Store(fails) }

func (s *Server) getRoleMappings(c call) (response, error) {
	found := map[string]roleMapping{}
	if !s.scrollFails.Load() {
		found = s.visibleHolders().refreshedMappings()
	}
	names := c.names()
	isAsked := func(name string) bool { return len(names) == 0 || slices.Contains(names, name) }
	maps.DeleteFunc(found, func(name string, _ roleMapping) bool { return !isAsked(name) })

	for name, roles := range s.config.OperatorMappings {
		mapping := groupMapping(name, roles)
		switch {
		case s.unrecovered.Load(): // they are in the cluster state
		case s.dialect.has(markedOperatorMappings) && (isAsked(name) || isAsked(name+operatorSuffix)):
			mapping.Metadata = freeObject{"_read_only": true}
			found[name+operatorSuffix] = mapping
		case !s.dialect.has(operatorMappingsLeaveIndex) && isAsked(name) && !s.scrollFails.Load():
			found[name] = mapping
		}
	}
	if len(names) > 0 && len(found) == 0 {
		return jsonResponse(http.StatusNotFound, found), nil
	}
	return jsonResponse(http.StatusOK, found), nil
}

func (s *Server) putRoleMapping(c call) (response, error) {
	mapping, err := s.dialect.parseMapping(c.name(), c.body)
	if err != nil {
		return response{}, err
	}
	if err := cmp.Or(s.checkNotOperators(c.name()), s.checkRecovered()); err != nil {
		return response{}, err
	}
	isNew := s.holders.putMapping(c.name(), mapping, c.wantsRefresh())
	return jsonResponse(http.StatusOK, map[string]creation{"role_mapping": {isNew}}), nil
}

func (s *Server) deleteRoleMapping(c call) (response, error) {
	if err := s.checkNotOperators(c.name()); err != nil {
		return response{}, err
	}
	return deletionResponse(s.visibleHolders().removeMapping(c.name(), c.wantsRefresh())), nil
}

func (s *Server) checkNotOperators(name string) error {
	if _, isOperators := s.config.OperatorMappings[name]; isOperators && !s.dialect.has(operatorMappingsLeaveIndex) {
		return illegalArgument("Failed to process request: [[%s] set as read-only by [file_settings]]", name)
	}
	return nil
}
