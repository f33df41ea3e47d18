// Package rolefile reads the files in which people keep roles: roles.yml, saved API answers
// and requests, Kibana exports and console snippets. It reads files of role mappings in the same way.
//
// It reads a file exactly or not at all. Elasticsearch logs a bad role and goes on, but here
// a skipped role would be planned for deletion, and a skipped query would widen access.
// Nor does it repair a role, which would turn a dead definition into a live grant.
//
// A file goes through three stages. Its syntax (YAML, JSON or console text) gives nodes,
// their form gives definitions, and each definition's body gives a role or a mapping.
package rolefile

import (
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
)

const (
	definedTwice    = "also defined on line %d. Keep one of the two."
	otherNameInBody = "the body calls the role %q. Make the two names the same."
	blankFile       = "the text is blank, as after a failed export. Restore the file, or write {} for no roles."
	blankBody       = "the text is empty. Write {} for a role without privileges."
)

// Decode reads a file of named roles, and leaves out the built-in ones of a dump.
// It checks their shape only; see package lint. An error is always of type Refusal.
func Decode(text string) (map[string]role.Role, error) {
	return decode(text, blankFile, func(s source) (map[string]role.Role, Refusal) {
		definitions, problems := s.definitions()
		if problems != nil {
			return nil, problems
		}
		return readAll(definitions, definition.isBuiltInRole, definition.readRole)
	})
}

// DecodeOne reads a file that is the body of one role. An error is always of type Refusal.
func DecodeOne(text string) (role.Role, error) { return decode(text, blankBody, source.soleRole) }

// decode is what all readers share: the checks of the text, and the likely cause of a refusal.
func decode[T any](text, messageIfBlank string, read func(source) (T, Refusal)) (T, error) {
	var none T
	if blankText.MatchString(text) {
		return none, refuse(1, "%s", messageIfBlank)
	}
	s, problems := newSource(text)
	if problems != nil {
		return none, problems
	}
	decoded, problems := read(s)
	if problems != nil {
		return none, s.explain(problems)
	}
	return decoded, nil
}

// definition is a role or a mapping that has been found in a file, but not yet read.
type definition struct {
	name       string
	body       node
	inRolesYML bool // where the old key "fields" is still valid
	inRequest  bool // and so not part of a dump
	isDeletion bool // a console request that deletes the role
}

func readAll[B item.Body[B]](
	definitions []definition, isBuiltIn func(definition) bool, read func(definition) (B, Refusal),
) (map[string]B, Refusal) {
	bodies, lines := make(map[string]B, len(definitions)), make(map[string]int, len(definitions))
	noun := item.Noun[B]()
	var problems Refusal
	for _, d := range definitions {
		if len(problems) > maxProblems {
			break
		}
		if first, repeated := lines[d.name]; repeated {
			problems = append(problems, refuse(d.body.line, definedTwice, first).in(noun, d.name)...)
			continue
		}
		lines[d.name] = d.body.line
		if isBuiltIn(d) {
			continue
		}
		parsed, found := read(d)
		bodies[d.name], problems = parsed, append(problems, found.in(noun, d.name)...)
	}
	return bodies, problems
}

func (d definition) isBuiltInRole() bool {
	if d.inRequest {
		return false
	}
	isMarked := role.Role{Metadata: d.body.get("metadata").value()}.IsBuiltIn()
	return isMarked && d.body.refuseUnreadable() == nil
}

func (d definition) readRole() (role.Role, Refusal) {
	name := d.body.get("name")
	hasOwnName := isKibanaRole(d.body) && name.kind == jsontree.String
	if hasOwnName && name.text != d.name {
		return role.Role{}, name.refuse(diag.At("name"), otherNameInBody, name.text)
	}
	return readBody(d.body, d.inRolesYML)
}
