package rolefile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
)

// node is a value of YAML or JSON that knows its line. The zero node is a key that is not there.
type node struct {
	kind     jsontree.Kind
	line     int    // of the key, if it has one
	key      string // in an object
	text     string // as in jsontree.Value
	plain    string // a YAML value without quotes, as it was written
	children []node // of an object or a list
	problem  string // why the value cannot be read; kept until its role is known
	isFlow   bool   // a YAML list or object between brackets, where a comma ends a value
	isBlank  bool   // a YAML null that is not written out
}

func (n node) get(key string) node {
	if i := slices.IndexFunc(n.members(), func(m node) bool { return m.key == key }); i >= 0 {
		return n.children[i]
	}
	return node{}
}

func (n node) has(key string) bool { return n.get(key).line > 0 }

func (n node) isObject() bool { return n.kind == jsontree.Object }

func (n node) members() []node {
	if !n.isObject() {
		return nil
	}
	return n.children
}

func (n node) items() []node {
	if n.kind != jsontree.Array {
		return nil
	}
	return n.children
}

func (n node) without(keys ...string) node {
	n.children = slices.DeleteFunc(slices.Clone(n.children), func(m node) bool { return slices.Contains(keys, m.key) })
	return n
}

// asTyped makes text of a YAML value without quotes, such as no or 007.
func (n node) asTyped() node {
	if n.plain != "" {
		n.kind, n.text, n.problem = jsontree.String, n.plain, ""
	}
	return n
}

func (n node) value() jsontree.Value {
	switch n.kind {
	case jsontree.Array:
		return jsontree.ArrayOf(n.children, node.value)
	case jsontree.Object:
		members := make([]jsontree.Member, len(n.children))
		for i, m := range n.children {
			members[i] = jsontree.Member{Key: m.key, Value: m.value()}
		}
		return jsontree.NewObject(members...)
	default:
		return jsontree.Value{Kind: n.kind, Text: n.text}
	}
}

func (n node) refuse(path diag.Path, format string, args ...any) Refusal {
	place := diag.Place{Line: n.line, Path: path}
	return Refusal{{Problem: diag.Problem{Place: place, Message: fmt.Sprintf(format, args...)}}}
}

// refuseUnreadable finds the first value in n that cannot be read, or the first repeated key.
func (n node) refuseUnreadable() Refusal {
	if n.problem != "" {
		return n.refuse(diag.Path{}, "%s", n.problem)
	}
	if problems := n.repeatedKey(); problems != nil {
		return problems
	}
	for i, child := range n.children {
		if problems := child.refuseUnreadable(); problems != nil {
			if n.isObject() {
				return problems.under(keyPath(child.key))
			}
			return problems.under(diag.Path{}.Index(i))
		}
	}
	return nil
}

func (n node) repeatedKey() Refusal {
	lines := map[string]int{}
	for _, m := range n.members() {
		if first, repeated := lines[m.key]; repeated {
			return m.refuse(keyPath(m.key), "the key is also on line %d. Keep one of the two.", first)
		}
		lines[m.key] = m.line
	}
	return nil
}

var plainKey = regexp.MustCompile(`^[\w-]+$`)

// keyPath is for keys that come from the user, and so may hold anything.
func keyPath(key string) diag.Path {
	if !plainKey.MatchString(key) {
		key = strconv.Quote(key)
	}
	return diag.At(key)
}

// locate gives their lines to problems that were found in n.value().
func (n node) locate(found diag.Problems) Refusal {
	var problems Refusal
	for _, problem := range found[:min(len(found), maxProblems+1)] {
		at := n
		for _, step := range problem.Path.Key(problem.UnknownKey).Steps() {
			next := at.child(step)
			if next.line == 0 {
				break
			}
			at = next
		}
		problem.Line = at.line
		problems = append(problems, fault{Problem: problem})
	}
	return problems
}

// child is the node that step leads to, if it is there.
func (n node) child(step diag.Step) node {
	if step.IsIndex() {
		if step.Index < len(n.items()) {
			return n.children[step.Index]
		}
		return node{}
	}
	// A path has the usual spelling of a key, whichever the file has.
	if alias := role.Alias(step.Key); alias != "" && !n.has(step.Key) {
		return n.get(alias)
	}
	return n.get(step.Key)
}
