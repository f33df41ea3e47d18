package lint

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/mustache"
)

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
	if source == "" || Script(diag.Path{}, script) != nil {
		return // it is a stored script, or Lockouts reports it
	}
	parts, err := mustache.Parse(source)
	if err != nil {
		return // it is too rare to try
	}
	results, found := tryTemplate(parts)
	if found != nil {
		c.Add(path, brokenTemplate, found.message)
		return
	}
	c.warnAboutPlaceholder(path, source, dollarsInQuery, foreignPlaceholder)
	c.warnAboutClauses(path, results...)
	// A section may lift the should for some users on purpose.
	if len(results) > 0 && hasClause(results[0], ignoresShould) && !liftsShouldBySection(results) {
		c.Add(path, idleShould)
	}
}

func liftsShouldBySection(results []jsontree.Value) bool {
	return slices.ContainsFunc(results, func(result jsontree.Value) bool {
		return !hasClause(result, ignoresShould) && strings.Contains(result.String(), "minimum_should_match")
	})
}
