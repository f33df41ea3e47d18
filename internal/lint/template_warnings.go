package lint

import (
	"errors"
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
	templateWithoutSource = `it has no "source". Write {"template": {"source": ...}} around the query, ` +
		`or name a stored script with "id".`
)

var (
	// The server still takes inline and stored, the old names of source and id.
	templateOrigins = []string{"source", "inline", "id", "stored"}
	templateOptions = []string{"params", "lang", "options"}
)

func (c *checker) warnAboutTemplate(path diag.Path, query jsontree.Value) {
	if len(query.Members) > 1 {
		c.Add(path, keyBesideTemplate, diag.Quoted(query.Members[1].Key))
	}
	source, found := templateSource(query.Members[0].Value)
	var results []jsontree.Value
	if source != "" {
		results, found = templateResults(source)
	}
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

// templateSource gives the Mustache text, which is empty for a stored script.
func templateSource(template jsontree.Value) (string, *flaw) {
	var origins, strangers []jsontree.Member
	for _, m := range template.Members {
		if slices.Contains(templateOrigins, m.Key) {
			origins = append(origins, m)
		} else if !slices.Contains(templateOptions, m.Key) {
			strangers = append(strangers, m)
		}
	}
	switch {
	case len(origins) == 0:
		return "", newFlaw(templateWithoutSource)
	case len(origins) > 1:
		return "", newFlaw("it has both %q and %q. Keep one.", origins[0].Key, origins[1].Key)
	case len(strangers) > 0:
		return "", newFlaw(`it has the unknown key %s. Remove it, or move it into "params".`,
			diag.Quoted(strangers[0].Key))
	}
	key, origin := origins[0].Key, origins[0].Value
	isStored := key == "id" || key == "stored"
	switch hasText := origin.Kind == jsontree.String && origin.Text != ""; {
	case isStored && hasText:
		return "", nil
	case isStored:
		return "", newFlaw("%q names no script. Write the ID of a stored script.", key)
	case hasText:
		return origin.Text, nil
	case origin.Kind == jsontree.Object:
		return origin.String(), nil
	default:
		return "", newFlaw("%q holds no query. Write one, as an object or a string.", key)
	}
}

func templateResults(source string) ([]jsontree.Value, *flaw) {
	parts, err := mustache.Parse(source)
	switch {
	case errors.Is(err, mustache.ErrRare):
		return nil, nil
	case err != nil:
		return nil, newFlaw("%v.", err)
	default:
		return tryTemplate(parts)
	}
}
