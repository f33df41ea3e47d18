package sets

import (
	"context"
	"encoding/json"
	"errors"
	"regexp"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// jsonPrefix starts an import ID whose roles go into roles_json. A mapping set has only that form.
const jsonPrefix = "json:"

// importItems reads the items that an import ID names.
func importItems[B item.Body[B]](
	ctx context.Context, sets *reconcile.Reconciler[B], wholeID string,
) (imported item.Bodies[B], problems diag.Problems) {
	id := strings.TrimPrefix(wholeID, jsonPrefix)
	names, patterns, err := parseImportID(id)
	if err != nil {
		problems.Fail(diag.Place{}, "Invalid import ID", `In %q, %v. Write patterns joined by commas, `+
			`such as team_*,ops, or a JSON array of names, such as ["a","b"].`, wholeID, err)
		return nil, problems
	}
	imported, problems = sets.Import(ctx, names, patterns)
	if isArrayOfNames(id) {
		return imported, problems
	}
	found := Declared[B]{Names: lists.SortedKeys(imported)}
	for _, pattern := range splitImportID(id) {
		if slip := found.explainSlip(pattern); slip != "" {
			item.Warn[B](&problems, "A pattern in the import ID does not do what it seems to", "%s\n\nTo choose by "+
				"any rule, give a JSON array of names. To export {item}s, filter those of the data source with a "+
				"for expression, and pass the result to provider::esroles::encode_{item}s.", slip)
		}
	}
	return imported, problems
}

// importPattern is one pattern of an ID, with the comma before it. An escaped comma is part of a name.
var importPattern = regexp.MustCompile(`(?s),(?:\\.|[^,])*`)

func splitImportID(id string) (patterns []string) {
	for _, match := range importPattern.FindAllString(","+id, -1) {
		patterns = append(patterns, strings.TrimSpace(match[1:]))
	}
	return patterns
}

func isArrayOfNames(id string) bool { return strings.HasPrefix(strings.TrimSpace(id), "[") }

func parseImportID(id string) (names []string, patterns wildcard.List, err error) {
	if isArrayOfNames(id) {
		if json.Unmarshal([]byte(id), &names) != nil {
			return nil, nil, errors.New("the array is not valid JSON of strings")
		}
		return names, patterns, nil
	}
	for _, written := range splitImportID(id) {
		pattern := wildcard.Parse(written)
		switch name, isName := pattern.Literal(); {
		case len(pattern) == 0:
			return nil, nil, errors.New("a pattern is empty")
		case isName:
			names = append(names, name)
		default:
			patterns = append(patterns, pattern)
		}
	}
	return names, patterns, nil
}

// likeJSONEncode spells imported JSON as jsonencode does. -generate-config-out rewrites every attribute
// that holds JSON as a call of that function, and the plan of its configuration must be empty.
func likeJSONEncode(v jsontree.Value) string { return v.Rewrite(role.NumberByValue).LikeJSONEncode() }
