package rolefile

import (
	"regexp"
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/mapping"
)

const (
	blankMappings      = "the text is blank, as after a failed export. Restore the file, or write {} for no mappings."
	notAMappingFile    = "found %s, which is no form of mapping file. Write each name as a key, with its value below."
	mappingWithoutName = "the text is the body of one mapping. Put it below a key that is its name."
	mappingWithoutBody = "the mapping has no body. Indent its keys below its name."
	rolesForMappings   = "this is a role, or a file of roles, and not a role mapping. Read it with decode_roles."
	requestsForMapping = "the text has console requests. Write each mapping's name as a key, with its body below."
	fieldWithoutValue  = "the value is missing, which would match whoever lacks the field. " +
		"Give one, or write ~ if you mean that."
	splitAtCommas = "between brackets, YAML splits a distinguished name at its commas. Put each name in quotes."
)

// tilde is the null of YAML that is nobody's name.
const tilde = "~"

// DecodeMappings reads a file of named role mappings, and leaves out the operator's ones of a dump.
// It checks their shape only; see package lint. An error is always of type Refusal.
func DecodeMappings(text string) (map[string]mapping.Mapping, error) {
	return decode(text, blankMappings, source.mappings)
}

func (s source) mappings() (map[string]mapping.Mapping, Refusal) {
	if s.syntax == consoleSyntax {
		return nil, refuse(1, requestsForMapping)
	}
	documents, problems := s.parse()
	if problems != nil {
		return nil, problems
	}
	var definitions []definition
	for _, document := range documents {
		if problems := refuseUnlessByName(document); problems != nil {
			return nil, problems
		}
		definitions = append(definitions, byName(document, definition{})...)
	}
	return readAll(definitions, definition.isOperatorMapping, definition.readMapping)
}

// refuseUnlessByName refuses a document whose keys cannot be the names in a file of mappings.
func refuseUnlessByName(document node) Refusal {
	switch {
	case document.problem != "":
		return document.refuseUnreadable()
	case isRoleMapping(document) && document.get("rules").isObject():
		return refuse(document.line, mappingWithoutName)
	case hasRoles(document) && !slices.ContainsFunc(document.members(), isMappingFileEntry):
		return refuse(document.line, rolesForMappings)
	case !document.isObject():
		return refuse(document.line, notAMappingFile, document.kind)
	}
	return nil
}

func isMappingFileEntry(m node) bool { return hasMappingKey(m) || listsDistinguishedNames(m) }

func (d definition) isOperatorMapping() bool {
	isMarked := mapping.Mapping{Metadata: d.body.get("metadata").value()}.IsBuiltIn()
	return isMarked && d.body.refuseUnreadable() == nil
}

func (d definition) readMapping() (mapping.Mapping, Refusal) {
	body := d.body
	keepNamesAsTyped(body)
	dropOwner(body)
	if problems := refuseMappingBody(body); problems != nil {
		return mapping.Mapping{}, problems
	}
	parsed, found := mapping.Parse(body.value())
	return parsed, body.locate(found)
}

func refuseMappingBody(body node) Refusal {
	if problems := body.refuseUnreadable(); problems != nil {
		return problems
	}
	switch {
	case body.kind == jsontree.Null:
		return refuse(body.line, mappingWithoutBody)
	case listsDistinguishedNames(body):
		return refuse(body.line, roleMappingYML)
	case hasRoles(body):
		return refuse(body.line, rolesForMappings)
	}
	// To mapping.Parse a null is an absent key, so an "enabled" that has lost its value would be true.
	for _, m := range body.members() {
		if m.kind == jsontree.Null {
			return m.refuse(keyPath(m.key), keyWithoutValue)
		}
	}
	var problems Refusal
	eachField(body.get("rules"), diag.At("rules"), func(field node, at diag.Path) {
		problems = append(problems, refuseMisreadField(field).under(at)...)
	})
	return problems
}

// refuseMisreadField takes the value of a "field" key, and finds what YAML reads otherwise than it was meant.
func refuseMisreadField(field node) Refusal {
	isRestOfDN := func(m node) bool { return m.isBlank && partOfDN.MatchString(m.key) }
	if field.isFlow && slices.ContainsFunc(field.members(), isRestOfDN) {
		return refuse(field.line, splitAtCommas)
	}
	for _, values := range field.members() {
		if problems := refuseSplitName(values); problems != nil {
			return problems.under(keyPath(values.key))
		}
		if values.isBlank || slices.ContainsFunc(values.items(), func(value node) bool { return value.isBlank }) {
			return values.refuse(keyPath(values.key), fieldWithoutValue)
		}
	}
	return nil
}

var partOfDN = regexp.MustCompile(`\w *=[^=]`)

// refuseSplitName finds two neighbours in a list that may have been written as one distinguished name.
func refuseSplitName(list node) Refusal {
	items := list.items()
	for i := 1; list.isFlow && i < len(items); i++ {
		first, second := items[i-1].plain, items[i].plain
		areUnquoted := first != "" && second != ""
		if areUnquoted && (partOfDN.MatchString(first) || partOfDN.MatchString(second)) {
			return refuse(items[i-1].line, splitAtCommas)
		}
	}
	return nil
}

// eachField visits the value of each "field" key in a rule of any shape.
func eachField(rule node, at diag.Path, visit func(field node, at diag.Path)) {
	for i, item := range rule.items() {
		eachField(item, at.Index(i), visit)
	}
	for _, m := range rule.members() {
		if m.key == "field" {
			visit(m, at.Key(m.key))
		} else {
			eachField(m, at.Join(keyPath(m.key)), visit)
		}
	}
}

// keepNamesAsTyped stops YAML from turning the group no into false, and the role 007 into 7.
func keepNamesAsTyped(body node) {
	keepAsTyped(body, "roles")
	templates := body.get("role_templates")
	for _, entry := range append([]node{templates}, templates.items()...) { // one, or a list
		keepAsTyped(entry.get("template"), "source", "id")
	}
	eachField(body.get("rules"), diag.Path{}, func(field node, _ diag.Path) {
		keepAsTyped(field, "username", "dn", "groups", "realm.name")
	})
}

// keepAsTyped changes the value of each key, or each value in its list.
func keepAsTyped(object node, keys ...string) {
	for i, m := range object.members() {
		if !slices.Contains(keys, m.key) {
			continue
		}
		asName := func(value node) node {
			// A person may lack a distinguished name, and the word null is never one.
			if meansNull := value.plain == tilde || m.key == "dn" && value.kind == jsontree.Null; meansNull {
				return value
			}
			return value.asTyped()
		}
		object.children[i] = asName(m)
		for j, value := range m.items() {
			m.children[j] = asName(value)
		}
	}
}
