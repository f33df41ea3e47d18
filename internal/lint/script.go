package lint

import (
	"errors"
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/mustache"
	"terraform-provider-esroles/internal/role"
)

const maxScriptBytes = 65_535

var scriptKeys = []string{"source", "id", "params", "lang", "options"}

// checkScript finds what the server cannot compile in the template of a query or a mapping.
func checkScript(at diag.Path, script jsontree.Value) (problems diag.Problems) {
	role.NewField(script, at, &problems).AllowKeys(scriptKeys)
	for _, m := range script.Members {
		want := jsontree.String
		if m.Key == "params" || m.Key == "options" {
			want = jsontree.Object
		}
		isSourceAsJSON := m.Key == "source" && m.Value.Kind == jsontree.Object
		if m.Value.Kind != want && !isSourceAsJSON && slices.Contains(scriptKeys, m.Key) {
			problems.Add(at.Key(m.Key), "found %s. Write %s.", m.Value.Kind, want)
		}
	}
	id, options := script.Get("id"), script.Get("options")
	isIllegal := func(m jsontree.Member) bool { return m.Key != "content_type" || m.Value.Kind != jsontree.String }
	switch {
	case script.Get("source").IsSet() == id.IsSet(), id.IsSet() && id.Text == "":
		problems.Add(at, `give either the Mustache text as "source", or the "id" of a stored script.`)
	case id.IsSet() && (script.Get("lang").IsSet() || !options.IsEmpty()):
		problems.Add(at, `a stored script has its own "lang" and "options". Remove them here.`)
	case slices.ContainsFunc(options.Members, isIllegal):
		problems.Add(at.Key("options"), `the only option is the text "content_type". Remove the others.`)
	}
	source := sourceOf(script)
	if len(source) > maxScriptBytes {
		problems.Add(at.Key("source"), `it has %d bytes, and the server compiles at most %d. `+
			`Shorten it, or move its values into "params".`, len(source), maxScriptBytes)
	} else if _, err := mustache.Parse(source); err != nil && !errors.Is(err, mustache.ErrRare) {
		problems.Add(at.Key("source"), "%v.", err)
	}
	return problems
}

// sourceOf gives the Mustache text, which is empty for a stored script.
func sourceOf(script jsontree.Value) string {
	source := script.Get("source")
	if source.Kind == jsontree.Object {
		return source.String()
	}
	return source.Text
}
