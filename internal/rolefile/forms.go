package rolefile

import (
	"slices"
	"strconv"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

const (
	manyRoles        = "the text has roles with their names, and not the body of one. Read it with decode_roles."
	notARoleFile     = "found %s, which is no form of role file. Write each role's name as a key, with its body below."
	bodyWithoutName  = "the text is the body of one role, without a name. Read it with decode_role."
	requestsForBody  = "the text has console requests, and not just a role's body. Read it with decode_roles."
	secondDocument   = "there is a second YAML document. Keep one role in the file, or name them and use decode_roles."
	listWithoutTotal = `found a list, but not the "total" of a query answer. ` +
		"Pass the whole answer, or write each role's name as a key."
	partOfAnswer = "the answer lists %s of %s roles, and the rest would look removed. " +
		`Query again with a larger "size".`
	wrongCount = "the answer lists %s roles, which is not its count. Query again."
)

func (s source) definitions() ([]definition, Refusal) {
	if s.syntax == consoleSyntax {
		return consoleDefinitions(s.text)
	}
	documents, problems := s.documents()
	if problems != nil {
		return nil, problems
	}
	var definitions []definition
	for _, document := range documents {
		found, problems := definitionsIn(document, s.syntax)
		if problems != nil {
			return nil, problems
		}
		definitions = append(definitions, found...)
	}
	return definitions, nil
}

// definitionsIn tells the forms apart by types as well as keys, since a role may be named "roles" or "cluster".
func definitionsIn(document node, written syntax) ([]definition, Refusal) {
	if problems := refuseForeignFile(document); problems != nil {
		return nil, problems
	}
	roles := document.get("roles")
	switch {
	case document.problem != "":
		return nil, document.refuseUnreadable()
	case isListOfKibanaRoles(document):
		return byNameInside(document.children)
	case !document.isObject():
		return nil, refuse(document.line, notARoleFile, document.kind)
	case roles.kind == jsontree.Array:
		return queryAnswer(document)
	case roles.isObject() && len(document.children) == 1 && !isBody(roles):
		return byName(roles, definition{}), nil
	case isKibanaRole(document) && document.get("name").kind == jsontree.String:
		return byNameInside([]node{document})
	case isBody(document):
		return nil, refuse(document.line, bodyWithoutName)
	default:
		return byName(document, definition{inRolesYML: written == yamlSyntax}), nil
	}
}

func (s source) soleRole() (role.Role, Refusal) {
	if s.syntax == consoleSyntax {
		return role.Role{}, refuse(1, requestsForBody)
	}
	documents, problems := s.documents()
	if problems != nil {
		return role.Role{}, problems
	}
	if len(documents) == 0 {
		return role.Role{}, refuse(1, blankBody)
	}
	body := documents[0]
	switch foreign := refuseForeignFile(body); {
	case foreign != nil:
		return role.Role{}, foreign
	case len(documents) > 1:
		return role.Role{}, refuse(documents[1].line, secondDocument)
	case holdsNamedRoles(body):
		return role.Role{}, refuse(body.line, manyRoles)
	}
	return readBody(body, s.syntax == yamlSyntax)
}

func holdsNamedRoles(n node) bool {
	if n.has("roles") || slices.ContainsFunc(n.items(), isKibanaRole) {
		return true
	}
	return !isBody(n) && slices.ContainsFunc(n.members(), isNamedBody)
}

func isListOfKibanaRoles(n node) bool {
	return n.kind == jsontree.Array && len(lists.Filter(n.children, isKibanaRole)) == len(n.children)
}

// isBody reports whether n has a key of a role with a value that could not itself be a role, and no role beside it.
func isBody(n node) bool {
	couldBeRole := func(m node) bool { return m.isObject() || m.kind == jsontree.Null }
	isSurelyField := func(m node) bool { return !couldBeRole(m) && isBodyKey(m.key) }
	isSurelyRole := func(m node) bool { return couldBeRole(m) && !isBodyKey(m.key) }
	return slices.ContainsFunc(n.members(), isSurelyField) && !slices.ContainsFunc(n.members(), isSurelyRole)
}

func isNamedBody(m node) bool { return isBody(m) && !isBodyKey(m.key) }

func isBodyKey(key string) bool {
	_, problems := role.Parse(jsontree.NewObject(jsontree.Member{Key: key, Value: jsontree.Value{Kind: jsontree.Null}}))
	return problems == nil || key == "elasticsearch" || key == "kibana"
}

// byName gives a copy of like for each key of roles.
func byName(roles node, like definition) []definition {
	definitions := make([]definition, len(roles.children))
	for i, body := range roles.children {
		like.name, like.body = body.key, body
		definitions[i] = like
	}
	return definitions
}

// byNameInside is for bodies that hold their own names.
func byNameInside(bodies []node) ([]definition, Refusal) {
	definitions := make([]definition, len(bodies))
	for i, body := range bodies {
		name := body.get("name")
		if name.kind != jsontree.String {
			return nil, refuse(body.line, `a role of the list has no "name" that is a string. Add one.`)
		}
		if problems := body.repeatedKey(); problems != nil {
			return nil, problems.inRole(name.text)
		}
		definitions[i] = definition{name: name.text, body: body.without("name", "_sort")}
	}
	return definitions, nil
}

// queryAnswer refuses one page of several, since the roles of the others would look removed.
func queryAnswer(answer node) ([]definition, Refusal) {
	if problems := answer.repeatedKey(); problems != nil {
		return nil, problems
	}
	roles, total, count := answer.get("roles"), answer.get("total"), answer.get("count")
	if !answer.has("total") {
		return nil, roles.refuse(diag.At("roles"), listWithoutTotal)
	}
	if others := answer.without("total", "count", "roles").children; len(others) > 0 {
		return nil, refuse(others[0].line, "a query answer has no key %q. Remove it.", others[0].key)
	}
	if _, err := strconv.Atoi(total.text); err != nil {
		return nil, total.refuse(diag.At("total"), "it is not a whole number. Pass the answer as the server gave it.")
	}
	listed := strconv.Itoa(len(roles.children))
	if total.text != listed {
		return nil, total.refuse(diag.At("total"), partOfAnswer, listed, total.text)
	}
	if answer.has("count") && count.text != listed {
		return nil, count.refuse(diag.At("count"), wrongCount, listed)
	}
	return byNameInside(roles.children)
}
