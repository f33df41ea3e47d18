package lint

import (
	"regexp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
)

const (
	noSuchPrivilege = "this server has no %s privilege %q. %s"
	noRemoteCluster = "this server has no remote cluster privileges, which came with Elasticsearch 8.15. " +
		"Remove it, or upgrade."
	needsNewerServer = "it needs Elasticsearch %s, and this server is %s. Remove it, or upgrade."
	commaInName      = "Elasticsearch %s refuses the comma in %q. Make each pattern an element of its own."
	selectorInRegex  = "Elasticsearch %s refuses the :: in %q. Remove the selector."
	needsLicence     = "%s security needs a platinum, enterprise or trial licence, and this cluster's is %s. " +
		"Remove it, or install such a licence."
	notAServerlessName = "Serverless refuses the name. " +
		"Start with a letter or digit, and use only letters, digits and _ - ."
)

// Server is what is known of a cluster. Whatever is not known is zero, and is not checked.
type Server struct {
	Privileges role.Privileges
	Version    role.Version
	Serverless bool
	// InsufficientLicence describes a licence that does not cover document and field security.
	InsufficientLicence string
	// Kibana holds the names of the privileges that each Kibana has registered, sorted, by application.
	Kibana map[string][]string
}

// refusesCommas leaves to the server the patches of 8.19, 9.1 and 9.2 that are not known to refuse them.
func refusesCommas(v role.Version) bool {
	if v.Major == 8 {
		return v.AtLeast(role.Version{Major: 8, Minor: 19, Patch: 21})
	}
	return v.AtLeast(role.Version{Major: 9, Minor: 3})
}

func hasSelectors(v role.Version) bool {
	if v.Major == 8 {
		return v.Minor >= 19
	}
	return v.AtLeast(role.Version{Major: 9, Minor: 1})
}

// Refusals finds what this server would refuse in a role that passes Check.
func (s Server) Refusals(d Draft) diag.Problems {
	problems := slices.Concat(s.checkPrivileges(d), s.checkVersion(d.Role), s.checkLicence(d.Role),
		s.checkQueryShapes(d), s.checkLimits(d))
	if s.Serverless {
		problems = append(problems, checkServerless(d.Name, d.Role)...)
	}
	return problems
}

// A privilege that starts with one of these is an action pattern, which the server takes on trust.
var (
	clusterActions = []string{"cluster:", "indices:admin/template/", "indices:admin/index_template/"}
	indexActions   = []string{"indices:", "internal:transport/proxy/indices:"}
)

func startsWithAny(text string, prefixes []string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(text, prefix) })
}

func (s Server) checkPrivileges(d Draft) (problems diag.Problems) {
	r := d.Role
	check := func(path diag.Path, kind string, privileges, known, actions []string) {
		for i, privilege := range privileges {
			name := strings.ToLower(privilege)
			isActionPattern := startsWithAny(name, actions)
			canBeChecked := len(known) > 0 && !isActionPattern
			if canBeChecked && !slices.Contains(known, name) && d.isKnown(path.Index(i)) {
				problems.Add(path.Index(i), noSuchPrivilege, kind, privilege, s.remedyForPrivilege(name, known))
			}
		}
	}
	check(diag.At("cluster"), "cluster", r.Cluster, s.Privileges.Cluster, clusterActions)
	for path, e := range r.IndexEntries() {
		check(path.Key("privileges"), "index", e.Privileges, s.Privileges.Index, indexActions)
	}
	for i, e := range r.RemoteCluster {
		path := diag.At("remote_cluster").Index(i)
		check(path.Key("privileges"), "remote cluster", e.Privileges, s.Privileges.RemoteCluster, nil)
	}
	globals, _ := r.Globals()
	for i, grant := range globals.ManageRoles {
		check(manageRolesPath.Index(i).Key("privileges"), "index", grant.Privileges, s.Privileges.Index, indexActions)
	}
	return problems
}

func (s Server) remedyForPrivilege(unknown string, known []string) string {
	switch {
	case unknown == "*":
		return `Did you mean "all"?`
	case strings.Contains(unknown, ","):
		return "Make each privilege an element of its own."
	case slices.Contains(s.Privileges.Cluster, unknown):
		return "It is a cluster privilege: move it to cluster."
	case slices.Contains(s.Privileges.Index, unknown):
		return "It is an index privilege: move it to an entry of indices."
	default:
		return diag.DidYouMean(unknown, known, "GET /_security/privilege/_builtin lists those that it has.")
	}
}

func (s Server) checkVersion(r role.Role) (problems diag.Problems) {
	if s.Version == (role.Version{}) {
		listsOnlyOthers := len(s.Privileges.Cluster) > 0 && s.Privileges.RemoteCluster == nil
		if len(r.RemoteCluster) > 0 && listsOnlyOthers && !s.Serverless {
			problems.Add(diag.At("remote_cluster"), noRemoteCluster)
		}
		return problems
	}
	needs := func(path diag.Path, used bool, since role.Version) {
		if used && !s.Version.AtLeast(since) {
			problems.Add(path, needsNewerServer, since, s.Version)
		}
	}
	needs(diag.At("description"), r.Description != "", role.Version{Major: 8, Minor: 15})
	needs(diag.At("remote_cluster"), len(r.RemoteCluster) > 0, role.Version{Major: 8, Minor: 15})
	needs(diag.At("global", "role"), r.Global.Get("role").IsSet(), role.Version{Major: 8, Minor: 16})
	needs(diag.At("global", "data_source"), r.Global.Get("data_source").IsSet(), role.Version{Major: 9, Minor: 5})

	for path, e := range r.IndexEntries() {
		for i, name := range e.Names {
			if refusesCommas(s.Version) && !pattern.IsRegex(name) && strings.Contains(name, ",") {
				problems.Add(path.Key("names").Index(i), commaInName, s.Version, name)
			}
			if hasSelectors(s.Version) && pattern.IsRegex(name) && strings.Contains(name, "::") {
				problems.Add(path.Key("names").Index(i), selectorInRegex, s.Version, name)
			}
		}
	}
	return problems
}

// checkLicence leaves out remote_indices, as the server does.
func (s Server) checkLicence(r role.Role) (problems diag.Problems) {
	if s.InsufficientLicence == "" {
		return nil
	}
	for i, e := range r.Indices {
		if e.Query != "" {
			problems.Add(diag.At("indices").Index(i).Key("query"), needsLicence, "document", s.InsufficientLicence)
		}
		if e.LimitsFields() {
			problems.Add(diag.At("indices").Index(i).Key("field_security"),
				needsLicence, "field", s.InsufficientLicence)
		}
	}
	return problems
}

var serverlessName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_.-]*$`)

func checkServerless(name string, r role.Role) (problems diag.Problems) {
	if !serverlessName.MatchString(name) {
		problems.Add(diag.Path{}, notAServerlessName)
	}
	refuse := func(path diag.Path, used bool) {
		if used {
			problems.Add(path, "Serverless does not have it. Remove it.")
		}
	}
	refuse(diag.At("run_as"), len(r.RunAs) > 0)
	refuse(diag.At("remote_indices"), len(r.RemoteIndices) > 0)
	refuse(diag.At("remote_cluster"), len(r.RemoteCluster) > 0)
	refuse(diag.At("global"), r.Global.IsSet())
	for i, e := range r.Indices {
		refuse(diag.At("indices").Index(i).Key("allow_restricted_indices"), e.AllowRestrictedIndices)
	}
	return problems
}
