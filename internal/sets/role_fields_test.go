package sets

import (
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/tfvalue"
)

// everyField is a role in which every field is set, and makes a difference to what it allows.
const everyField = `{
	"description": "d", "metadata": {"a": 1}, "cluster": ["monitor"], "run_as": ["u"],
	"global": {"profile": {"write": {"applications": ["app"]}}},
	"indices": [{"names": ["*"], "privileges": ["read"], "query": "{\"term\":{\"f\":1}}",
		"field_security": {"grant": ["f*"], "except": ["fx"]}, "allow_restricted_indices": true}],
	"remote_indices": [{"clusters": ["c"], "names": ["*"], "privileges": ["read"], "query": "{\"term\":{\"f\":1}}",
		"field_security": {"grant": ["f*"], "except": ["fx"]}, "allow_restricted_indices": true}],
	"applications": [{"application": "app", "privileges": ["read"], "resources": ["r"]}],
	"remote_cluster": [{"clusters": ["c"], "privileges": ["monitor_enrich"]}]
}`

var grantsNothing = []string{"description", "metadata"}

// TestEveryFieldOfARoleIsHandledEverywhere fails for a field that was added in one place and forgotten in another.
func TestEveryFieldOfARoleIsHandledEverywhere(t *testing.T) {
	parseSample := func() role.Role {
		parsed, problems := role.ParseText(everyField)
		if len(problems) > 0 {
			t.Fatalf("add the key to role/parse.go: %v", problems)
		}
		return parsed
	}
	full := parseSample()
	sample, _ := jsontree.Parse(everyField)
	written := full.Document()
	toBlock := blockFrom(sample, roleBlock{})
	fromBlock := read(place{&blockReader{}, diag.Path{}}, tfvalue.Known(toBlock), roleBlock.document)
	fields := fieldsOf(reflect.ValueOf(&full).Elem())
	delete(fields, "indices.clusters") // only remote entries have them

	places := []struct {
		name string
		has  map[string]bool
	}{
		{"the types in role/role.go", pathsWhere(fields, func(reflect.Value) bool { return true })},
		{"everyField in this test, and role/parse.go", pathsWhere(fields, isFilled)},
		{"role/document.go", documentPaths(written, "")},
		{"the blocks in sets/role_model.go", blockPaths(reflect.ValueOf(toBlock), "", false)},
		{"sets/role_block_write.go", blockPaths(reflect.ValueOf(toBlock), "", true)},
		{"sets/role_block_read.go", documentPaths(fromBlock, "")},
		{"sets/role_schema.go", schemaPaths(roleSchema, "")},
	}
	all := documentPaths(sample, "")
	for _, p := range places {
		maps.Copy(all, p.has)
	}
	for _, path := range slices.Sorted(maps.Keys(all)) {
		for _, p := range places {
			if !p.has[path] {
				t.Errorf("%s: add it to %s", path, p.name)
			}
		}
	}
	for name, document := range map[string]jsontree.Value{"role/document.go": written, "the blocks": fromBlock} {
		if document.Sorted().String() != sample.Sorted().String() {
			t.Errorf("a value changed on its way through %s: %s", name, document)
		}
	}

	for path := range pathsWhere(fields, isFilled) {
		without := parseSample()
		fieldsOf(reflect.ValueOf(&without).Elem())[path].SetZero()
		section, _, _ := strings.Cut(path, ".")
		if full.Same(without) {
			t.Errorf("%s: Same overlooks it; keep it in canonical, in role/meaning.go", path)
		}
		if found := full.Differences(without); len(found) != 1 || found[0].Key != section {
			t.Errorf("%s: add it to sections in role/difference.go, and to role/document.go; got %v", path, found)
		}
		reasons := slices.Concat(access.Exceeds(full, without), access.Exceeds(without, full))
		if grants := !slices.Contains(grantsNothing, path); grants != (len(reasons) > 0) {
			t.Errorf("%s: compare it in access.Exceeds, or list it there and in grantsNothing; got %q", path, report.Sentences(reasons))
		}
	}
}

func isFilled(field reflect.Value) bool { return !field.IsZero() }

func pathsWhere(fields map[string]reflect.Value, test func(reflect.Value) bool) map[string]bool {
	paths := map[string]bool{}
	for path, field := range fields {
		if test(field) {
			paths[path] = true
		}
	}
	return paths
}

var wordStart = regexp.MustCompile(`\B[A-Z]`)

// fieldsOf gives the fields of a role and of its first entries, by paths such as indices.field_security.grant.
func fieldsOf(v reflect.Value) map[string]reflect.Value {
	if v.Kind() == reflect.Slice && v.Len() > 0 {
		v = v.Index(0)
	}
	fields := map[string]reflect.Value{}
	if v = reflect.Indirect(v); v.Kind() != reflect.Struct || v.Type() == reflect.TypeFor[jsontree.Value]() {
		return fields
	}
	for i := range v.NumField() {
		key := strings.ToLower(wordStart.ReplaceAllString(v.Type().Field(i).Name, "_$0"))
		fields[key] = v.Field(i)
		for path, inner := range fieldsOf(v.Field(i)) {
			fields[key+"."+path] = inner
		}
	}
	return fields
}

func documentPaths(v jsontree.Value, prefix string) map[string]bool {
	paths := map[string]bool{}
	for _, item := range v.Items {
		maps.Copy(paths, documentPaths(item, prefix))
	}
	for _, m := range v.Members {
		paths[prefix+m.Key] = true
		if isFreeForm := m.Key == "metadata" || m.Key == "global"; !isFreeForm {
			maps.Copy(paths, documentPaths(m.Value, prefix+m.Key+"."))
		}
	}
	return paths
}

func blockPaths(v reflect.Value, prefix string, onlyFilled bool) map[string]bool {
	if v.Kind() == reflect.Slice && v.Len() > 0 {
		v = v.Index(0)
	}
	paths := map[string]bool{}
	if v.Kind() != reflect.Struct {
		return paths
	}
	for i := range v.NumField() {
		inner := prefix
		if key := v.Type().Field(i).Tag.Get("json"); key != "" && (!onlyFilled || isFilled(v.Field(i))) {
			paths[prefix+key], inner = true, prefix+key+"."
		}
		maps.Copy(paths, blockPaths(v.Field(i), inner, onlyFilled))
	}
	return paths
}

func schemaPaths(schema *tfprotov6.SchemaBlock, prefix string) map[string]bool {
	paths := map[string]bool{}
	for _, attribute := range schema.Attributes {
		paths[prefix+attribute.Name] = true
	}
	for _, inner := range schema.BlockTypes {
		paths[prefix+inner.TypeName] = true
		maps.Copy(paths, schemaPaths(inner.Block, prefix+inner.TypeName+"."))
	}
	return paths
}
