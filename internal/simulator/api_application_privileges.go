package simulator

import (
	"bytes"
	"encoding/json"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync"
)

const (
	privilegesPath = "/_security/privilege"

	// namesOnly is the one filter_path that the simulator knows.
	namesOnly = "**.name"
)

var (
	storedApplicationName = regexp.MustCompile(`^[a-z][A-Za-z0-9]{2,}([_-][^\s\\/*?"<>|,]*)?$`)
	storedPrivilegeName   = regexp.MustCompile(`^[a-z][a-zA-Z0-9_.-]*$`)
)

// applicationPrivilege gives a name to some of an application's actions.
type applicationPrivilege struct {
	Application string                     `json:"application,omitzero"`
	Name        string                     `json:"name"`
	Actions     []string                   `json:"actions,omitzero"`
	Metadata    map[string]json.RawMessage `json:"metadata,omitzero"`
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
		privilege.Metadata = map[string]json.RawMessage{}
	}
	_, existed := p.stored[privilege.Application][privilege.Name]
	p.stored.set(privilege.Application, privilege.Name, privilege)
	return !existed
}

// find takes an application's name, or a prefix with *. No application, or no names, means all.
func (p *privilegeStore) find(wanted string, names []string) (found []applicationPrivilege) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	prefix, isPrefix := strings.CutSuffix(wanted, "*")
	for application, privileges := range p.stored {
		matchesPrefix := isPrefix && strings.HasPrefix(application, prefix)
		matches := wanted == "" || application == wanted || matchesPrefix
		for name, privilege := range privileges {
			if matches && (len(names) == 0 || slices.Contains(names, name)) {
				found = append(found, privilege)
			}
		}
	}
	return found
}

func (s *Server) getApplicationPrivileges(c call) (response, error) {
	filter := c.Query.Get("filter_path")
	if filter != "" && filter != namesOnly {
		return response{}, illegalArgument("the simulator knows no filter_path but [%s]", namesOnly)
	}
	names := strings.FieldsFunc(c.pathValues["{privileges}"], func(r rune) bool { return r == ',' })
	answer := byApplication[applicationPrivilege]{}
	if !s.unrecovered.Load() {
		for _, privilege := range s.applicationPrivileges.find(c.pathValues["{application}"], names) {
			shown := privilege
			if filter == namesOnly {
				shown = applicationPrivilege{Name: privilege.Name}
			}
			answer.set(privilege.Application, privilege.Name, shown)
		}
	}
	if len(answer) == 0 && len(names) > 0 {
		return jsonResponse(http.StatusNotFound, answer), nil
	}
	return jsonResponse(http.StatusOK, answer), nil
}

func (s *Server) putApplicationPrivileges(c call) (response, error) {
	privileges, err := parseApplicationPrivileges(c.Body)
	if err != nil {
		return response{}, err
	}
	if err := s.checkRecovered(); err != nil {
		return response{}, err
	}
	answer := byApplication[map[string]bool]{}
	for _, privilege := range privileges {
		isNew := s.applicationPrivileges.put(privilege)
		answer.set(privilege.Application, privilege.Name, map[string]bool{"created": isNew})
	}
	return jsonResponse(http.StatusOK, answer), nil
}

func parseApplicationPrivileges(body []byte) ([]applicationPrivilege, error) {
	var sent byApplication[applicationPrivilege]
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&sent); err != nil {
		return nil, badRequest("x_content_parse_exception", "failed to parse application privileges: %v", err)
	}
	var privileges []applicationPrivilege
	var problems []string
	for application, byName := range sent {
		for name, privilege := range byName {
			privilege.Application, privilege.Name = application, name
			privileges = append(privileges, privilege)
			problems = append(problems, privilege.problems()...)
		}
	}
	if len(privileges) == 0 {
		problems = append(problems, "At least one application privilege must be provided")
	}
	if len(problems) > 0 {
		slices.Sort(problems)
		return nil, validationFailed("action_request_validation_exception", problems...)
	}
	return privileges, nil
}

func (p applicationPrivilege) problems() (problems []string) {
	if !storedApplicationName.MatchString(p.Application) {
		problems = append(problems, "invalid application name ["+p.Application+"]")
	}
	if !storedPrivilegeName.MatchString(p.Name) {
		problems = append(problems, "invalid application privilege name ["+p.Name+"]")
	}
	if len(p.Actions) == 0 {
		problems = append(problems, "Application privileges must have at least one action")
	}
	for _, action := range p.Actions {
		if !strings.ContainsAny(action, "/*:") || !visibleASCII.MatchString(action) {
			const rule = "must be printable ASCII and contain one of [ '/' , '*' , ':' ]"
			problems = append(problems, "action ["+action+"] "+rule)
		}
	}
	return problems
}
