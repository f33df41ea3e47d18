package sets

import (
	"maps"
	"slices"

	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/tfvalue"
)

// roleModel is a configuration, a plan or a state of a role set. It mirrors roleSetSchema.
type roleModel struct {
	shared
	Role          tfvalue.Map[roleBlock]       `json:"role"`
	RolesJSON     textMap                      `json:"roles_json"`
	RefreshPolicy text                         `json:"refresh_policy"`
	ForbidAccess  tfvalue.Map[accessRuleBlock] `json:"forbid_access"`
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
func (m *roleModel) declaredNames() []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(m.Role.V)), maps.Keys(m.RolesJSON.V))
	slices.Sort(names)
	return slices.Compact(names)
}

func (m *roleModel) namesUnknown() bool { return m.Role.IsUnknown || m.RolesJSON.IsUnknown }

func (m *roleModel) declared() Declared[role.Role] {
	return Declared[role.Role]{Names: m.declaredNames(), MayHaveMore: m.namesUnknown()}
}
