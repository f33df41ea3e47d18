package simulator

import (
	"cmp"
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

var userIndex = searchIndex{listKey: "users", nameKey: "username", fields: setOf("username", "roles", "enabled")}

func (s *Server) queryUsers(c call) (response, error) {
	return userIndex.search(s.visibleHolders().userSnapshot(), c.body)
}

type namedUser struct {
	Username string `json:"username"`
	userProfile
}

var builtinUsers = map[string][]string{
	Username: {"superuser"}, "kibana": {"kibana_system"}, "kibana_system": {"kibana_system"},
	"logstash_system": {"logstash_system"}, "beats_system": {"beats_system"}, "apm_system": {"apm_system"},
	"remote_monitoring_user": {"remote_monitoring_collector", "remote_monitoring_agent"},
}

func (s *Server) getAllUsers(call) (response, error) {
	found := map[string]namedUser{}
	addBuiltin := func(name string, roles []string) {
		found[name] = namedUser{name, userProfile{Roles: roles, Enabled: true, Metadata: freeObject{"_reserved": true}}}
	}
	for name, roles := range builtinUsers {
		addBuiltin(name, roles)
	}
	if len(s.config.AnonymousRoles) > 0 {
		addBuiltin("_anonymous", s.config.AnonymousRoles)
	}
	holders := s.visibleHolders()
	for _, doc := range holders.userSnapshot() {
		if user, exists := holders.user(doc.name); exists {
			found[doc.name] = namedUser{doc.name, user}
		}
	}
	return jsonResponse(http.StatusOK, found), nil
}

// getUsers knows only native users, and is as for several names.
func (s *Server) getUsers(c call) (response, error) {
	if s.scrollFails.Load() {
		return response{}, newError(http.StatusTooManyRequests, "search_phase_execution_exception", "all shards failed")
	}
	found, status := map[string]namedUser{}, http.StatusNotFound
	for _, name := range c.names() {
		if user, exists := s.visibleHolders().user(name); exists {
			found[name], status = namedUser{name, user}, http.StatusOK
		}
	}
	return jsonResponse(status, found), nil
}

// putUser makes a user that is listed, but cannot sign in: only an [Account] can.
func (s *Server) putUser(c call) (response, error) {
	user := userProfile{Roles: []string{}, Enabled: true}
	err := fields{
		"password": new(string), "password_hash": new(string), "roles": &user.Roles, "enabled": &user.Enabled,
		"full_name": &user.FullName, "email": &user.Email, "metadata": &user.Metadata,
	}.parse(c.body)
	if err := cmp.Or(err, s.checkRecovered()); err != nil {
		return response{}, err
	}
	return jsonResponse(http.StatusOK, creation{s.holders.putUser(c.name(), user)}), nil
}

func (s *Server) deleteUser(c call) (response, error) {
	return deletionResponse(s.visibleHolders().removeUser(c.name())), nil
}
