package sets

import (
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/role"
)

const exampleMappingApproval = `{"roles": ["team_a_*"], "rules": {"field": {"groups": "team-a-*"}}}`

// parseMappingApproval gives a mapping whose roles are patterns.
func parseMappingApproval(text string) (parts []mapping.Mapping, mistakes, slips diag.Problems) {
	document, _ := jsontree.Parse(text)
	for _, member := range document.Members {
		if member.Key != "roles" && member.Key != "rules" {
			mistakes.Add(diag.Path{}, "an approval has only roles and rules, not %s. Write one such as %s.",
				diag.Quoted(member.Key), exampleMappingApproval)
		}
	}
	if len(mistakes) > 0 {
		return nil, mistakes, nil
	}

	body, mistakes := mapping.ParseText(text)
	if len(mistakes) > 0 {
		return nil, mistakes, nil
	}
	mistakes, slips = lint.Rule(body.Rule, diag.At("rules"))
	if len(body.Roles) == 0 || slices.Contains(body.Roles, "") {
		mistakes.Add(diag.At("roles"), "missing, or has an empty name. List patterns of the roles that may be given, "+
			"as in %s.", exampleMappingApproval)
	}
	for i, pattern := range body.Roles {
		if slip := mistakenSyntax(pattern); slip != "" {
			slips.Add(diag.At("roles").Index(i), "%q %s", pattern, item.Say[role.Role](slip))
		}
	}
	return []mapping.Mapping{body}, mistakes, slips
}
