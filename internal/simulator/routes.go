package simulator

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

const (
	rolesPath = "/_security/role"
	rolePath  = "/_security/role/{name}"
)

// call is a request that has been authenticated, routed and authorised.
type call struct {
	Request
	caller     identity
	roleName   string // the decoded {name} of the path
	pathValues pathValues
}

// pathValues are the decoded segments of a path, by placeholder, such as "{name}".
type pathValues map[string]string

type route struct {
	methods   string // separated by spaces
	path      string
	handle    func(*Server, call) (response, error)
	privilege string // the cluster privilege needed, if any
	action    string // what a 403 calls the operation
	parameter string // the query parameter taken besides the common ones
	takesBody bool
	needs     feature
	stackOnly bool // Serverless has the route, but not for its customers
}

const (
	securityAction = "cluster:admin/xpack/security/"
	manageSecurity = "manage_security"
	readSecurity   = "read_security"
	monitor        = "monitor"
)

var routes = []route{
	{
		methods: "POST", path: rolesPath, handle: (*Server).bulkPutRoles, needs: bulkAndQueryAPIs, stackOnly: true,
		privilege: manageSecurity, action: securityAction + "role/bulk_put", parameter: "refresh", takesBody: true,
	},
	{
		methods: "DELETE", path: rolesPath, handle: (*Server).bulkDeleteRoles, needs: bulkAndQueryAPIs, stackOnly: true,
		privilege: manageSecurity, action: securityAction + "role/bulk_delete", parameter: "refresh", takesBody: true,
	},
	{
		methods: "PUT POST", path: rolePath, handle: (*Server).putRole,
		privilege: manageSecurity, action: securityAction + "role/put", parameter: "refresh", takesBody: true,
	},
	{
		methods: "DELETE", path: rolePath, handle: (*Server).deleteRole,
		privilege: manageSecurity, action: securityAction + "role/delete", parameter: "refresh",
	},
	{
		methods: "GET", path: rolesPath, handle: (*Server).getRoles,
		privilege: readSecurity, action: securityAction + "role/get", parameter: includeImplicit,
	},
	{
		methods: "GET", path: rolePath, handle: (*Server).getRoles,
		privilege: readSecurity, action: securityAction + "role/get", parameter: includeImplicit,
	},
	{
		methods: "GET POST", path: "/_security/_query/role", handle: (*Server).queryRoles, needs: bulkAndQueryAPIs,
		privilege: readSecurity, action: securityAction + "role/query", takesBody: true,
	},
	{
		methods: "GET POST", path: "/_security/_query/user", handle: (*Server).queryUsers, stackOnly: true,
		privilege: readSecurity, action: securityAction + "user/query", takesBody: true,
	},
	{
		methods: "GET", path: "/_security/role_mapping", handle: (*Server).getRoleMappings, stackOnly: true,
		privilege: readSecurity, action: securityAction + "role_mapping/get",
	},
	{
		methods: "GET", path: "/_security/privilege/_builtin", handle: (*Server).getBuiltinPrivileges,
		privilege: readSecurity, action: securityAction + "privilege/builtin/get",
	},
	{
		methods: "GET", path: privilegesPath, handle: (*Server).getApplicationPrivileges,
		privilege: readSecurity, action: securityAction + "privilege/get", parameter: "filter_path", stackOnly: true,
	},
	{
		methods: "GET", path: privilegesPath + "/{application}", handle: (*Server).getApplicationPrivileges,
		privilege: readSecurity, action: securityAction + "privilege/get", parameter: "filter_path", stackOnly: true,
	},
	{
		methods: "GET", path: privilegesPath + "/{application}/{privileges}",
		handle:    (*Server).getApplicationPrivileges,
		privilege: readSecurity, action: securityAction + "privilege/get", parameter: "filter_path", stackOnly: true,
	},
	{
		methods: "PUT POST", path: privilegesPath, handle: (*Server).putApplicationPrivileges, stackOnly: true,
		privilege: manageSecurity, action: securityAction + "privilege/put", parameter: "refresh", takesBody: true,
	},
	{
		methods: "GET", path: "/_security/settings", handle: (*Server).getSecuritySettings, stackOnly: true,
		privilege: readSecurity, action: securityAction + "settings/get", parameter: "master_timeout",
	},
	{methods: "GET", path: "/_security/_authenticate", handle: (*Server).describeCaller},
	{methods: "GET POST", path: "/_security/user/_has_privileges", handle: (*Server).hasPrivileges, takesBody: true},
	{
		methods: "PUT POST", path: userPath, handle: (*Server).putUser, stackOnly: true,
		privilege: manageSecurity, action: securityAction + "user/put", parameter: "refresh", takesBody: true,
	},
	{
		methods: "DELETE", path: userPath, handle: (*Server).deleteUser, stackOnly: true,
		privilege: manageSecurity, action: securityAction + "user/delete", parameter: "refresh",
	},
	{
		methods: "PUT POST", path: mappingPath, handle: (*Server).putRoleMapping, stackOnly: true,
		privilege: manageSecurity, action: securityAction + "role_mapping/put", parameter: "refresh", takesBody: true,
	},
	{
		methods: "DELETE", path: mappingPath, handle: (*Server).deleteRoleMapping, stackOnly: true,
		privilege: manageSecurity, action: securityAction + "role_mapping/delete", parameter: "refresh",
	},
	{methods: "GET HEAD", path: "/", handle: (*Server).getInfo, privilege: monitor, action: "cluster:monitor/main"},
	{
		methods: "GET", path: "/_license", handle: (*Server).getLicense,
		privilege: monitor, action: "cluster:monitor/xpack/license/get",
	},
	{
		methods: "GET", path: "/_xpack", handle: (*Server).getFeatures, stackOnly: true,
		privilege: monitor, action: "cluster:monitor/xpack/info",
	},
}

