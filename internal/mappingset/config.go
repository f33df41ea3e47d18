package mappingset

import (
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/tfset"
	"terraform-provider-esroles/internal/work"
)

// propose reads a configuration, and reports every problem that needs no server to find.
func (m *model) propose() (plan.Proposal[mapping.Mapping], diag.Problems) {
	var problems diag.Problems
	declared := m.declared()
	declared.CheckSettings(&problems, m.Settings, false)
	proposal := plan.Proposal[mapping.Mapping]{Desired: tfset.Known[mapping.Mapping](m.Settings), Unknown: m.Unknown()}
	proposal.Unknown.Names = declared.MayHaveMore

	warnings := map[string]diag.Problems{}
	for _, checked := range work.Map(declared.Names, m.check) {
		name, isInvalid := checked.name, len(checked.errors) > 0
		problems.FailEach("Invalid mapping", "mapping", name, checked.errors)
		proposal.Desired.Items[name], warnings[name] = checked.body, checked.warnings
		if isInvalid || m.MappingsJSON.V[name].IsUnknown {
			proposal.Unknown.Values[name] = []diag.Path{diag.At()}
		}
		proposal.HasInvalidItems = proposal.HasInvalidItems || isInvalid
	}
	problems.WarnOfAll("Mapping settings that look unintended", "mapping", warnings)
	return proposal, problems
}

type checkedMapping struct {
	name             string
	body             mapping.Mapping
	errors, warnings diag.Problems
}

func (m *model) check(name string) checkedMapping {
	checked := checkedMapping{name: name}
	switch text := m.MappingsJSON.V[name]; {
	case text.IsUnknown:
	case !text.IsKnown:
		checked.errors.Add(diag.Path{}, "it is null. Give its body in JSON, or leave the name out of mappings_json.")
	default:
		if checked.body, checked.errors = mapping.ParseText(text.V); len(checked.errors) == 0 {
			checked.errors, checked.warnings = lint.Mapping(checked.body)
		}
	}
	checked.errors = append(checked.errors, lint.MappingName(name)...)
	return checked
}
