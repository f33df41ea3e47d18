package sets

import (
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/tfvalue"
	"terraform-provider-esroles/internal/wildcard"
	"terraform-provider-esroles/internal/work"
)

type MappingSet = Resource[mapping.Mapping, mappingModel, *mappingModel]

func NewMappingSet() *MappingSet {
	return &MappingSet{
		TypeName: "esroles_role_mapping_set", Schema: mappingSetSchema, words: report.Mappings, newKind: newMappings,
	}
}

var mappingSetSchema = &tfprotov6.Schema{
	Version: 0,
	Block: block(
		"Manages many Elasticsearch role mappings at once, and says for each "+
			"whether a run creates, updates or deletes it, and to whom it gives which roles.",
		append(sharedAttributes[mapping.Mapping](),
			optional("mappings_json", stringMap,
				"Mappings by name, each a body in the API's JSON, in which `enabled` defaults to `true`."),
			optional("allow_widening", stringMap,
				"Standing approvals: a mapping pattern to `roles` and `rules` in JSON. Under `forbid_widening`, a "+
					"matching mapping may give roles that match the patterns in `roles` to people within `rules`."),
		),
	),
}

// mappingModel is a configuration, a plan or a state of a mapping set. It mirrors mappingSetSchema.
type mappingModel struct {
	shared
	MappingsJSON textMap `json:"mappings_json"`
}

func (m *mappingModel) declared() Declared[mapping.Mapping] {
	return Declared[mapping.Mapping]{Names: lists.SortedKeys(m.MappingsJSON.V), MayHaveMore: m.MappingsJSON.IsUnknown}
}

func (m *mappingModel) set() plan.Set[mapping.Mapping] {
	set := knownSet[mapping.Mapping](&m.shared)
	for name, body := range m.MappingsJSON.V {
		set.Items[name], _ = mapping.ParseText(body.V)
	}
	return set
}

func (m *mappingModel) propose() (p proposal[mapping.Mapping], problems diag.Problems) {
	declared := m.declared()
	p = newProposal(&problems, &m.shared, declared, parseMappingApproval)

	warnings := map[string]diag.Problems{}
	for _, checked := range work.Map(declared.Names, m.check) {
		name, isInvalid := checked.name, len(checked.errors) > 0
		problems.FailEach("Invalid mapping", "mapping", name, checked.errors)
		p.Desired.Items[name], warnings[name] = checked.body, checked.warnings
		if isInvalid || m.MappingsJSON.V[name].IsUnknown {
			p.Unknown.Values[name] = []diag.Path{diag.At()}
		}
		p.hasInvalidItems = p.hasInvalidItems || isInvalid
	}
	problems.WarnOfAll(unintendedMappings, "mapping", warnings)
	return p, problems
}

type checkedMapping struct {
	name             string
	body             mapping.Mapping
	errors, warnings diag.Problems
}

func (m *mappingModel) check(name string) checkedMapping {
	checked := checkedMapping{name: name}
	switch body := m.MappingsJSON.V[name]; {
	case body.IsUnknown:
	case !body.IsKnown:
		checked.errors.Add(diag.Path{}, "it is null. Give its body in JSON, or leave the name out of mappings_json.")
	default:
		if checked.body, checked.errors = mapping.ParseText(body.V); len(checked.errors) == 0 {
			checked.errors, checked.warnings = lint.Mapping(checked.body)
		}
	}
	checked.errors = append(checked.errors, lint.MappingName(name)...)
	return checked
}

// spelledLike keeps the configuration's spelling, as for a role in roles_json.
func (m *mappingModel) spelledLike(*mappingModel) (*mappingModel, bool) { return new(*m), false }

func (m *mappingModel) guardChangesSince(state *mappingModel) []report.GuardChange {
	return guardChanges(state.Settings, m.Settings, func(wider, narrower text) []diag.Phrase {
		before, _ := mapping.ParseText(narrower.V)
		after, _ := mapping.ParseText(wider.V)
		// The roles are patterns, so one that another contains is nothing new.
		covered := wildcard.List(work.Map(before.Roles, wildcard.Parse))
		before.Roles = lists.Filter(after.Roles, func(pattern string) bool {
			return covered.Contains(wildcard.Parse(pattern))
		})
		return report.AccessOf(access.MappingGains(before, after), true)
	})
}

func (m *mappingModel) adoptServerItems(was, now item.Bodies[mapping.Mapping]) {
	for name, before := range was {
		switch current, exists := now[name]; {
		case !exists:
			delete(m.MappingsJSON.V, name)
		case !before.Same(current):
			written, _ := jsontree.Parse(m.MappingsJSON.V[name].V)
			m.MappingsJSON.V[name] = tfvalue.Known(mapping.Respell(written, current).String())
		}
	}
}

func (m *mappingModel) copyItem(name string, from *mappingModel) {
	tfvalue.SetKey(&m.MappingsJSON, name, from.MappingsJSON.V[name])
}

func (m *mappingModel) putImported(mappings item.Bodies[mapping.Mapping], _ bool) diag.Problems {
	for name, imported := range mappings {
		tfvalue.SetKey(&m.MappingsJSON, name, tfvalue.Known(likeJSONEncode(imported.Document())))
	}
	return nil
}

// fillInNewArguments has nothing to do: an attribute that a state lacks is null, and only blocks are never null.
func (m *mappingModel) fillInNewArguments() {}

func (m *mappingModel) locate(name string, _ diag.Path) *tftypes.AttributePath {
	if _, isDeclared := m.MappingsJSON.V[name]; !isDeclared {
		return nil
	}
	return tftypes.NewAttributePath().WithAttributeName("mappings_json").WithElementKeyString(name)
}
