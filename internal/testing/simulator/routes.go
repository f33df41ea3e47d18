package simulator

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

const (
	rolesPath      = "/_security/role"
	rolePath       = "/_security/role/{name}"
	userPath       = "/_security/user/{name}"
	mappingPath    = "/_security/role_mapping/{name}"
	privilegesPath = "/_security/privilege"
	keysPath       = "/_security/api_key"
	settingsPath   = "/_security/settings"
)

const (
	manageSecurity = "manage_security"
	readSecurity   = "read_security"
	monitor        = "monitor"

	manageAPIKey      = "manage_api_key"
	manageOwnAPIKey   = "manage_own_api_key"
	viewIndexMetadata = "view_index_metadata"
)

type handler func(*Server, call) (response, error)

type route struct {
	methods   string // separated by spaces
	path      string
	handle    handler
	privilege string // the cluster privilege needed, if any
	action    string // what a 403 calls the operation
	parameter string // the one query parameter taken, if any
	needs     release
	stackOnly bool // Serverless has the route, but not for its customers
}

const securityAction = "cluster:admin/xpack/security/"

func reading(methods, path, action string, handle handler) route {
	return route{methods: methods, path: path, handle: handle, privilege: readSecurity, action: securityAction + action}
}

func writing(methods, path, action string, handle handler) route {
	r := reading(methods, path, action, handle).taking("refresh")
	r.privilege = manageSecurity
	return r
}

func (r route) taking(parameter string) route {
	r.parameter = parameter
	return r
}

func (r route) openTo(privilege string) route {
	r.privilege = privilege
	return r
}

func (r route) since(first release) route {
	r.needs = first
	return r
}

var routes = slices.Concat([]route{
	writing("PUT POST", rolePath, "role/put", (*Server).putRole),
	writing("DELETE", rolePath, "role/delete", (*Server).deleteRole),
	reading("GET", rolesPath, "role/get", (*Server).getRoles),
	reading("GET", rolePath, "role/get", (*Server).getRoles),
	reading("GET POST", "/_security/_query/role", "role/query", (*Server).queryRoles).since(bulkAndQueryAPIs),
	reading("GET", privilegesPath+"/_builtin", "privilege/builtin/get", (*Server).getBuiltinPrivileges),
	{methods: "GET", path: "/_security/_authenticate", handle: (*Server).describeCaller},
	{methods: "GET POST", path: "/_security/user/_has_privileges", handle: (*Server).checkOwnPrivileges},
	writing("PUT POST", keysPath, "api_key/create", (*Server).createKey).openTo(manageOwnAPIKey),
	writing("DELETE", keysPath, "api_key/invalidate", (*Server).invalidateKeys).openTo(manageAPIKey),
	{methods: "GET POST", path: "/_security/_query/api_key", handle: (*Server).queryKeys, parameter: "with_limited_by"},
	{methods: "GET", path: "/_resolve/index/*", handle: (*Server).resolveNames, parameter: "expand_wildcards"},
	{
		methods: "PUT", path: "/{name}", handle: (*Server).putIndex,
		privilege: "all", action: "indices:admin/create", parameter: "wait_for_active_shards",
	},
	{
		methods: "DELETE", path: "/{name}", handle: (*Server).deleteIndex,
		privilege: "all", action: "indices:admin/delete",
	},
	{methods: "GET HEAD", path: "/", handle: (*Server).getInfo, privilege: monitor, action: "cluster:monitor/main"},
	{
		methods: "GET", path: "/_license", handle: (*Server).getLicense,
		privilege: monitor, action: "cluster:monitor/xpack/license/get",
	},
}, stackOnly(
	writing("POST", rolesPath, "role/bulk_put", (*Server).bulkPutRoles).since(bulkAndQueryAPIs),
	writing("DELETE", rolesPath, "role/bulk_delete", (*Server).bulkDeleteRoles).since(bulkAndQueryAPIs),
	writing("POST", rolePath+"/_clear_cache", "roles/cache/clear", (*Server).clearCaches).taking(""),
	writing("POST", "/_security/realm/{name}/_clear_cache", "realm/cache/clear", (*Server).clearCaches).taking(""),
	reading("GET", settingsPath, "settings/get", (*Server).getSecuritySettings).taking(masterTimeout),
	reading("GET POST", "/_security/_query/user", "user/query", (*Server).queryUsers),
	reading("GET", "/_security/user", "user/get", (*Server).getAllUsers),
	writing("POST", keysPath+"/grant", "api_key/grant", (*Server).grantKey).openTo(manageAPIKey),
	route{
		methods: "GET", path: "/_cluster/state/metadata", handle: (*Server).getClusterState,
		privilege: monitor, action: "cluster:monitor/state", parameter: "filter_path",
	},
	route{
		methods: "GET", path: "/_nodes/settings", handle: (*Server).getRealmSettings,
		privilege: monitor, action: "cluster:monitor/nodes/info", parameter: "filter_path",
	},
	reading("GET", userPath, "user/get", (*Server).getUsers),
	writing("PUT POST", userPath, "user/put", (*Server).putUser),
	writing("DELETE", userPath, "user/delete", (*Server).deleteUser),
	reading("GET", "/_security/role_mapping", "role_mapping/get", (*Server).getRoleMappings),
	reading("GET", mappingPath, "role_mapping/get", (*Server).getRoleMappings),
	writing("PUT POST", mappingPath, "role_mapping/put", (*Server).putRoleMapping),
	writing("DELETE", mappingPath, "role_mapping/delete", (*Server).deleteRoleMapping),
	writing("PUT POST", privilegesPath, "privilege/put", (*Server).putApplicationPrivileges),
	reading("GET", privilegesPath+"/{application}", "privilege/get", (*Server).getApplicationPrivileges).
		taking("filter_path"),
	reading("GET", privilegesPath+"/{application}/{name}", "privilege/get", (*Server).getApplicationPrivileges),
))

