package simulator

import "net/http"

var userIndex = searchIndex{
	listKey: "users",
	nameKey: "username",
	fields:  setOf("username", "roles", "enabled", "full_name", "email"),
}

type userProfile struct {
	Roles    []string       `json:"roles"`
	FullName *string        `json:"full_name"`
	Email    *string        `json:"email"`
	Metadata holderMetadata `json:"metadata"`
	Enabled  bool           `json:"enabled"`
}

func (a Account) profile() userProfile {
	return userProfile{Roles: orEmpty(a.Roles), Enabled: true}
}

func (s *Server) queryUsers(c call) (response, error) {
	if s.unrecovered.Load() {
		return userIndex.search(newSnapshot(nil), c.Body)
	}
	return userIndex.search(s.holders.userSnapshot(), c.Body)
}

func (*Server) describeCaller(c call) (response, error) {
	type realm struct {
		Name string `json:"name"`
		Type string `json:"type"`
	}
	type apiKey struct {
		ID   string `json:"id"`
		Name string `json:"name"`
	}
	body := struct {
		Username string `json:"username"`
		userProfile
		AuthenticationRealm realm      `json:"authentication_realm"`
		LookupRealm         realm      `json:"lookup_realm"`
		AuthenticationType  authMethod `json:"authentication_type"`
		APIKey              *apiKey    `json:"api_key,omitempty"`
	}{Username: c.caller.Username, userProfile: c.caller.profile(), AuthenticationType: c.caller.method}

	switch {
	case c.caller.method == byAPIKey:
		body.AuthenticationRealm = realm{"_es_api_key", "_es_api_key"}
		body.APIKey = &apiKey{ID: c.caller.APIKeyID, Name: c.caller.APIKeyID}
	case c.caller.Username == Username:
		body.AuthenticationRealm = realm{"reserved", "reserved"}
	default:
		body.AuthenticationRealm = realm{"default_native", "native"}
	}
	body.LookupRealm = body.AuthenticationRealm
	return jsonResponse(http.StatusOK, body), nil
}

func (s *Server) hasPrivileges(c call) (response, error) {
	privileges, err := parsePrivilegeCheck(c.Body)
	if err != nil {
		return response{}, err
	}
	body := struct {
		Username        string          `json:"username"`
		HasAllRequested bool            `json:"has_all_requested"`
		Cluster         map[string]bool `json:"cluster"`
		Index           struct{}        `json:"index"`
		Application     struct{}        `json:"application"`
	}{Username: c.caller.Username, HasAllRequested: true, Cluster: map[string]bool{}}

	for _, privilege := range privileges {
		if err := s.dialect.privileges.checkCluster(privilege); err != nil {
			return response{}, err
		}
		body.Cluster[privilege] = c.caller.holds(privilege)
		body.HasAllRequested = body.HasAllRequested && body.Cluster[privilege]
	}
	return jsonResponse(http.StatusOK, body), nil
}

func parsePrivilegeCheck(body []byte) (privileges []string, err error) {
	root, err := parseBody(body)
	if err != nil {
		return nil, err
	}
	for _, member := range root.members {
		if member.key != "cluster" {
			return nil, badRequest(typeParse, "the simulator checks only [cluster] privileges, not [%s]", member.key)
		}
		if privileges, err = member.value.strings(); err != nil {
			return nil, err
		}
	}
	if len(privileges) == 0 {
		return nil, validationFailed(typeRequestValidation, "must specify at least one privilege")
	}
	return privileges, nil
}
