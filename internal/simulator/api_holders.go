package simulator

import (
	"bytes"
	"encoding/json"
	"net/http"
)

const (
	userPath    = "/_security/user/{name}"
	mappingPath = "/_security/role_mapping/{name}"

	minPasswordLength = 6
)

// holderMetadata is free-form, and is shown as {} when there is none.
type holderMetadata map[string]json.RawMessage

func (m holderMetadata) MarshalJSON() ([]byte, error) {
	if m == nil {
		return []byte("{}"), nil
	}
	return marshal(map[string]json.RawMessage(m)), nil
}

// roleMapping is stored and shown. Its rules and templates are never evaluated.
type roleMapping struct {
	Enabled       *bool             `json:"enabled"`
	Roles         []string          `json:"roles,omitzero"`
	RoleTemplates []json.RawMessage `json:"role_templates,omitempty"`
	Rules         json.RawMessage   `json:"rules"`
	Metadata      holderMetadata    `json:"metadata"`
}

// putUser makes a user that is listed, but cannot sign in: only a [Config]'s accounts can.
func (s *Server) putUser(c call) (response, error) {
	name := c.pathValues["{name}"]
	request := struct {
		userProfile
		Username     string  `json:"username"`
		Password     *string `json:"password"`
		PasswordHash string  `json:"password_hash"`
	}{userProfile: userProfile{Enabled: true}}
	if err := s.readHolder(c, &request); err != nil {
		return response{}, err
	}
	var problem string
	switch hasPassword := request.Password != nil || request.PasswordHash != ""; {
	case name == Username:
		problem = "user [" + name + "] is reserved and only the password can be changed"
	case !isValidRoleName(name): // the two kinds of name have one rule
		problem = "user names must be printable ASCII, with no space at either end"
	case request.Username != "" && request.Username != name:
		problem = "the username in the body differs from the one in the path"
	case request.Roles == nil:
		problem = "roles are missing"
	case request.Password != nil && len(*request.Password) < minPasswordLength:
		problem = "passwords must be at least [6] characters long"
	case !hasPassword && !s.holders.hasUser(name):
		problem = "password must be specified unless you are updating an existing user"
	}
	if problem != "" {
		return response{}, validationFailed(typeRequestValidation, problem)
	}
	return jsonResponse(http.StatusOK, map[string]bool{"created": s.holders.putUser(name, request.userProfile)}), nil
}

func (s *Server) putRoleMapping(c call) (response, error) {
	var mapping roleMapping
	if err := s.readHolder(c, &mapping); err != nil {
		return response{}, err
	}
	var problem string
	switch hasRoles, hasTemplates := len(mapping.Roles) > 0, len(mapping.RoleTemplates) > 0; {
	case mapping.Enabled == nil:
		problem = "role-mapping enabled is missing"
	case !bytes.HasPrefix(mapping.Rules, []byte("{")):
		problem = "role-mapping rules are missing"
	case !hasRoles && !hasTemplates:
		problem = "role-mapping roles or role-templates are missing"
	case hasRoles && hasTemplates:
		problem = "role-mapping cannot have both roles and role-templates"
	}
	if problem != "" {
		return response{}, validationFailed(typeRequestValidation, problem)
	}
	isNew := s.holders.putMapping(c.pathValues["{name}"], mapping)
	return jsonResponse(http.StatusOK, map[string]map[string]bool{"role_mapping": {"created": isNew}}), nil
}

// readHolder does what the two puts share, and reads the body into target.
func (s *Server) readHolder(c call, target any) error {
	if _, err := wantsRefresh(c); err != nil {
		return err
	}
	if _, err := parseBody(c.Body); err != nil {
		return err
	}
	decoder := json.NewDecoder(bytes.NewReader(c.Body))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(target); err != nil {
		return badRequest(typeParse, "failed to parse [%s]: %v", c.pathValues["{name}"], err)
	}
	return s.checkRecovered()
}

func (s *Server) deleteUser(c call) (response, error) {
	if c.pathValues["{name}"] == Username {
		return response{}, illegalArgument("user [%s] is reserved and cannot be deleted", Username)
	}
	return s.deleteHolder(c, s.holders.removeUser)
}

func (s *Server) deleteRoleMapping(c call) (response, error) {
	return s.deleteHolder(c, s.holders.removeMapping)
}

func (s *Server) deleteHolder(c call, remove func(name string) (found bool)) (response, error) {
	if _, err := wantsRefresh(c); err != nil {
		return response{}, err
	}
	if !s.unrecovered.Load() && remove(c.pathValues["{name}"]) {
		return jsonResponse(http.StatusOK, map[string]bool{"found": true}), nil
	}
	return jsonResponse(http.StatusNotFound, map[string]bool{"found": false}), nil
}

func (s *Server) getRoleMappings(call) (response, error) {
	if s.unrecovered.Load() {
		return jsonResponse(http.StatusOK, map[string]roleMapping{}), nil
	}
	return jsonResponse(http.StatusOK, s.holders.allMappings()), nil
}
