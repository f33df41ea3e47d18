package role

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
)

// Field is a value in the JSON of a role or a mapping that knows its place and where to report problems.
// Its readers give the zero value for a field that is unset or of the wrong type.
type Field struct {
	jsontree.Value
	path     diag.Path
	problems *diag.Problems
}

func NewField(value jsontree.Value, path diag.Path, problems *diag.Problems) Field {
	return Field{value, path, problems}
}

func (f Field) Refuse(format string, args ...any) { f.problems.Add(f.path, format, args...) }

func (f Field) Mismatch(want string) { f.Refuse("found %s. Write %s.", f.Kind, want) }

// Is reports whether f is of this kind. If it is set to another, it is refused, and the user is told what to write.
func (f Field) Is(kind jsontree.Kind, want string) bool {
	if f.IsSet() && f.Kind != kind {
		f.Mismatch(want)
	}
	return f.Kind == kind
}

func (f Field) Key(key string) Field { return Field{f.Get(key), f.path.Key(key), f.problems} }

func (f Field) Item(i int) Field { return Field{f.Items[i], f.path.Index(i), f.problems} }

func (f Field) getAliased(key string) Field {
	usual, other := f.Key(key), f.Get(Alias(key))
	switch {
	case other.IsSet() && usual.IsSet():
		usual.Refuse("also given as %q. Keep one of the two.", Alias(key))
	case other.IsSet():
		usual.Value = other
	}
	return usual
}

func (f Field) text() string {
	if !f.Is(jsontree.String, "a string") {
		return ""
	}
	return f.Text
}

func (f Field) flag() bool {
	return f.Is(jsontree.Bool, "true or false, without quotes") && f.Text == "true"
}

func (f Field) Object() jsontree.Value {
	if !f.Is(jsontree.Object, "an object") || f.IsEmpty() {
		return jsontree.Value{}
	}
	return f.Value
}

func (f Field) list() []string {
	if !f.Is(jsontree.Array, `a list of strings, such as ["a", "b"]`) || f.IsEmpty() {
		return nil
	}
	list := make([]string, len(f.Items))
	for i, item := range f.Items {
		if item.Kind != jsontree.String {
			f.Item(i).Mismatch("a string in quotes, or remove it")
		}
		list[i] = item.Text
	}
	return list
}

// listOrOne reads a list that the server also takes as one string.
func (f Field) listOrOne() []string {
	if f.Kind == jsontree.String {
		return []string{f.Text}
	}
	return f.list()
}

func entries[E any](f Field, parse func(Field) E) []E {
	if !f.Is(jsontree.Array, "a list of objects") || f.IsEmpty() {
		return nil
	}
	parsed := make([]E, len(f.Items))
	for i := range f.Items {
		if entry := f.Item(i); entry.Kind == jsontree.Object {
			parsed[i] = parse(entry)
		} else {
			entry.Mismatch("an object, or remove it")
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

// AllowKeys refuses each key that is neither known nor tolerated.
func (f Field) AllowKeys(known []string, tolerated ...string) {
	for _, m := range f.Members {
		if slices.Contains(known, m.Key) || slices.Contains(tolerated, m.Key) {
			continue
		}
		remedy := diag.DidYouMean(m.Key, known, "Remove it; the keys here are "+strings.Join(known, ", ")+".")
		if f.path.IsRoot() && remedyForForeignKey[m.Key] != "" {
			remedy = remedyForForeignKey[m.Key]
		}
		f.Refuse("unknown key %q. %s", m.Key, remedy)
		(*f.problems)[len(*f.problems)-1].UnknownKey = m.Key
	}
}

// NeedOne adds a problem if a list that an entry must have is empty.
func NeedOne(problems *diag.Problems, path diag.Path, items []string, what string) {
	if len(items) == 0 {
		problems.Add(path, "missing or empty. List at least one %s, or remove the entry.", what)
	}
}
