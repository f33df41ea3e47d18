package simulator

import (
	"encoding/json"
	"net/http"
)

type userProfile struct {
	Roles    []string   `json:"roles"`
	FullName *string    `json:"full_name"`
	Email    *string    `json:"email"`
	Metadata freeObject `json:"metadata"`
	Enabled  bool       `json:"enabled"`
}

func (a Account) profile() userProfile {
	return userProfile{Roles: orEmpty(a.Roles), Enabled: true}
}

// roleMapping is stored and shown. Its rules and templates are never evaluated.
type roleMapping struct {
	Enabled       bool            `json:"enabled"`
	Roles         []string        `json:"roles,omitzero"`
	RoleTemplates []roleTemplate  `json:"role_templates,omitempty"`
	Rules         json.RawMessage `json:"rules"`
	Metadata      freeObject      `json:"metadata"`
}

type roleTemplate struct {
	Template jsonText `json:"template"`
	Format   string   `json:"format"`
}

func (t *roleTemplate) UnmarshalJSON(data []byte) error {
	t.Format = "string"
	return fields{"template": &t.Template, "format": &t.Format}.parse(data)
}

var userIndex = searchIndex{listKey: "users", nameKey: "username", fields: setOf("username", "roles", "enabled")}

func (s *Server) queryUsers(c call) (response, error) {
	return userIndex.search(s.visibleHolders().userSnapshot(), c.body)
}

func (s *Server) getRoleMappings(call) (response, error) {
	return jsonResponse(http.StatusOK, s.visibleHolders().allMappings()), nil
}

// putUser makes a user that is listed, but cannot sign in: only an [Account] can.
func (s *Server) putUser(c call) (response, error) {
	user := userProfile{Roles: []string{}, Enabled: true}
	if err := s.parsePut(c, fields{
		"password": new(string), "password_hash": new(string), "roles": &user.Roles, "enabled": &user.Enabled,
		"full_name": &user.FullName, "email": &user.Email, "metadata": &user.Metadata,
	}); err != nil {
		return response{}, err
	}
	return jsonResponse(http.StatusOK, creation{s.holders.putUser(c.name(), user)}), nil
}

func (s *Server) putRoleMapping(c call) (response, error) {
	var mapping roleMapping
	if err := s.parsePut(c, fields{
		"enabled": &mapping.Enabled, "roles": &mapping.Roles, "role_templates": &mapping.RoleTemplates,
		"rules": &mapping.Rules, "metadata": &mapping.Metadata,
	}); err != nil {
		return response{}, err
	}
	isNew := s.holders.putMapping(c.name(), mapping)
	return jsonResponse(http.StatusOK, map[string]creation{"role_mapping": {isNew}}), nil
}

func (s *Server) parsePut(c call, body fields) error {
	if err := body.parse(c.body); err != nil {
		return err
	}
	return s.checkRecovered()
}

func (s *Server) deleteUser(c call) (response, error) {
	return deletionResponse(s.visibleHolders().removeUser(c.name())), nil
}

func (s *Server) deleteRoleMapping(c call) (response, error) {
	return deletionResponse(s.visibleHolders().removeMapping(c.name())), nil
}
