package rolefile

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
)

const (
	deletesRoles = "a DELETE of roles that no later request writes cannot be declared. " +
		"Remove it, and any earlier request that writes them."
	strayText    = "this is neither a request, a JSON body nor a comment. Correct it, or remove it."
	notARolePath = "the request seems to be for a role, but its path is not _security/role/<name>. " +
		"Correct it; a / in a name is %%2F."
	readWithBody      = "a request that reads roles has a body. If that is its answer, pass it without the request."
	placeholderInName = "the role's name has a placeholder. Fill it in, or write a { of the name as %%7B."
	unescapedName     = "the role's name is not escaped for a URL. Write a space as %%20 and a %% as %%25."
	pathWithoutName   = `the path has no role's name. Add one, or write the body as {"roles": {"<name>": {...}}}.`
	secondBody        = "this is a second body for the request on line %d. Give it a request of its own, or remove it."
)

// request is one request of console text. Only one that writes roles is ever parsed or quoted.
type request struct {
	line         int
	method, path string
	bodies       []snippet // _bulk and _msearch have several
}

func consoleDefinitions(text string) ([]definition, Refusal) {
	var definitions []definition
	s := newScanner(text)
	for s.skipBlank(); s.rest != ""; {
		r, problems := s.takeRequest()
		if problems != nil {
			return nil, problems
		}
		found, problems := r.definitions()
		if problems != nil {
			return nil, problems
		}
		definitions = append(definitions, found...)
	}
	return withoutDeletions(definitions)
}

// withoutDeletions passes over a DELETE that only clears the way for a later PUT.
// After any other, a role would be gone.
func withoutDeletions(requests []definition) (definitions []definition, problems Refusal) {
	isWrittenLater := map[string]bool{}
	for _, d := range slices.Backward(requests) {
		switch {
		case !d.isDeletion:
			definitions, isWrittenLater[d.name] = append(definitions, d), true
		case !isWrittenLater[d.name]:
			return nil, refuse(d.body.line, deletesRoles)
		}
	}
	slices.Reverse(definitions)
	return definitions, nil
}

func (r request) deletions(escapedName string) ([]definition, Refusal) {
	deletion := definition{isDeletion: true, body: node{line: r.line}}
	if escapedName != "" {
		deletion.name, _ = url.PathUnescape(escapedName) // no role is written under a name that fails
		return []definition{deletion}, nil
	}
	body, problems := r.body()
	if problems != nil || len(body.get("names").items()) == 0 {
		return nil, refuse(r.line, deletesRoles)
	}
	var deletions []definition
	for _, name := range body.get("names").items() {
		deletion.name = name.text
		deletions = append(deletions, deletion)
	}
	return deletions, nil
}

var secondMethod = regexp.MustCompile(`(?i)\s(` + methods + `)\s+\S*[/_]`)

// takeRequest refuses stray text even after a request that is skipped: it may be a mistyped request for a role.
func (s *scanner) takeRequest() (request, Refusal) {
	line := requestLine.FindStringSubmatch(s.rest)
	if line == nil {
		return request{}, refuse(s.line, strayText)
	}
	if secondMethod.MatchString(line[2]) {
		return request{}, refuse(s.line, "there are two requests on this line. Give each its own.")
	}
	path, _, _ := strings.Cut(line[2], "?")
	r := request{line: s.line, method: strings.ToUpper(line[1]), path: strings.TrimRight(path, "/")}
	s.take(len(line[0]))
	for s.skipBlank(); s.atValue(); s.skipBlank() {
		r.bodies = append(r.bodies, s.takeValue())
	}
	return r, s.refusal
}

const (
	roleAPI       = `(?:_security|_xpack/security|api/security)/role`
	kibanaBulkAPI = `api/security/roles`
)

var (
	// rolePath may follow kbn:, a Kibana space or a host. It has a name, except in the bulk APIs.
	rolePath       = regexp.MustCompile(`(?:^|[/:])(?:` + roleAPI + `(?:/([^/]+))?|` + kibanaBulkAPI + `)$`)
	nearlyRolePath = regexp.MustCompile(`(?i)(/roles?/[^_]|security/roles?$)`)
)

func (r request) definitions() ([]definition, Refusal) {
	match := rolePath.FindStringSubmatch(r.path)
	reads := r.method == "GET" || r.method == "HEAD"
	writesElsewhere := match == nil && !reads
	switch {
	case strings.HasSuffix(r.path, "/_clear_cache"), strings.HasSuffix(r.path, "api/security/role/_query"):
		return nil, nil
	case writesElsewhere && strings.Contains(r.path, "/_security/api/roles/"):
		return nil, refuse(r.line, openSearchRoles)
	case writesElsewhere && nearlyRolePath.MatchString(r.path):
		return nil, refuse(r.line, notARolePath)
	case match == nil, reads && r.bodies == nil:
		return nil, nil
	case reads:
		return nil, refuse(r.line, readWithBody)
	case r.method == "DELETE":
		return r.deletions(match[1])
	case r.method != "PUT" && r.method != "POST":
		return nil, refuse(r.line, "Elasticsearch has no %s of roles. Write each role once, with PUT.", r.method)
	case match[1] == "":
		return r.bulkDefinitions()
	default:
		return r.singleDefinition(match[1])
	}
}

func (r request) singleDefinition(escapedName string) ([]definition, Refusal) {
	name, err := url.PathUnescape(escapedName)
	switch {
	case strings.Contains(escapedName, "{"):
		return nil, refuse(r.line, placeholderInName)
	case err != nil, strings.ContainsAny(escapedName, " \t"):
		return nil, refuse(r.line, unescapedName)
	}
	body, problems := r.body()
	body.line = r.line
	return []definition{{name: name, body: body, inRequest: true}}, problems.inRole(name)
}

func (r request) bulkDefinitions() ([]definition, Refusal) {
	body, problems := r.body()
	if problems != nil {
		return nil, problems
	}
	if len(body.children) != 1 || !body.get("roles").isObject() {
		return nil, refuse(r.line, pathWithoutName)
	}
	return byName(body.get("roles"), definition{inRequest: true}), nil
}

func (r request) body() (node, Refusal) {
	switch len(r.bodies) {
	case 0:
		return node{}, refuse(r.line, "the request has no body. Add one.")
	case 1:
		return r.bodies[0].parse()
	default:
		return node{}, refuse(r.bodies[1].line, secondBody, r.line)
	}
}
