package roleset

import (
	"maps"
	"slices"
)

// model is a configuration, a plan or a state of the resource. It mirrors Schema.
type model struct {
	Role           value[map[string]value[roleBlock]]       `json:"role"`
	RolesJSON      textMap                                  `json:"roles_json"`
	RefreshPolicy  text                                     `json:"refresh_policy"`
	Overwrite      textList                                 `json:"overwrite"`
	Prune          textList                                 `json:"prune"`
	NeverDelete    textList                                 `json:"never_delete"`
	MaxDeletions   value[number]                            `json:"max_deletions"`
	ForbidWidening textList                                 `json:"forbid_widening"`
	AllowWidening  textMap                                  `json:"allow_widening"`
	AllowRestoring textList                                 `json:"allow_restoring"`
	ForbidAccess   value[map[string]value[accessRuleBlock]] `json:"forbid_access"`
	Narrowed       value[map[string]textList]               `json:"narrowed"`
	Review         text                                     `json:"review"`
	Widened        value[map[string]textList]               `json:"widened"`
	Strays         textList                                 `json:"strays"`
	Names          textList                                 `json:"names"`
	Changes        textMap                                  `json:"changes"`
}

type accessRuleBlock struct {
	Access text     `json:"access"`
	Except textList `json:"except"`
}

type roleBlock struct {
	Description   text                               `json:"description"`
	Cluster       textList                           `json:"cluster"`
	RunAs         textList                           `json:"run_as"`
	Metadata      text                               `json:"metadata"`
	Global        text                               `json:"global"`
	Indices       value[[]value[indicesBlock]]       `json:"indices"`
	RemoteIndices value[[]value[remoteIndicesBlock]] `json:"remote_indices"`
	Applications  value[[]value[applicationsBlock]]  `json:"applications"`
	RemoteCluster value[[]value[remoteClusterBlock]] `json:"remote_cluster"`
}

type indicesBlock struct {
	Names                  textList                  `json:"names"`
	Privileges             textList                  `json:"privileges"`
	Query                  text                      `json:"query"`
	AllowRestrictedIndices value[bool]               `json:"allow_restricted_indices"`
	FieldSecurity          value[fieldSecurityBlock] `json:"field_security"`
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
func (m *model) declaredNames() []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(m.Role.v)), maps.Keys(m.RolesJSON.v))
	slices.Sort(names)
	return slices.Compact(names)
}

func (m *model) namesUnknown() bool { return m.Role.unknown || m.RolesJSON.unknown }
