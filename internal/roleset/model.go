package roleset

import (
	"errors"
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/tfset"
	"terraform-provider-esroles/internal/tfvalue"
)

// model is a configuration, a plan or a state of the resource. It mirrors Schema.
type model struct {
	arguments
	tfset.Results
}

type (
	text     = tfvalue.Value[string]
	textList = tfvalue.List[string]
	textMap  = tfvalue.Map[string]
)

type arguments struct {
	tfset.Settings
	Role           tfvalue.Map[roleBlock]       `json:"role"`
	RolesJSON      textMap                      `json:"roles_json"`
	RefreshPolicy  text                         `json:"refresh_policy"`
	AllowWidening  textMap                      `json:"allow_widening"`
	AllowRestoring textList                     `json:"allow_restoring"`
	ForbidAccess   tfvalue.Map[accessRuleBlock] `json:"forbid_access"`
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

func (m arguments) declared() tfset.Declared[role.Role] {
	return tfset.Declared[role.Role]{Names: m.declaredNames(), MayHaveMore: m.namesUnknown()}
}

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
