package lint

import (
	"regexp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/query"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/mustache"
	"terraform-provider-esroles/internal/role"
)

const (
	unknownQueryType  = "%q is not a query that this provider knows. Unless the cluster has it, apply will fail."
	misplacedTemplate = `"template" counts only as the first key of the whole query, so nothing is filled in here. ` +
		`Write {"template": {"source": ...}} with the whole query as the source, and no other "template".`
	placeholderOutsideTemplate = "%s is outside a template, so it is taken as it stands, the same for every user. " +
		`Wrap the whole query in {"template": {"source": ...}}.`
	foreignPlaceholder = "%s is never filled in by Elasticsearch, so it is the same for every user. " +
		`Write a variable such as {{_user.username}}, with the whole query in {"template": {"source": ...}}.`
	ignoredShould = `a "should" beside "must" or "filter" only scores documents here, and limits nothing. ` +
		`Set "minimum_should_match": 1 in that "bool".`
)

var (
	mustacheInQuery = regexp.MustCompile(`\{\{\{? *[#^&]? *[A-Za-z_][^{}"]*\}\}\}?`)
	// OpenSearch fills in the likes of ${user.name}.
	dollarsInQuery = regexp.MustCompile(`\$\{(_?user|attr)[._][^{}"]*\}`)
)

func (c *checker) warnAboutQuery(path diag.Path, text string) {
	if text == "" {
		return
	}
	parsed, err := jsontree.Parse(text)
	switch {
	case err != nil: // Check reports it
	case role.IsTemplate(parsed):
		c.warnAboutTemplate(path, parsed)
	case hasClause(parsed, holdsTemplate):
		c.Add(path, misplacedTemplate)
	default:
		c.warnAboutQueryTypes(path, parsed)
		c.warnAboutPlaceholder(path, text, mustacheInQuery, placeholderOutsideTemplate)
		c.warnAboutPlaceholder(path, text, dollarsInQuery, foreignPlaceholder)
		c.warnAboutClauses(path, parsed)
		if hasClause(parsed, ignoresShould) {
			c.Add(path, ignoredShould)
		}
	}
}

func (c *checker) warnAboutQueryTypes(path diag.Path, parsed jsontree.Value) {
	for _, clause := range clauses(parsed) {
		isUnknown := len(clause.Members) == 1 && !slices.Contains(queryTypes, clause.Members[0].Key)
		if isUnknown && clauseProblem(clause) == "" {
			c.Add(path, unknownQueryType, clause.Members[0].Key)
		}
	}
}

// warnAboutPlaceholder can search the JSON text, where a brace before a letter is always within a string.
func (c *checker) warnAboutPlaceholder(path diag.Path, text string, placeholder *regexp.Regexp, message string) {
	if found := placeholder.FindString(text); found != "" {
		c.Add(path, message, diag.Quoted(found))
	}
}

func hasClause(query jsontree.Value, test func(clause jsontree.Value) bool) bool {
	return slices.ContainsFunc(clauses(query), test)
}

func holdsTemplate(clause jsontree.Value) bool { return clause.Get("template").IsSet() }

func ignoresShould(clause jsontree.Value) bool { return query.IgnoresShould(clause.Get("bool")) }

const (
	brokenTemplate    = "the server stores this template, and then fails its holders' searches: %s"
	keyBesideTemplate = `the server ignores %s beside "template". Move it inside: a query into "source", ` +
		`joined with "bool", and "params" next to "source".`
)

func (c *checker) warnAboutTemplate(path diag.Path, query jsontree.Value) {
	if len(query.Members) > 1 {
		c.Add(path, keyBesideTemplate, diag.Quoted(query.Members[1].Key))
	}
	script := query.Members[0].Value
	source := sourceOf(script)
	if source == "" || checkScript(diag.Path{}, script) != nil {
		return // it is a stored script, or Lockouts reports it
	}
	parts, err := mustache.Parse(source)
	if err != nil {
		return // it is too rare to try
	}
	results, problem := tryTemplate(parts)
	if problem != "" {
		c.Add(path, brokenTemplate, problem)
		return
	}
	c.warnAboutPlaceholder(path, source, dollarsInQuery, foreignPlaceholder)
	c.warnAboutClauses(path, results...)
	// A section may set minimum_should_match for some users only, on purpose.
	if len(results) > 0 && hasClause(results[0], ignoresShould) && !someSectionEnforcesShould(results) {
		c.Add(path, ignoredShould)
	}
}

func someSectionEnforcesShould(results []jsontree.Value) bool {
	return slices.ContainsFunc(results, func(result jsontree.Value) bool {
		return !hasClause(result, ignoresShould) && strings.Contains(result.String(), "minimum_should_match")
	})
}
