package lint

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
)

const (
	reservedMetadataKey = "the key %q is reserved, since it starts with an underscore. Rename it."
	ownMetadataKey      = "the key %q is the provider's own. Remove it, and give the set an owner."
	selectorInName      = "%q has a :: selector, which roles cannot use. " +
		"Remove it; read_failure_store grants a failure store."
	notAnApplication = "%q is not an application name. " +
		"Start with a lower-case letter and at least two more letters or digits; " +
		`a suffix may follow a - or _, without spaces or \ / ? " < > | and commas; a * may only come last.`
	notAnApplicationPrivilege = "%q is not an application privilege. Use visible ASCII without spaces."
)

const maxDescriptionLength = 1000

const (
	applicationSuffix  = `([-_][^\\/*?"<>|,\s]*)?`
	wholeApplication   = `[a-z][A-Za-z0-9]{2,}` + applicationSuffix
	startOfApplication = `[a-z][A-Za-z0-9]*` + applicationSuffix
)

var (
	applicationName      = regexp.MustCompile(`^(\*|` + wholeApplication + `|` + startOfApplication + `\*)$`)
	applicationPrivilege = regexp.MustCompile(`^[!-~]*$`)
)

const maxNameLength = 507

// reservedNames are built into every version. A cluster may have more, which only it can tell.
var reservedNames = strings.Fields(`
	apm_system beats_admin beats_system editor enrich_user inference_admin inference_user ingest_admin
	kibana_admin kibana_system kibana_user logstash_admin logstash_system machine_learning_admin
	machine_learning_user monitoring_user remote_monitoring_agent remote_monitoring_collector
	reporting_user rollup_admin rollup_user snapshot_user superuser transform_admin transform_user
	transport_client viewer watcher_admin watcher_user`)

// Name checks a role's name. The bulk API does not, and stores roles that can never be read back.
func Name(name string) diag.Problems {
	var problems diag.Problems
	switch {
	case name == "" || len(name) > maxNameLength:
		problems.Add(diag.Path{}, "the name has %d bytes. Use 1 to %d.", len(name), maxNameLength)
	case strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r > '~' }):
		problems.Add(diag.Path{},
			"the name has a character that Elasticsearch cannot read back. Use only printable ASCII.")
	case strings.TrimSpace(name) != name:
		problems.Add(diag.Path{}, "the name starts or ends with a space. Remove it.")
	case slices.Contains(reservedNames, name):
		problems.Add(diag.Path{}, "the name is reserved for a built-in role. Choose another.")
	}
	return problems
}

// reservedMetadata finds the keys that are the server's or the provider's, in a role or a mapping.
func reservedMetadata(metadata jsontree.Value) (problems diag.Problems) {
	for _, m := range metadata.Members {
		if strings.HasPrefix(m.Key, "_") {
			problems.Add(diag.At("metadata"), reservedMetadataKey, m.Key)
		}
		if m.Key == item.OwnerKey {
			problems.Add(diag.At("metadata"), ownMetadataKey, m.Key)
		}
	}
	return problems
}

// brokenRules finds what every server would refuse, or could not honour.
func brokenRules(d Draft) diag.Problems {
	c, r := checker{draft: d}, d.Role
	if length := len(utf16.Encode([]rune(r.Description))); length > maxDescriptionLength {
		c.Add(diag.At("description"), "it has %d characters. Shorten it to %d.", length, maxDescriptionLength)
	}
	c.Problems = append(c.Problems, reservedMetadata(r.Metadata)...)
	c.refuseBlank(diag.At("cluster"), r.Cluster)
	c.checkPatterns(diag.At("run_as"), r.RunAs)
	for path, e := range r.IndexEntries() {
		c.checkIndexEntry(path, e)
	}
	for i, e := range r.Applications {
		c.checkApplicationEntry(diag.At("applications").Index(i), e)
	}
	for i, e := range r.RemoteCluster {
		path := diag.At("remote_cluster").Index(i)
		role.NeedOne(&c.Problems, path.Key("clusters"), e.Clusters, "cluster alias")
		c.checkAliases(path.Key("clusters"), e.Clusters)
		role.NeedOne(&c.Problems, path.Key("privileges"), e.Privileges, "privilege")
		c.refuseBlank(path.Key("privileges"), e.Privileges)
	}
	c.checkGlobal(r)
	return c.found()
}

