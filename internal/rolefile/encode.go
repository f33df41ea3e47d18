package rolefile

import (
	"errors"
	"fmt"
	"slices"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// maxKeyLength is how far the server's reader looks for the colon after a key.
const maxKeyLength = 1024

var errNotForFiles = errors.New("a roles.yml cannot hold it exactly. Look for a key of over 1,000 characters, " +
	"a huge number or very deep nesting, or leave the role out")

// Encode gives a roles.yml that Decode and Elasticsearch both read as these roles.
// It takes their names and bodies to be valid; see package lint.
func Encode(roles map[string]role.Role) (string, error) {
	if len(roles) == 0 {
		return "# No roles.\n", nil // Decode refuses blank text
	}
	var file []byte
	for i, name := range lists.SortedKeys(roles) {
		named := jsontree.NewObject(jsontree.Member{Key: name, Value: fileBody(name, roles[name])})
		text := yamlText(named)
		back, err := Decode(text)
		readsBack := err == nil && len(back) == 1 && back[name].Same(roles[name])
		if !readsBack || anywhereIn(named, hasLongKey) {
			return "", fmt.Errorf("role %q: %w", name, errNotForFiles)
		}
		if i > 0 {
			file = append(file, '\n')
		}
		file = append(file, text...)
	}
	if len(file) > MaxSize {
		return "", fmt.Errorf("the file would be over %d MiB, which decode_roles refuses. Split the roles", MaxSize>>20)
	}
	return string(file), nil
}

func fileBody(name string, r role.Role) jsontree.Value {
	r.Metadata, r.Global = r.Metadata.Sorted(), r.Global.Sorted()
	body := r.Document()
	for i, m := range body.Members {
		if m.Key == "indices" || m.Key == "remote_indices" {
			body.Members[i].Value = jsontree.ArrayOf(m.Value.Items, withQueryAsObject)
		}
	}
	if name == "roles" && len(r.Cluster) == 0 { // alone in a file, it could pass for a bulk request
		body.Members = append(body.Members, jsontree.Member{Key: "cluster", Value: jsontree.NewArray()})
	}
	return body
}

// withQueryAsObject keeps the order of the query's keys, which decides whether it is a template.
// A query stays text if YAML cannot hold it as it is.
func withQueryAsObject(entry jsontree.Value) jsontree.Value {
	query, err := jsontree.Parse(entry.Get("query").Text)
	isObject := err == nil && query.Kind == jsontree.Object
	if !isObject || anywhereIn(query, isRespelledNumber) || anywhereIn(query, hasLongKey) {
		return entry
	}
	members := slices.Clone(entry.Members)
	members[slices.IndexFunc(members, func(m jsontree.Member) bool { return m.Key == "query" })].Value = query
	return jsontree.NewObject(members...)
}

func isRespelledNumber(v jsontree.Value) bool {
	return v.Kind == jsontree.Number && readPlain(v.Text).Text != v.Text
}

func hasLongKey(v jsontree.Value) bool {
	return slices.ContainsFunc(v.Members, func(m jsontree.Member) bool { return len(yamlString(m.Key)) > maxKeyLength })
}

// anywhereIn reports whether v or a value inside it passes the test.
func anywhereIn(v jsontree.Value, test func(jsontree.Value) bool) (found bool) {
	v.Rewrite(func(part jsontree.Value) jsontree.Value {
		found = found || test(part)
		return part
	})
	return found
}
