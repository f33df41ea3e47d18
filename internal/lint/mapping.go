package lint

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/mustache"
)

const (
	maxMappingNameLength = 499
	operatorSuffix       = "-read-only-operator-mapping"
)

const (
	notAScript = "not a script in JSON. Write " + mapping.ExampleScript +
		", with the Mustache text as the source."
	templateLocksOut = "%s whom the rules match could sign in: with the format json, the result must be " +
		`a JSON string or a list of them, and this one gives %s for a sample person. Write valid JSON, as in ` +
		`[{{#groups}}"team_{{.}}",{{/groups}}null], or use the format string for a single role.`
	jsonAsOneRole = `it uses tojson with the format string, so a list becomes one role with a name like ["a","b"]. ` +
		`Set the format to "json".`
	groupsChooseRoles = "a group's name becomes a role's name, so whoever can name a group can choose any role, " +
		`superuser too. Add a prefix, as in [{{#groups}}"team_{{.}}",{{/groups}}null] with the format json.`
)

// MappingName finds what the server refuses in a mapping's name.
func MappingName(name string) (problems diag.Problems) {
	switch {
	case name == "" || len(name) > maxMappingNameLength:
		problems.Add(diag.Path{}, "the name has %d bytes. Use 1 to %d.", len(name), maxMappingNameLength)
	case strings.HasSuffix(name, operatorSuffix):
		problems.Add(diag.Path{}, "a name that ends with %q is reserved for the operator's mappings. Choose another.",
			operatorSuffix)
	}
	return problems
}

// Mapping takes a mapping that mapping.Parse found no problem in. Its errors are what the server
// would refuse or what would lock people out, and its warnings are what is rarely meant.
func Mapping(m mapping.Mapping) (errors, warnings diag.Problems) {
	errors, warnings = Rule(m.Rule, diag.At("rules"))
	errors = slices.Concat(errors, reservedMetadata(m.Metadata), blankMetadata(m.Metadata))
	switch hasRoles, hasTemplates := len(m.Roles) > 0, len(m.Templates) > 0; {
	case hasRoles && hasTemplates:
		errors.Add(diag.At("role_templates"), `given together with "roles". Move one of the two to another mapping.`)
	case !hasRoles && !hasTemplates:
		errors.Add(diag.At("roles"), `missing or empty. List a role or give "role_templates", or remove the mapping.`)
	}
	for i, t := range m.Templates {
		at := diag.At("role_templates").Index(i).Key("template")
		script := t.ParsedScript()
		if script.Kind != jsontree.Object {
			errors.Add(at, notAScript)
			continue
		}
		if refusals := checkScript(at, script); len(refusals) > 0 {
			errors = append(errors, refusals...)
			continue
		}
		if parts, _ := t.Parts(); !t.GivesJSON && mayWriteList(parts) {
			warnings.Add(at, jsonAsOneRole)
		}
		withGroups := trySamples(t, []string{sampleGroup}, []string{sampleGroup, "ops"})
		switch {
		case allFail(withGroups) && allFail(trySamples(t, nil)):
			errors.Add(at, templateLocksOut, "nobody", diag.Quoted(withGroups[0].Output))
		case allFail(withGroups):
			warnings.Add(at, templateLocksOut, "nobody with a group", diag.Quoted(withGroups[0].Output))
		case slices.ContainsFunc(withGroups, givesGroupAsRole):
			warnings.Add(at, groupsChooseRoles)
		}
	}
	return errors, warnings
}

// mayWriteList lets tojson pass on a field that holds one text, which it writes as it is.
func mayWriteList(parts []mustache.Part) bool {
	return slices.ContainsFunc(parts, func(part mustache.Part) bool {
		holdsOneText := part.Text != rule.GroupsField && slices.Contains(rule.FixedFields, part.Text)
		return part.Kind == mustache.ToJSON && !holdsOneText || mayWriteList(part.Body)
	})
}