func stackOnly(routes ...route) []route {
	for i := range routes {
		routes[i].stackOnly = true
	}
	return routes
}

func (s *Server) handle(r *http.Request) (response, error) {
	c, err := readCall(r, s.config.MaxBodyBytes)
	if err != nil {
		return response{}, err
	}
	if c.caller, err = s.authenticate(c); err != nil {
		return response{}, err
	}
	found, values, err := s.findRoute(c)
	if err != nil {
		return response{}, err
	}
	if s.dialect.serverless && found.stackOnly {
		return response{}, notAvailableInServerless(c)
	}
	if err := s.dialect.checkParameters(found, c); err != nil {
		return response{}, err
	}
	if err := c.caller.authorize(found.privilege, found.action); err != nil {
		return response{}, err
	}
	c.pathValues = values
	return found.handle(s, c)
}

// findRoute does not use [http.ServeMux], whose path cleaning would redirect
// role names such as "..".
func (s *Server) findRoute(c call) (route, pathValues, error) {
	var allowed []string
	for _, candidate := range routes {
		values, ok := matchPath(candidate.path, c.path)
		if !ok || !s.serves(candidate) {
			continue
		}
		methods := strings.Fields(candidate.methods)
		if slices.Contains(methods, c.method) {
			return candidate, values, nil
		}
		allowed = distinct(append(allowed, methods...))
	}
	if s.config.Profile.SecurityOff && s.dialect.matchesTypedRoute(c.path) {
		allowed = []string{http.MethodPost}
	}
	if len(allowed) == 0 || slices.Contains(allowed, c.method) {
		return route{}, nil, &routingError{
			Message: fmt.Sprintf("no handler found for uri [%s] and method [%s]", c.uri, c.method),
		}
	}
	return route{}, nil, &routingError{
		Message: fmt.Sprintf("Incorrect HTTP method for uri [%s] and method [%s], allowed: [%s]",
			c.uri, c.method, strings.Join(allowed, ", ")),
		Status: http.StatusMethodNotAllowed,
	}
}

func (s *Server) serves(r route) bool {
	switchedOff := s.config.Profile.SecurityOff && strings.HasPrefix(r.path, "/_security/")
	return s.dialect.has(r.needs) && !switchedOff
}

// matchesTypedRoute reports whether a path fits POST /{index}/{type}, which 8.x
// keeps for 7.x clients. Others find no handler there, but the route still
// counts as an allowed method, which turns some 400s into 405s.
func (d *dialect) matchesTypedRoute(path string) bool {
	return !d.has(typedRoutesRemoved) && strings.Count(strings.Trim(path, "/"), "/") == 1
}

// pathValues are the decoded segments of a path, by placeholder, such as "{name}".
type pathValues map[string]string

// matchPath compares an escaped path with a pattern. Trailing slashes mean nothing.
func matchPath(pattern, path string) (pathValues, bool) {
	wanted := strings.Split(strings.TrimRight(pattern, "/"), "/")
	segments := strings.Split(strings.TrimRight(path, "/"), "/")
	if len(segments) != len(wanted) {
		return nil, false
	}
	values := pathValues{}
	for i, segment := range segments {
		decoded, err := url.PathUnescape(segment)
		switch {
		case strings.HasPrefix(wanted[i], "{") && err == nil:
			values[wanted[i]] = decoded
		case segment != wanted[i]:
			return nil, false
		}
	}
	return values, true
}

const masterTimeout = "master_timeout"

func (d *dialect) checkParameters(r route, c call) error {
	for name := range c.query {
		tooNew := name == masterTimeout && !d.has(settingsMasterTimeout)
		if name != r.parameter || tooNew {
			return illegalArgument("request [%s] contains unrecognized parameter: [%s]", c.path, name)
		}
	}
	if policy := c.query.Get("refresh"); !slices.Contains([]string{"", "true", "wait_for", "false"}, policy) {
		return illegalArgument("Unknown value for refresh: [%s].", policy)
	}
	return nil
}
