package role

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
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
	Privileges Privileges
	Version    Version
	Serverless bool
	// InsufficientLicence describes a licence that does not cover document and field security.
	InsufficientLicence string
}

// Privileges are the privilege names that a server knows.
type Privileges struct {
	Cluster       []string `json:"cluster"`
	Index         []string `json:"index"`
	RemoteCluster []string `json:"remote_cluster"` // nil before 8.15
}

// lackRemoteCluster is false if the server has listed no privileges at all.
func (p Privileges) lackRemoteCluster() bool { return len(p.Cluster) > 0 && p.RemoteCluster == nil }

type Version struct{ Major, Minor int }

// ParseVersion gives the zero Version for text that is none.
func ParseVersion(text string) Version {
	var v Version
	if _, err := fmt.Sscanf(text, "%d.%d", &v.Major, &v.Minor); err != nil {
		return Version{}
	}
	return v
}

func (v Version) String() string { return fmt.Sprintf("%d.%d", v.Major, v.Minor) }

func (v Version) atLeast(other Version) bool {
	return cmp.Or(v.Major-other.Major, v.Minor-other.Minor) >= 0
}

func (v Version) refusesCommas() bool { return v.atLeast(Version{9, 3}) }

func (v Version) hasSelectors() bool { return v.atLeast(Version{8, 19}) && v != Version{9, 0} }

// Check finds what this server would refuse in a role that passes Validate.
func (s Server) Check(name string, r Role) diag.Problems {
	problems := slices.Concat(s.checkPrivileges(r), s.checkVersion(r), s.checkLicence(r))
	if s.Serverless {
		problems = append(problems, checkServerless(name, r)...)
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

func (s Server) checkPrivileges(r Role) (problems diag.Problems) {
	check := func(path diag.Path, kind string, privileges, known, actions []string) {
		for i, privilege := range privileges {
			name := strings.ToLower(privilege)
			isActionPattern := startsWithAny(name, actions)
			canBeChecked := len(known) > 0 && isKnown(name) && !isActionPattern
			if canBeChecked && !slices.Contains(known, name) {
				problems.Add(path.Index(i), noSuchPrivilege, kind, privilege, s.Privileges.remedy(name, known))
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

func (p Privileges) remedy(unknown string, known []string) string {
	switch {
	case unknown == "*":
		return `Did you mean "all"?`
	case strings.Contains(unknown, ","):
		return "Make each privilege an element of its own."
	case slices.Contains(p.Cluster, unknown):
		return "It is a cluster privilege: move it to cluster."
	case slices.Contains(p.Index, unknown):
		return "It is an index privilege: move it to an entry of indices."
	default:
		return diag.DidYouMean(unknown, known, "GET /_security/privilege/_builtin lists those that it has.")
	}
}

func (s Server) checkVersion(r Role) (problems diag.Problems) {
	if s.Version == (Version{}) {
		if len(r.RemoteCluster) > 0 && s.Privileges.lackRemoteCluster() && !s.Serverless {
			problems.Add(diag.At("remote_cluster"), noRemoteCluster)
		}
		return problems
	}
	needs := func(path diag.Path, used bool, since Version) {
		if used && !s.Version.atLeast(since) {
			problems.Add(path, needsNewerServer, since, s.Version)
		}
	}
	needs(diag.At("description"), r.Description != "", Version{8, 15})
	needs(diag.At("remote_cluster"), len(r.RemoteCluster) > 0, Version{8, 15})
	needs(diag.At("global", "role"), r.Global.Get("role").IsSet(), Version{8, 16})
	needs(diag.At("global", "data_source"), r.Global.Get("data_source").IsSet(), Version{9, 5})

	for path, e := range r.IndexEntries() {
		for i, name := range e.Names {
			if s.Version.refusesCommas() && !IsRegex(name) && strings.Contains(name, ",") {
				problems.Add(path.Key("names").Index(i), commaInName, s.Version, name)
			}
			if s.Version.hasSelectors() && IsRegex(name) && strings.Contains(name, "::") {
				problems.Add(path.Key("names").Index(i), selectorInRegex, s.Version, name)
			}
		}
	}
	return problems
}

// checkLicence leaves out remote_indices, as the server does.
func (s Server) checkLicence(r Role) (problems diag.Problems) {
	if s.InsufficientLicence == "" {
		return nil
	}
	for i, e := range r.Indices {
		if e.Query != "" {
			problems.Add(diag.At("indices").Index(i).Key("query"), needsLicence, "document", s.InsufficientLicence)
		}
		if e.LimitsFields() {
			problems.Add(diag.At("indices").Index(i).Key("field_security"), needsLicence, "field", s.InsufficientLicence)
		}
	}
	return problems
}

var serverlessName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_.-]*$`)

func checkServerless(name string, r Role) (problems diag.Problems) {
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
