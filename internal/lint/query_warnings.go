package lint

import (
	"regexp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access/query"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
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
	idleShould = `a "should" beside "must" or "filter" only scores documents here, and limits nothing. ` +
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
		if strings.Contains(text, "{{") {
			c.warnAboutPlaceholder(path, text, mustacheInQuery, placeholderOutsideTemplate)
		}
		c.warnAboutPlaceholder(path, text, dollarsInQuery, foreignPlaceholder)
		c.warnAboutClauses(path, parsed)
		if strings.Contains(text, "should") && hasClause(parsed, ignoresShould) {
			c.Add(path, idleShould)
		}
	}
}

func (c *checker) warnAboutQueryTypes(path diag.Path, parsed jsontree.Value) {
	for clause := range clauses(parsed) {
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

func hasClause(parsed jsontree.Value, test func(clause jsontree.Value) bool) bool {
	for clause := range clauses(parsed) {
		if test(clause) {
			return true
		}
	}
	return false
}

func holdsTemplate(clause jsontree.Value) bool { return clause.Get("template").IsSet() }

func ignoresShould(clause jsontree.Value) bool { return query.IgnoresShould(clause.Get("bool")) }
