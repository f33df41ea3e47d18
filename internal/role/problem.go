package role

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
)

const (
	useKibanaApplications = "Write applications = provider::esroles::kibana_applications(...) in its place, " +
		"with the same list."
	useDecodeRole = "That is Kibana's form of a role. " +
		"Pass the whole body through provider::esroles::decode_role(...)."
)

// remedyForKibanaKey is for a role in Kibana's form, which would lose privileges if the key were just removed.
var remedyForKibanaKey = map[string]string{
	"kibana":        useKibanaApplications,
	"elasticsearch": useDecodeRole,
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
		if path.IsRoot() && remedyForKibanaKey[m.Key] != "" {
			remedy = remedyForKibanaKey[m.Key]
		}
		message := fmt.Sprintf("unknown key %q. %s", m.Key, remedy)
		*problems = append(*problems, diag.Problem{Place: diag.Place{Path: path}, Message: message, UnknownKey: m.Key})
	}
}