const includeImplicit = "include_implicit"

// commonParameters change only the layout of an answer, so they are accepted
// everywhere and ignored.
var commonParameters = setOf("pretty", "human", "error_trace")

func (s *Server) dispatch(request Request) response {
	answer, err := s.handle(request)
	if err != nil {
		return errorResponse(err)
	}
	return answer
}

func (s *Server) handle(request Request) (response, error) {
	caller, err := s.authenticate(request)
	if err != nil {
		return response{}, err
	}
	found, values, err := s.findRoute(request)
	if err != nil {
		return response{}, err
	}
	if s.dialect.serverless && found.stackOnly {
		return response{}, notAvailableInServerless(request)
	}
	if err := s.dialect.checkMediaTypes(request); err != nil {
		return response{}, err
	}
	if err := found.checkUsage(request, s.dialect); err != nil {
		return response{}, err
	}
	if err := caller.authorize(found.privilege, found.action); err != nil {
		return response{}, err
	}
	return found.handle(s, call{
		Request: request, caller: caller, roleName: values["{name}"], pathValues: values,
	})
}

// findRoute does not use [http.ServeMux], whose path cleaning would redirect
// role names such as "..".
func (s *Server) findRoute(request Request) (route, pathValues, error) {
	var allowed []string
	for _, candidate := range routes {
		values, ok := matchPath(candidate.path, request.Path)
		if !ok || !s.serves(candidate) {
			continue
		}
		methods := strings.Fields(candidate.methods)
		if slices.Contains(methods, request.Method) {
			return candidate, values, nil
		}
		allowed = distinct(append(allowed, methods...))
	}
	if s.dialect.matchesTypedRoute(request.Path) {
		allowed = distinct(append(allowed, http.MethodPost))
	}
	if len(allowed) == 0 || slices.Contains(allowed, request.Method) {
		return route{}, nil, &routingError{
			Message: fmt.Sprintf("no handler found for uri [%s] and method [%s]", request.uri(), request.Method),
		}
	}
	return route{}, nil, &routingError{
		Message: fmt.Sprintf("Incorrect HTTP method for uri [%s] and method [%s], allowed: [%s]",
			request.uri(), request.Method, strings.Join(allowed, ", ")),
		Status:  http.StatusMethodNotAllowed,
		allowed: allowed,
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

// matchPath compares an escaped path with a pattern, whose segments may be
// placeholders such as {name}. Trailing slashes mean nothing.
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

func (r route) checkUsage(request Request, d *dialect) error {
	for name := range request.Query {
		if !r.takesParameter(name, d) {
			return illegalArgument("request [%s] contains unrecognized parameter: [%s]", request.Path, name)
		}
	}
	if len(request.Body) > 0 && !r.takesBody {
		return illegalArgument("request [%s %s] does not support having a body", request.Method, request.Path)
	}
	return nil
}

func (r route) takesParameter(name string, d *dialect) bool {
	if name == includeImplicit && !d.has(implicitPrivileges) {
		return false
	}
	return name == r.parameter || commonParameters[name]
}