func (c *checker) checkIndexEntry(path diag.Path, e role.IndexEntry) {
	names, privileges := path.Key("names"), path.Key("privileges")
	role.NeedOne(&c.Problems, names, e.Names, "index name or pattern")
	c.checkPatterns(names, e.Names)
	var selectors diag.Problems
	for i, name := range e.Names {
		if !pattern.IsRegex(name) && strings.Contains(name, "::") {
			selectors.Add(names.Index(i), selectorInName, name)
		}
	}
	c.addFirstFew(names, selectors)
	role.NeedOne(&c.Problems, privileges, e.Privileges, "privilege")
	c.refuseBlank(privileges, e.Privileges)
	if e.Clusters != nil {
		c.checkAliases(path.Key("clusters"), e.Clusters)
		for i, privilege := range e.Privileges {
			if isFailureStorePrivilege(privilege) {
				c.Add(privileges.Index(i), "%q cannot be granted on remote indices. Remove it.", privilege)
			}
		}
	}
	c.checkQuery(path.Key("query"), e.Query)
	if e.FieldSecurity != nil {
		c.checkFieldSecurity(path.Key("field_security"), *e.FieldSecurity)
	}
}

func isFailureStorePrivilege(privilege string) bool {
	return strings.EqualFold(privilege, "read_failure_store") || strings.EqualFold(privilege, "manage_failure_store")
}

func (c *checker) checkFieldSecurity(path diag.Path, security role.FieldSecurity) {
	c.checkPatterns(path.Key("grant"), security.Grant)
	c.checkPatterns(path.Key("except"), security.Except)
	c.checkExceptions(path.Key("except"), security, withoutRegex)
}

func (c *checker) checkApplicationEntry(path diag.Path, e role.ApplicationEntry) {
	if !applicationName.MatchString(e.Application) {
		c.Add(path.Key("application"), notAnApplication, e.Application)
	}
	role.NeedOne(&c.Problems, path.Key("privileges"), e.Privileges, "privilege")
	for i, privilege := range e.Privileges {
		if !applicationPrivilege.MatchString(privilege) {
			c.Add(path.Key("privileges").Index(i), notAnApplicationPrivilege, privilege)
		}
	}
	role.NeedOne(&c.Problems, path.Key("resources"), e.Resources, "resource")
}

func (c *checker) checkAliases(path diag.Path, aliases []string) {
	c.refuseBlank(path, aliases)
	c.checkPatterns(path, aliases)
}

const malformedRegex = "%s starts with a slash, which makes it a regular expression, but %v. " +
	"Correct it, or use * and ? without slashes."

func (c *checker) checkPatterns(path diag.Path, patterns []string) {
	var problems diag.Problems
	for i, text := range patterns {
		if err := syntaxError(text); err != nil {
			problems.Add(path.Index(i), malformedRegex, diag.Quoted(text), err)
		}
	}
	c.addFirstFew(path, problems)
}

// syntaxError is nil for a pattern that is well formed on some version.
func syntaxError(text string) *pattern.SyntaxError {
	err, _ := errors.AsType[*pattern.SyntaxError](pattern.CheckSyntax(text, pattern.AnyLucene))
	return err
}

func (c *checker) refuseBlank(path diag.Path, items []string) {
	var blanks diag.Problems
	for i, item := range items {
		if strings.TrimSpace(item) == "" {
			blanks.Add(path.Index(i), "it is blank. Fill it in, or remove it.")
		}
	}
	c.addFirstFew(path, blanks)
}

// CanBeRead reports whether a role of this name can exist, and be asked for. It may be built in.
func CanBeRead(name string) bool { return len(Name(name)) == 0 || slices.Contains(reservedNames, name) }
