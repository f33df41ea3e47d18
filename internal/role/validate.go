package role

import (
	"errors"
	"regexp"
	"strings"
	"unicode/utf16"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
)

const (
	reservedMetadataKey = "the key %q is reserved, since it starts with an underscore. Rename it."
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

// Validate finds what every server would refuse in r, or could not honour.
func (r Role) Validate() diag.Problems {
	var c checker
	if length := len(utf16.Encode([]rune(r.Description))); length > maxDescriptionLength {
		c.Add(diag.At("description"), "it has %d characters. Shorten it to %d.", length, maxDescriptionLength)
	}
	for _, m := range r.Metadata.Members {
		if strings.HasPrefix(m.Key, "_") {
			c.Add(diag.At("metadata"), reservedMetadataKey, m.Key)
		}
	}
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
		c.needOne(path.Key("clusters"), e.Clusters, "cluster alias")
		c.checkAliases(path.Key("clusters"), e.Clusters)
		c.needOne(path.Key("privileges"), e.Privileges, "privilege")
		c.refuseBlank(path.Key("privileges"), e.Privileges)
	}
	c.checkGlobal(r)
	return c.Problems
}

func (c *checker) checkIndexEntry(path diag.Path, e IndexEntry) {
	names, privileges := path.Key("names"), path.Key("privileges")
	c.needOne(names, e.Names, "index name or pattern")
	c.checkPatterns(names, e.Names)
	var selectors diag.Problems
	for i, name := range e.Names {
		if !IsRegex(name) && strings.Contains(name, "::") {
			selectors.Add(names.Index(i), selectorInName, name)
		}
	}
	c.addFirstFew(names, selectors)
	c.needOne(privileges, e.Privileges, "privilege")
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

func (c *checker) checkFieldSecurity(path diag.Path, security FieldSecurity) {
	c.checkPatterns(path.Key("grant"), security.Grant)
	c.checkPatterns(path.Key("except"), security.Except)
	c.checkExceptions(path.Key("except"), security, withoutRegex)
}

// IsRegex reports whether the server reads a pattern as a regular expression.
func IsRegex(text string) bool { return pattern.IsRegex(text) }

// MetaFields are the fields that an exception may name whatever the grant.
var MetaFields = pattern.ParseList([]string{"_*"}, pattern.OtherNames)[0]

func (c *checker) checkApplicationEntry(path diag.Path, e ApplicationEntry) {
	if !applicationName.MatchString(e.Application) {
		c.Add(path.Key("application"), notAnApplication, e.Application)
	}
	c.needOne(path.Key("privileges"), e.Privileges, "privilege")
	for i, privilege := range e.Privileges {
		if !applicationPrivilege.MatchString(privilege) {
			c.Add(path.Key("privileges").Index(i), notAnApplicationPrivilege, privilege)
		}
	}
	c.needOne(path.Key("resources"), e.Resources, "resource")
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

const maxProblemsOfList = 5

// addFirstFew keeps one mistake, made throughout a long list, from filling the screen.
func (c *checker) addFirstFew(list diag.Path, problems diag.Problems) {
	if len(problems) <= maxProblemsOfList+1 {
		c.Problems = append(c.Problems, problems...)
		return
	}
	c.Problems = append(c.Problems, problems[:maxProblemsOfList]...)
	c.Add(list, "and %d more such problems in this list.", len(problems)-maxProblemsOfList)
}

func (c *checker) needOne(path diag.Path, items []string, what string) {
	if len(items) == 0 {
		c.Add(path, "missing or empty. List at least one %s, or remove the entry.", what)
	}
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

// checker collects the problems of one role.
type checker struct{ diag.Problems }
