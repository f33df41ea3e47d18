package role

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"

	"terraform-provider-esroles/internal/wildcard"
)

const maxDescriptionLength = 1000

var (
	applicationName      = regexp.MustCompile(`^(\*|[a-z][A-Za-z0-9]{2,}([-_][^\\/*?"<>|,\s]*)?|[a-z][A-Za-z0-9]*([-_][^\\/*?"<>|,\s]*)?\*)$`)
	applicationPrivilege = regexp.MustCompile(`^[!-~]*$`)
)

// Validate finds what every server would refuse in r, or could not honour.
func (r Role) Validate() Faults {
	var faults Faults
	if length := len(utf16.Encode([]rune(r.Description))); length > maxDescriptionLength {
		faults.Add("description", "it has %d characters. Shorten it to %d.", length, maxDescriptionLength)
	}
	for _, m := range r.Metadata.Members {
		if strings.HasPrefix(m.Key, "_") {
			faults.Add("metadata", "the key %q is reserved, since it starts with an underscore. Rename it.", m.Key)
		}
	}
	faults.refuseBlank("cluster", r.Cluster)
	faults.checkPatterns("run_as", r.RunAs)
	for path, e := range r.IndexEntries() {
		faults.checkIndexEntry(path, e)
	}
	for i, e := range r.Applications {
		faults.checkApplicationEntry(Path("applications").Index(i), e)
	}
	for i, e := range r.RemoteCluster {
		path := Path("remote_cluster").Index(i)
		faults.needOne(path.Key("clusters"), e.Clusters, "cluster alias")
		faults.checkAliases(path.Key("clusters"), e.Clusters)
		faults.needOne(path.Key("privileges"), e.Privileges, "privilege")
		faults.refuseBlank(path.Key("privileges"), e.Privileges)
	}
	_, globalFaults := r.Globals()
	return append(faults, globalFaults...)
}

func (f *Faults) checkIndexEntry(path Path, e IndexEntry) {
	names, privileges := path.Key("names"), path.Key("privileges")
	f.needOne(names, e.Names, "index name or pattern")
	f.checkPatterns(names, e.Names)
	for i, name := range e.Names {
		if !IsRegex(name) && strings.Contains(name, "::") {
			f.Add(names.Index(i), "%q has a :: selector, which roles cannot use. Remove it; read_failure_store grants a failure store.", name)
		}
	}
	f.needOne(privileges, e.Privileges, "privilege")
	f.refuseBlank(privileges, e.Privileges)
	if e.Clusters != nil {
		f.checkAliases(path.Key("clusters"), e.Clusters)
		for i, privilege := range e.Privileges {
			if strings.HasSuffix(strings.ToLower(privilege), "_failure_store") {
				f.Add(privileges.Index(i), "%q cannot be granted on remote indices. Remove it.", privilege)
			}
		}
	}
	f.checkQuery(path.Key("query"), e.Query)
	if e.FieldSecurity != nil {
		f.checkFieldSecurity(path.Key("field_security"), *e.FieldSecurity)
	}
}

func (f *Faults) checkFieldSecurity(path Path, security FieldSecurity) {
	f.checkPatterns(path.Key("grant"), security.Grant)
	f.checkPatterns(path.Key("except"), security.Except)
	if len(security.Except) == 0 || slices.ContainsFunc(security.Grant, IsRegex) {
		return // only the server can tell what a regular expression covers
	}
	granted, budget := append(wildcard.ParseList(security.Grant), MetaFields), wildcard.NewBudget()
	for i, field := range security.Except {
		if covered, err := granted.Covers(wildcard.Parse(field), budget); !covered && err == nil && !IsRegex(field) {
			f.Add(path.Key("except").Index(i), "%q is not within grant %q. Remove it, or grant what it is an exception to.", field, security.Grant)
		}
	}
}

// MetaFields are the fields that every grant includes.
var MetaFields = wildcard.Parse("_*")

func (f *Faults) checkApplicationEntry(path Path, e ApplicationEntry) {
	if !applicationName.MatchString(e.Application) {
		f.Add(path.Key("application"), "%q is not an application name. Start with a lower-case letter and at least two more letters or digits; "+
			`a suffix may follow a - or _, without spaces or \ / ? " < > | and commas; a * may only come last.`, e.Application)
	}
	f.needOne(path.Key("privileges"), e.Privileges, "privilege")
	for i, privilege := range e.Privileges {
		if !applicationPrivilege.MatchString(privilege) {
			f.Add(path.Key("privileges").Index(i), "%q is not an application privilege. Use visible ASCII without spaces.", privilege)
		}
	}
	f.needOne(path.Key("resources"), e.Resources, "resource")
}

func (f *Faults) checkAliases(path Path, aliases []string) {
	f.refuseBlank(path, aliases)
	f.checkPatterns(path, aliases)
}

func (f *Faults) checkPatterns(path Path, patterns []string) {
	for i, pattern := range patterns {
		if !IsRegex(pattern) {
			continue
		}
		if err := checkRegex(pattern); err != nil {
			f.Add(path.Index(i), `%q starts with a slash, which makes it a regular expression, but %v. Correct it, or use * and ? without slashes.`, pattern, err)
		}
	}
}

func (f *Faults) needOne(path Path, items []string, what string) {
	if len(items) == 0 {
		f.Add(path, "missing or empty. List at least one %s, or remove the entry.", what)
	}
}

func (f *Faults) refuseBlank(path Path, items []string) {
	for i, item := range items {
		if strings.TrimSpace(item) == "" {
			f.Add(path.Index(i), "it is blank. Fill it in, or remove it.")
		}
	}
}
