package role

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
)

// field is a value in a role's JSON that knows its place and where to report problems.
// Its readers give the zero value for a field that is unset or of the wrong type.
type field struct {
	jsontree.Value
	path     diag.Path
	problems *diag.Problems
}

func (f field) problem(format string, args ...any) { f.problems.Add(f.path, format, args...) }

func (f field) mismatch(want string) { f.problem("found %s. Write %s.", f.Kind, want) }

func (f field) is(kind jsontree.Kind, want string) bool {
	if f.IsSet() && f.Kind != kind {
		f.mismatch(want)
	}
	return f.Kind == kind
}

func (f field) get(key string) field { return field{f.Get(key), f.path.Key(key), f.problems} }

func (f field) item(i int) field { return field{f.Items[i], f.path.Index(i), f.problems} }

func (f field) getAliased(key string) field {
	usual, other := f.get(key), f.Get(Alias(key))
	switch {
	case other.IsSet() && usual.IsSet():
		usual.problem("also given as %q. Keep one of the two.", Alias(key))
	case other.IsSet():
		usual.Value = other
	}
	return usual
}

func (f field) allowKeys(known []string, tolerated ...string) {
	RefuseUnknownKeys(f.problems, f.path, f.Value, known, tolerated...)
}

func (f field) text() string {
	if !f.is(jsontree.String, "a string") {
		return ""
	}
	return f.Text
}

func (f field) flag() bool {
	return f.is(jsontree.Bool, "true or false, without quotes") && f.Text == "true"
}

func (f field) object() jsontree.Value {
	if !f.is(jsontree.Object, "an object") || f.IsEmpty() {
		return jsontree.Value{}
	}
	return f.Value
}

func (f field) list() []string {
	if !f.is(jsontree.Array, `a list of strings, such as ["a", "b"]`) || f.IsEmpty() {
		return nil
	}
	list := make([]string, len(f.Items))
	for i, item := range f.Items {
		if item.Kind != jsontree.String {
			f.item(i).mismatch("a string in quotes, or remove it")
		}
		list[i] = item.Text
	}
	return list
}

// listOrOne reads a list that the server also takes as one string.
func (f field) listOrOne() []string {
	if f.Kind == jsontree.String {
		return []string{f.Text}
	}
	return f.list()
}

func entries[E any](f field, parse func(field) E) []E {
	if !f.is(jsontree.Array, "a list of objects") || f.IsEmpty() {
		return nil
	}
	parsed := make([]E, len(f.Items))
	for i := range f.Items {
		if entry := f.item(i); entry.Kind == jsontree.Object {
			parsed[i] = parse(entry)
		} else {
			entry.mismatch("an object, or remove it")
		}
	}
	return parsed
}

const (
	useKibanaApplications = "Write applications = provider::esroles::kibana_applications(...) in its place, " +
		"with the same list."
	useDecodeRole = "That is Kibana's form of a role. " +
		"Pass the whole body through provider::esroles::decode_role(...)."
	onlyForAPIKeys = "That key is only for API keys. A stored role cannot be limited to workflows, " +
		"and would allow more without the key."
	isRoleMapping = "This is a role mapping, which gives roles to users, and not a role. Leave it out."
)

// remedyForForeignKey is for what only resembles a role, and would change its meaning if the key were just removed.
var remedyForForeignKey = map[string]string{
	"kibana":         useKibanaApplications,
	"elasticsearch":  useDecodeRole,
	"restriction":    onlyForAPIKeys,
	"rules":          isRoleMapping,
	"role_templates": isRoleMapping,
}

// RefuseUnknownKeys adds a problem for each key of object that is neither known nor tolerated.
func RefuseUnknownKeys(
	problems *diag.Problems, path diag.Path, object jsontree.Value, known []string, tolerated ...string,
) {
	for _, m := range object.Members {
		if slices.Contains(known, m.Key) || slices.Contains(tolerated, m.Key) {
			continue
		}
		remedy := diag.DidYouMean(m.Key, known, "Remove it; the keys here are "+strings.Join(known, ", ")+".")
		if path.IsRoot() && remedyForForeignKey[m.Key] != "" {
			remedy = remedyForForeignKey[m.Key]
		}
		message := fmt.Sprintf("unknown key %q. %s", m.Key, remedy)
		*problems = append(*problems, diag.Problem{Place: diag.Place{Path: path}, Message: message, UnknownKey: m.Key})
	}
}

// NeedOne adds a problem if a list that an entry must have is empty.
func NeedOne(problems *diag.Problems, path diag.Path, items []string, what string) {
	if len(items) == 0 {
		problems.Add(path, "missing or empty. List at least one %s, or remove the entry.", what)
	}
}
