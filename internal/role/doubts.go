package role

import (
	"regexp"
	"slices"
	"strings"
)

// Doubts finds what the server accepts but people rarely mean.
func (r Role) Doubts() Faults {
	var doubts Faults
	doubts.doubtNames("run_as", r.RunAs)
	for path, e := range r.IndexEntries() {
		doubts.doubtIndexEntry(path, e)
	}
	for key, entries := range map[Path][]IndexEntry{"indices": r.Indices, "remote_indices": r.RemoteIndices} {
		if voidsGrants(entries) {
			doubts.Add(key.Index(0).Key("privileges"), `"none" comes first in the only entry, so the server ignores the rest. Remove "none".`)
		}
	}
	for i, e := range r.Applications {
		doubts.doubtKibanaEntry(Path("applications").Index(i), e)
	}
	slices.SortStableFunc(doubts, func(a, b Fault) int { return strings.Compare(string(a.Path), string(b.Path)) })
	return doubts
}

func (f *Faults) doubtIndexEntry(path Path, e IndexEntry) {
	for i, name := range e.Names {
		switch at := path.Key("names").Index(i); {
		case IsRegex(name):
		case strings.Contains(name, ","):
			f.Add(at, "%q is one name with a comma in it, and matches no index. Make each pattern an element of its own.", name)
		case strings.ContainsAny(name, " \t\r\n"):
			f.Add(at, "%q has a space in it, and matches no index. Remove the space.", name)
		case strings.HasPrefix(name, "-"):
			f.Add(at, "%q excludes nothing: a role's patterns only add. Use a regular expression with ~ instead.", name)
		}
	}
	if e.Clusters != nil && len(e.Clusters) == 0 {
		f.Add(path.Key("clusters"), "the list is empty, so the entry grants nothing. Name a cluster, or remove the entry.")
	}
	f.doubtNames(path.Key("clusters"), e.Clusters)
	if security := e.FieldSecurity; security != nil {
		f.doubtNames(path.Key("field_security").Key("grant"), security.Grant)
		f.doubtNames(path.Key("field_security").Key("except"), security.Except)
	}
	f.doubtQuery(path.Key("query"), e.Query)
}

// doubtNames is for users, fields and clusters, whose names may have spaces and commas inside.
func (f *Faults) doubtNames(path Path, names []string) {
	for i, name := range names {
		switch {
		case strings.TrimSpace(name) != name:
			f.Add(path.Index(i), "%q starts or ends with a space, which counts. Remove the space.", name)
		case !IsRegex(name) && strings.Contains(name, "*,"):
			f.Add(path.Index(i), "%q is one pattern with a comma in it. Make each pattern an element of its own.", name)
		}
	}
}

// KibanaApplication is the name under which Kibana keeps its privileges, unless its index was renamed.
const KibanaApplication = "kibana-.kibana"

// A name with one of / * : is an action, which may be anything.
var kibanaPrivilege = regexp.MustCompile(`^((space_)?(all|read)|feature_[^.]+\.[^.]+|reserved_.+|.*[/*:].*|)$`)

func (f *Faults) doubtKibanaEntry(path Path, e ApplicationEntry) {
	if e.Application == "kibana" {
		f.Add(path.Key("application"), `Kibana does not read privileges of the application "kibana". Write %q.`, KibanaApplication)
	}
	if !strings.HasPrefix(e.Application, "kibana-") {
		return
	}
	inSpace := slices.ContainsFunc(e.Resources, func(resource string) bool { return strings.HasPrefix(resource, "space:") })
	for i, privilege := range e.Privileges {
		switch at := path.Key("privileges").Index(i); {
		case !kibanaPrivilege.MatchString(privilege):
			f.Add(at, `%q is not of a form that Kibana knows. Write all, read, space_all, space_read or feature_<id>.<privilege>.`, privilege)
		case inSpace && (privilege == "all" || privilege == "read"):
			f.Add(at, `%q is Kibana's privilege for all spaces. For named spaces write "space_%s".`, privilege, privilege)
		case slices.Contains(e.Resources, "*") && strings.HasPrefix(privilege, "space_"):
			f.Add(at, `%q is Kibana's privilege for named spaces. For the resource "*" write %q.`, privilege, strings.TrimPrefix(privilege, "space_"))
		}
	}
	for i, resource := range e.Resources {
		if resource != "*" && resource != "" && !strings.HasPrefix(resource, "space:") {
			f.Add(path.Key("resources").Index(i), `%q is not a resource that Kibana knows. Write "*" or %q.`, resource, "space:"+resource)
		}
	}
}
