// Package rule is the rules of a role mapping: whom they match, and whom one matches that another does not.
//
// Comparisons are sound but for one thing. Where the server ignores case, it also takes a few rare letters for common
// ones, such as ı for i and ſ for s. Nobody's group or distinguished name is taken to be spelt in that way, or else
// no plain name would be within any pattern.
package rule

import (
	"slices"
	"strings"
	"sync"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
)

// The keys of a rule.
const (
	anyKey    = "any"
	allKey    = "all"
	exceptKey = "except"
	fieldKey  = "field"
)

// Rule is immutable and safe for concurrent use. The zero Rule matches nobody.
type Rule struct{ prepared *prepared }

// prepared has a rule's document. The rest is worked out when it is first needed, as most rules are only compared
// by Key. It is all behind one pointer, since a plan copies the Rule of each holder many times.
type prepared struct {
	document jsontree.Value

	conditionOnce, exampleOnce sync.Once
	condition                  *condition
	example                    profile // of somebody who surely matches, or nil
}

// Document gives the rule as written, with numbers spelt as integers.
func (r Rule) Document() jsontree.Value {
	if r.prepared == nil {
		return objectWith(anyKey, jsontree.NewArray())
	}
	return r.prepared.document
}

// Key is one text for all rules that differ only in order, in repeats, or as a value does from a list of it.
// Approval codes are digests of it, so it must not change.
func (r Rule) Key() string { return keyOf(r.Document()) }

func keyOf(document jsontree.Value) string {
	if document.Kind != jsontree.Object {
		return document.String()
	}
	member := document.Members[0]
	name := jsontree.NewString(member.Key).String()
	if member.Value.Kind == jsontree.Object {
		return "{" + name + ":" + keyOf(member.Value) + "}"
	}
	var keys []string
	for _, item := range asList(member.Value) {
		keys = append(keys, keyOf(item))
	}
	slices.Sort(keys)
	return "{" + name + ":[" + strings.Join(slices.Compact(keys), ",") + "]}"
}

func (r Rule) condition() *condition {
	if r.prepared == nil {
		return nobody
	}
	r.prepared.conditionOnce.Do(func() { r.prepared.condition = conditionOf(r.prepared.document) })
	return r.prepared.condition
}

func objectWith(key string, value jsontree.Value) jsontree.Value {
	return jsontree.NewObject(jsontree.Member{Key: key, Value: value})
}

func asList(value jsontree.Value) []jsontree.Value {
	if value.Kind == jsontree.Array {
		return value.Items
	}
	return []jsontree.Value{value}
}

// EachField visits each field that the rule names, with the path of its "field" key. The rule is at the path at.
func (r Rule) EachField(at diag.Path, visit func(field jsontree.Member, at diag.Path)) {
	eachField(r.Document(), at, visit)
}

func eachField(document jsontree.Value, at diag.Path, visit func(field jsontree.Member, at diag.Path)) {
	member := document.Members[0]
	switch at = at.Key(member.Key); member.Key {
	case fieldKey:
		visit(member.Value.Members[0], at)
	case exceptKey:
		eachField(member.Value, at, visit)
	default:
		for i, item := range member.Value.Items {
			eachField(item, at.Index(i), visit)
		}
	}
}
