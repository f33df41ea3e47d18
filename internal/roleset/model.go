package roleset

import (
	"errors"
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-esroles/internal/plan"

	"terraform-provider-esroles/internal/tfvalue"

	"terraform-provider-esroles/internal/role"
)

// model is a configuration, a plan or a state of the resource. It mirrors Schema.
type model struct {
	arguments
	results
}

type (
	text     = tfvalue.Value[string]
	textList = tfvalue.List[string]
	textMap  = tfvalue.Map[string]
)

type arguments struct {
	Role           tfvalue.Map[roleBlock]        `json:"role"`
	RolesJSON      textMap                       `json:"roles_json"`
	RefreshPolicy  text                          `json:"refresh_policy"`
	Owner          text                          `json:"owner"`
	Overwrite      textList                      `json:"overwrite"`
	Prune          textList                      `json:"prune"`
	NeverDelete    textList                      `json:"never_delete"`
	MaxDeletions   tfvalue.Value[tfvalue.Number] `json:"max_deletions"`
	ForbidWidening textList                      `json:"forbid_widening"`
	AllowWidening  textMap                       `json:"allow_widening"`
	AllowRestoring textList                      `json:"allow_restoring"`
	ApproveOnce    textMap                       `json:"approve_once"`
	ForbidAccess   tfvalue.Map[accessRuleBlock]  `json:"forbid_access"`
}

// results are the computed attributes.
type results struct {
	Narrowed tfvalue.Value[map[string]textList] `json:"narrowed"`
	Review   text                               `json:"review"`
	Widened  tfvalue.Value[map[string]textList] `json:"widened"`
	Strays   textList                           `json:"strays"`
	Names    textList                           `json:"names"`
	Changes  textMap                            `json:"changes"`
}

type accessRuleBlock struct {
	Access text     `json:"access"`
	Except textList `json:"except"`
}

type roleBlock struct {
	Description   text                             `json:"description"`
	Cluster       textList                         `json:"cluster"`
	RunAs         textList                         `json:"run_as"`
	Metadata      text                             `json:"metadata"`
	Global        text                             `json:"global"`
	Indices       tfvalue.List[indicesBlock]       `json:"indices"`
	RemoteIndices tfvalue.List[remoteIndicesBlock] `json:"remote_indices"`
	Applications  tfvalue.List[applicationsBlock]  `json:"applications"`
	RemoteCluster tfvalue.List[remoteClusterBlock] `json:"remote_cluster"`
}

type indicesBlock struct {
	Names                  textList                          `json:"names"`
	Privileges             textList                          `json:"privileges"`
	Query                  text                              `json:"query"`
	AllowRestrictedIndices tfvalue.Value[bool]               `json:"allow_restricted_indices"`
	FieldSecurity          tfvalue.Value[fieldSecurityBlock] `json:"field_security"`
}

type remoteIndicesBlock struct {
	indicesBlock
	Clusters textList `json:"clusters"`
}

type fieldSecurityBlock struct {
	Grant  textList `json:"grant"`
	Except textList `json:"except"`
}

type applicationsBlock struct {
	Application text     `json:"application"`
	Privileges  textList `json:"privileges"`
	Resources   textList `json:"resources"`
}

type remoteClusterBlock struct {
	Clusters   textList `json:"clusters"`
	Privileges textList `json:"privileges"`
}

// declaredNames gives the known names in both forms, sorted.
func (m arguments) declaredNames() []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(m.Role.V)), maps.Keys(m.RolesJSON.V))
	slices.Sort(names)
	return slices.Compact(names)
}

func (m arguments) namesUnknown() bool { return m.Role.IsUnknown || m.RolesJSON.IsUnknown }

// decode gives nil for a resource that does not exist.
func decode(wire *tfprotov6.DynamicValue) (*model, error) { return tfvalue.Decode[model](wire) }

// decodeState reads a state, which may be nil, and gives it also as a set with its memory.
func decodeState(wire *tfprotov6.DynamicValue, private []byte) (*model, plan.Set[role.Role], error) {
	state, stateErr := decode(wire)
	set := state.set()
	var memoryErr error
	set.Memory, memoryErr = plan.DecodeMemory[role.Role](private)
	return state, set, errors.Join(stateErr, memoryErr)
}

func encodeWithMemory(m *model, memory plan.Memory[role.Role]) (*tfprotov6.DynamicValue, []byte, error) {
	wire, wireErr := tfvalue.Encode(m)
	private, memoryErr := memory.Encode()
	return wire, private, errors.Join(wireErr, memoryErr)
}
