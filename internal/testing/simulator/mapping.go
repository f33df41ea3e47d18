package simulator

import (
	"bytes"
	"encoding/json"
	"math/big"
	"strings"
)

// roleMapping is stored and shown. Its rules and templates are never evaluated.
type roleMapping struct {
	Enabled       bool            `json:"enabled"`
	Roles         []string        `json:"roles,omitempty"`
	RoleTemplates []roleTemplate  `json:"role_templates,omitempty"`
	Rules         json.RawMessage `json:"rules"`
	Metadata      freeObject      `json:"metadata"`
}

const (
	maxMappingNameBytes = 499
	operatorSuffix      = "-read-only-operator-mapping"
)

// groupMapping gives the roles to one group.
func groupMapping(group string, roles []string) roleMapping {
	rules := marshal(map[string]map[string]string{"field": {"groups": group}})
	return roleMapping{Enabled: true, Roles: roles, Rules: rules}
}

func (d *dialect) parseMapping(name string, body []byte) (roleMapping, error) {
	var m roleMapping
	var enabled *looseText
	var roles oneOrMany[looseText]
	err := fields{
		"enabled": &enabled, "roles": &roles, "role_templates": (*oneOrMany[roleTemplate])(&m.RoleTemplates),
		"rules": &m.Rules, "metadata": &m.Metadata, "type": new(string), "doc_type": new(string),
	}.parse(body)
	switch {
	case err != nil:
	case enabled == nil || m.Rules == nil || roles == nil && m.RoleTemplates == nil:
		err = badRequest(typeParse, "[enabled], [rules] and either [roles] or [role_templates] are required")
	case *enabled != "true" && *enabled != "false":
		err = illegalArgument("[enabled] must be true or false")
	default:
		m.Rules, err = storedRule(m.Rules, "")
	}
	if err != nil {
		return m, badRequest(typeQueryParse, "failed to parse role-mapping [%s]", name).because(err)
	}
	m.Enabled = *enabled == "true"
	for _, role := range roles {
		m.Roles = append(m.Roles, string(role))
	}
	return m, d.validateMapping(name, m)
}

func (d *dialect) validateMapping(name string, m roleMapping) error {
	for key := range m.Metadata {
		if strings.HasPrefix(key, "_") {
			return validationFailed(typeRequestValidation, "metadata keys may not start with [_]")
		}
	}
	switch hasRoles, hasTemplates := len(m.Roles) > 0, len(m.RoleTemplates) > 0; {
	case hasRoles == hasTemplates:
		return validationFailed(typeRequestValidation, "role-mapping must have either roles or role-templates")
	case len(name) > maxMappingNameBytes:
		return validationFailed(typeRequestValidation, "id [role-mapping_"+name+"] is too long")
	case strings.HasSuffix(name, operatorSuffix) && d.has(markedOperatorMappings):
		return illegalArgument("Invalid mapping name [%s]. [%s] is not an allowed suffix", name, operatorSuffix)
	}
	for _, t := range m.RoleTemplates {
		if !json.Valid([]byte(t.Template)) {
			return badRequest(typeContentParse, "a template must hold the JSON of a script").
				because(badRequest("json_parse_exception", "unexpected character"))
		}
	}
	return nil
}

// looseText is a string, for which a number or a boolean may stand.
type looseText string

func (t *looseText) UnmarshalJSON(data []byte) error {
	if bytes.ContainsAny(data[:1], `"[{`) {
		return json.Unmarshal(data, (*string)(t))
	}
	*t = looseText(data)
	return nil
}

type roleTemplate struct {
	Template jsonText `json:"template"`
	Format   string   `json:"format"`
}

func (t *roleTemplate) UnmarshalJSON(data []byte) error {
	t.Format = "string"
	err := fields{"template": &t.Template, "format": &t.Format}.parse(data)
	t.Format = strings.ToLower(t.Format)
	return err
}

// storedRule gives a rule as it reads back. The parent is the key of the rule that holds it.
func storedRule(rule json.RawMessage, parent string) (json.RawMessage, error) {
	key, inner, err := splitRule(rule)
	switch {
	case err != nil:
	case key == "any" || key == "all":
		inner, err = storedRules(inner, key)
	case key == "except" && parent == "all":
		inner, err = storedRule(inner, key)
	case key == "field":
		inner, err = storedField(inner)
	default:
		err = badRequest(typeParse, "field [%s] is not allowed within [%s]", key, parent)
	}
	return enclose("{", [][]byte{member(key, inner)}, "}"), err
}

func storedRules(list json.RawMessage, parent string) (_ json.RawMessage, err error) {
	var rules []json.RawMessage
	if json.Unmarshal(list, &rules) != nil || rules == nil {
		return nil, badRequest(typeParse, "[%s] must be a list", parent)
	}
	for i := range rules {
		if rules[i], err = storedRule(rules[i], parent); err != nil {
			return nil, err
		}
	}
	return marshal(rules), nil
}

// storedField cuts numbers to integers, and unwraps a list of one value.
func storedField(field json.RawMessage) (json.RawMessage, error) {
	name, sent, err := splitRule(field)
	if err != nil {
		return nil, err
	}
	var values oneOrMany[json.RawMessage]
	if values.UnmarshalJSON(sent) != nil || len(values) == 0 {
		return nil, illegalArgument("null or empty values")
	}
	for i, value := range values {
		if bytes.ContainsAny(value[:1], "[{") {
			return nil, badRequest(typeParse, "expected a field value")
		}
		if number, isNumber := new(big.Rat).SetString(string(value)); isNumber {
			values[i] = marshal(new(big.Int).Quo(number.Num(), number.Denom()))
		}
	}
	if len(values) == 1 {
		return marshal(map[string]json.RawMessage{name: values[0]}), nil
	}
	return marshal(map[string][]json.RawMessage{name: values}), nil
}

// splitRule gives the one member of a rule, or of the object in a field rule.
func splitRule(object json.RawMessage) (key string, value json.RawMessage, err error) {
	var members clause
	_ = json.Unmarshal(object, &members) // anything but an object has no members
	return soleMember(members)
}
