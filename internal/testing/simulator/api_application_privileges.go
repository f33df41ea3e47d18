package simulator

import (
	"encoding/json"
	"maps"
	"net/http"
	"slices"
	"sync"
)

// namesOnly is the one filter_path that the simulator knows.
const namesOnly = "**.name"

// applicationPrivilege gives a name to some of an application's actions.
type applicationPrivilege struct {
	Application string     `json:"application,omitzero"`
	Name        string     `json:"name"`
	Actions     []string   `json:"actions,omitzero"`
	Metadata    freeObject `json:"metadata,omitzero"`
}

// byApplication holds something for each privilege, by application and then by name.
type byApplication[T any] map[string]map[string]T

func (b byApplication[T]) set(application, name string, value T) {
	if b[application] == nil {
		b[application] = map[string]T{}
	}
	b[application][name] = value
}

type privilegeStore struct {
	mutex  sync.Mutex
	stored byApplication[applicationPrivilege]
}

func (p *privilegeStore) put(privilege applicationPrivilege) (isNew bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if privilege.Metadata == nil {
		privilege.Metadata = freeObject{}
	}
	_, existed := p.stored[privilege.Application][privilege.Name]
	p.stored.set(privilege.Application, privilege.Name, privilege)
	return !existed
}

func (p *privilegeStore) of(application string) map[string]applicationPrivilege {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return maps.Clone(p.stored[application])
}

func (s *Server) getApplicationPrivileges(c call) (response, error) {
	filter := c.query.Get("filter_path")
	if filter != "" && filter != namesOnly {
		return response{}, illegalArgument("the simulator knows no filter_path but [%s]", namesOnly)
	}
	application, names := c.pathValues["{application}"], c.names()
	answer := byApplication[applicationPrivilege]{}
	for name, privilege := range s.applicationPrivileges.of(application) {
		if filter == namesOnly {
			privilege = applicationPrivilege{Name: name}
		}
		if wanted := len(names) == 0 || slices.Contains(names, name); wanted && !s.unrecovered.Load() {
			answer.set(application, name, privilege)
		}
	}
	if len(answer) == 0 && len(names) > 0 {
		return jsonResponse(http.StatusNotFound, answer), nil
	}
	return jsonResponse(http.StatusOK, answer), nil
}

func (s *Server) putApplicationPrivileges(c call) (response, error) {
	var sent byApplication[applicationPrivilege]
	if err := json.Unmarshal(c.body, &sent); err != nil {
		return response{}, badRequest(typeContentParse, "failed to parse application privileges: %v", err)
	}
	answer := byApplication[creation]{}
	for application, byName := range sent {
		for name, privilege := range byName {
			privilege.Application, privilege.Name = application, name
			answer.set(application, name, creation{s.applicationPrivileges.put(privilege)})
		}
	}
	return jsonResponse(http.StatusOK, answer), nil
}
