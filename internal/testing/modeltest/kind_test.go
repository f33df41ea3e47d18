package modeltest

import (
	"encoding/json"
	"fmt"

	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

// kind is what the sets of a story hold. Stories and rules say "role" for an item of either kind.
type kind struct {
	name, setType, bodiesArgument, apiPath string

	body func(level) string

	hasBlocks            bool
	hasStandingApprovals bool // allow_widening and allow_restoring
	isReadBySearch       bool // so a write shows only after a refresh, even by name

	stored     func(*simulator.Server) map[string]json.RawMessage
	put        func(server *simulator.Server, name, body string) error
	delete     func(server *simulator.Server, name string)
	isWrite    func(proxy.Request) bool
	failWrites func(errorType, reason string, names ...string) proxy.Effect
}

var roleKind = &kind{
	name: "roles", setType: "esroles_role_set", bodiesArgument: "roles_json", apiPath: "/_security/role/",
	body: roleBody, hasBlocks: true, hasStandingApprovals: true,
	stored: (*simulator.Server).Roles, put: (*simulator.Server).Put, delete: (*simulator.Server).Delete,
	isWrite: proxy.Request.IsWrite, failWrites: proxy.FailRoles,
}

var mappingKind = &kind{
	name: "mappings", setType: "esroles_role_mapping_set", bodiesArgument: "mappings_json",
	apiPath: "/_security/role_mapping/", body: mappingBody, isReadBySearch: true,
	stored: (*simulator.Server).Mappings, put: (*simulator.Server).PutMapping, delete: (*simulator.Server).DeleteMapping,
	isWrite: proxy.Request.IsMappingWrite, failWrites: proxy.FailMappings,
}

// level stands for a body. Each level allows strictly more than the one below.
type level int

const (
	absent   level = 0
	disabled level = 1 // allows everything on paper, and nothing on the server
	lowest   level = 2
	highest  level = 5
)

func (l level) String() string {
	switch l {
	case absent:
		return "absent"
	case disabled:
		return "disabled"
	default:
		return fmt.Sprintf("level %d", int(l))
	}
}

// grants are the indices of a role, or the roles of a mapping.
func (l level) grants() (names []string) {
	for i := lowest; i <= l; i++ {
		names = append(names, fmt.Sprintf("grant-%d", int(i)))
	}
	return names
}

func roleBody(l level) string {
	if l == disabled { // by the server's licence
		return `{"cluster":["all"],"indices":[{"names":["*"],"privileges":["all"]},` +
			`{"names":["x"],"privileges":["read"],"query":{"term":{"a":"b"}}}]}`
	}
	return fmt.Sprintf(`{"indices":[{"names":%s,"privileges":["read"]}]}`, list(l.grants()))
}

// mappingBody has a list of one group, which the server reads back as that group.
func mappingBody(l level) string {
	if l == disabled {
		return fmt.Sprintf(`{"enabled":false,"roles":%s,"rules":{"all":[]}}`, list(highest.grants()))
	}
	return fmt.Sprintf(`{"enabled":true,"roles":%s,"rules":{"field":{"groups":["staff"]}}}`, list(l.grants()))
}

// storedBody is the part of the server's answer that tells levels and owners apart, for either kind.
type storedBody struct {
	Cluster  []string
	Indices  []struct{ Names []string }
	Enabled  bool
	Roles    []string
	Metadata struct {
		Owner string `json:"esroles_owner"`
	}
}

func (b storedBody) level() level {
	isMapping := len(b.Roles) > 0
	switch {
	case isMapping && !b.Enabled, len(b.Cluster) > 0:
		return disabled
	case isMapping:
		return lowest + level(len(b.Roles)-1)
	case len(b.Indices) > 0:
		return lowest + level(len(b.Indices[0].Names)-1)
	default:
		return absent
	}
}
