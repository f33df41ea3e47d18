package mappingset

import (
	"errors"
	"reflect"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/tfset"
	"terraform-provider-esroles/internal/tfvalue"
)

type (
	set    = plan.Set[mapping.Mapping]
	bodies = item.Bodies[mapping.Mapping]
)

// model is a configuration, a plan or a state of the resource. It mirrors Schema.
type model struct {
	arguments
	tfset.Results
}

type arguments struct {
	tfset.Settings
	MappingsJSON tfvalue.Map[string] `json:"mappings_json"`
}

func (a arguments) declared() tfset.Declared[mapping.Mapping] {
	return tfset.Declared[mapping.Mapping]{
		Names: lists.SortedKeys(a.MappingsJSON.V), MayHaveMore: a.MappingsJSON.IsUnknown,
	}
}

// decodeState reads a state, which may be nil, and gives it also as a set with its memory.
func decodeState(wire *tfprotov6.DynamicValue, private []byte) (*model, set, error) {
	state, stateErr := tfvalue.Decode[model](wire)
	recorded := state.set()
	var memoryErr error
	recorded.Memory, memoryErr = plan.DecodeMemory[mapping.Mapping](private)
	return state, recorded, errors.Join(stateErr, memoryErr)
}

// set reads a state or a plan, whose problems were reported when it was
// a configuration. A resource that does not exist is the empty set.
func (m *model) set() set {
	if m == nil {
		return set{}
	}
	read := tfset.Known[mapping.Mapping](m.Settings)
	read.Strays = m.ShownStrays()
	for name, text := range m.MappingsJSON.V {
		read.Items[name], _ = mapping.ParseText(text.V)
	}
	return read
}

// adoptServerMappings changes the model's mappings from what it says, was, to what the server has, now.
// It keeps the spelling of everything that means the same.
func (m *model) adoptServerMappings(was, now bodies) {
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

// record moves the prior state as far towards the plan as a failed apply came.
func (m *model) record(outcome reconcile.Outcome[mapping.Mapping], before set, planned *model, desired set) {
	reached, says := outcome.Reached(before, desired)
	for _, name := range reached {
		tfvalue.SetKey(&m.MappingsJSON, name, planned.MappingsJSON.V[name])
	}
	m.adoptServerMappings(says, outcome.Held)
	m.Results = m.declared().ResultsAtRest(outcome.Strays)
	// The state may now hold mappings that only the new guards were written for.
	m.SetProtection(before.And(desired.Protection))
}

// reviewOf takes a nil state for a create.
func reviewOf(planned plan.Plan[mapping.Mapping], a arguments, state *model) tfvalue.Value[string] {
	edit := tfset.Edit{IsCreate: state == nil, HasUnknownSettings: a.HasUnknown()}
	if state != nil {
		edit.ChangesArguments = !reflect.DeepEqual(a, state.arguments)
		edit.Guards = tfset.GuardChanges(state.Settings, a.Settings)
	}
	return tfset.Review(report.Mappings, planned, a.Settings, edit)
}

// diagnostics points each problem at its place in the model, which may be nil.
func diagnostics(problems diag.Problems, m *model) []*tfprotov6.Diagnostic {
	if m == nil {
		return tfset.Diagnostics(problems, nil)
	}
	return tfset.Diagnostics(problems, func(name string, _ diag.Path) *tftypes.AttributePath {
		if _, isDeclared := m.MappingsJSON.V[name]; !isDeclared {
			return nil
		}
		return tftypes.NewAttributePath().WithAttributeName("mappings_json").WithElementKeyString(name)
	})
}
