package rolefile

import (
	"errors"
	"fmt"
	"slices"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/role"
)

// maxKeyLength is how far the server's reader looks for the colon after a key.
const maxKeyLength = 1024

var errNotForFiles = errors.New("a roles.yml cannot hold it exactly. Look for a key of over 1,000 characters, " +
	"a huge number or very deep nesting, or leave the role out")

var errMappingNotForFiles = errors.New("a file cannot hold it exactly. Look for a number or a boolean in the place " +
	"of a name, the metadata key _read_only or " + item.OwnerKey + ", a key of over 1,000 characters or a huge " +
	"number, or leave the mapping out")

// Encode gives a roles.yml that Decode and Elasticsearch both read as these roles.
// It takes their names and bodies to be valid; see package lint.
func Encode(roles map[string]role.Role) (string, error) {
	return encode(roles, roleInFile, Decode, errNotForFiles)
}

// EncodeMappings gives YAML that DecodeMappings reads as these mappings.
func EncodeMappings(mappings map[string]mapping.Mapping) (string, error) {
	return encode(mappings, mappingInFile, DecodeMappings, errMappingNotForFiles)
}

// encode reads each item back, and gives errInexact for one that would change its meaning.
func encode[B item.Body[B]](
	bodies map[string]B, inFile func(name string, body B) jsontree.Value,
	decode func(text string) (map[string]B, error), errInexact error,
) (string, error) {
	if len(bodies) == 0 {
		return item.Say[B]("# No {item}s.\n"), nil // blank text is refused
	}
	var file []byte
	for i, name := range lists.SortedKeys(bodies) {
		named := jsontree.NewObject(jsontree.Member{Key: name, Value: inFile(name, bodies[name])})
		text := yamlText(named)
		back, err := decode(text)
		readsBack := err == nil && len(back) == 1 && back[name].Same(bodies[name])
		if !readsBack || anywhereIn(named, hasLongKey) {
			return "", fmt.Errorf("%s %q: %w", item.Noun[B](), name, errInexact)
		}
		if i > 0 {
			file = append(file, '\n')
		}
		file = append(file, text...)
	}
	if len(file) > MaxSize {
		const tooLarge = "the file would be over %d MiB, which decode_{item}s refuses. Split the {item}s"
		return "", fmt.Errorf(item.Say[B](tooLarge), MaxSize>>20)
	}
	return string(file), nil
}

func mappingInFile(_ string, m mapping.Mapping) jsontree.Value {
	m.Metadata = m.Metadata.Sorted()
	var members []jsontree.Member
	for _, member := range m.Document().Members {
		if member.Key == "rules" {
			member.Value = member.Value.Rewrite(nullAsTilde)
		}
		if isDefault := member.Key == "enabled" && m.Enabled; !isDefault {
			members = append(members, member)
		}
	}
	return jsontree.NewObject(members...)
}

// nullAsTilde is for rules, where the word null may be somebody's name.
func nullAsTilde(v jsontree.Value) jsontree.Value {
	if v.Kind == jsontree.Null {
		v.Text = tilde
	}
	return v
}

func roleInFile(name string, r role.Role) jsontree.Value {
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
