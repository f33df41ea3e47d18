package provider

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-esroles/internal/lists"
)

// The file is the schema of commit 3f59c24. It never changes.
func TestReleasedSchemaIsStillServed(t *testing.T) {
	file, err := os.ReadFile("testdata/released_schema.txt")
	if err != nil {
		t.Fatal(err)
	}
	released := shapes{}
	for line := range strings.Lines(string(file)) {
		path, shape, _ := strings.Cut(strings.TrimSpace(line), ": ")
		released[path] = shape
	}
	served := servedShapes(t)
	for _, path := range lists.SortedKeys(released) {
		relaxed := strings.Replace(released[path], " required", " optional", 1)
		if served[path] != released[path] && served[path] != relaxed {
			t.Errorf("%s was released as %q, and is now %q", path, released[path], served[path])
		}
	}
	for _, path := range lists.SortedKeys(served) {
		parent := path[:max(0, strings.LastIndex(path, "."))]
		isNewInOldBlock := released[path] == "" && released[parent] != ""
		if isNewInOldBlock && strings.Contains(served[path], " required") {
			t.Errorf("%s is new and required, so a released configuration lacks it", path)
		}
	}
}

// shapes are what a configuration can depend on, by a path such as "resource esroles_role_set.prune".
type shapes map[string]string

func servedShapes(t *testing.T) shapes {
	resp, err := NewServer("test").GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{})
	if err != nil || len(resp.Diagnostics) > 0 {
		t.Fatal(err, resp)
	}
	s := shapes{}
	s.addBlock("provider esroles", "schema", resp.Provider.Block)
	for name, schema := range resp.ResourceSchemas {
		s.addBlock("resource "+name, "schema", schema.Block)
	}
	for name, schema := range resp.DataSourceSchemas {
		s.addBlock("data "+name, "schema", schema.Block)
	}
	for name, function := range resp.Functions {
		s.addFunction("function "+name, function)
	}
	return s
}

func (s shapes) addBlock(path, shape string, block *tfprotov6.SchemaBlock) {
	s[path] = shape
	s.addAttributes(path, block.Attributes)
	for _, nested := range block.BlockTypes {
		shape := fmt.Sprint("block ", nested.Nesting, when(nested.MinItems > 0, fmt.Sprint(" required ", nested.MinItems)),
			when(nested.MaxItems > 0, fmt.Sprint(" at most ", nested.MaxItems)))
		s.addBlock(path+"."+nested.TypeName, shape, nested.Block)
	}
}

func (s shapes) addAttributes(parent string, attributes []*tfprotov6.SchemaAttribute) {
	for _, a := range attributes {
		path, kind := parent+"."+a.Name, typeName(a.Type)
		if a.NestedType != nil {
			kind = "nested " + a.NestedType.Nesting.String()
			s.addAttributes(path, a.NestedType.Attributes)
		}
		s.addType(path, a.Type)
		s[path] = kind + when(a.Required, " required") + when(a.Optional, " optional") +
			when(a.Computed, " computed") + when(a.Sensitive, " sensitive")
	}
}

func (s shapes) addFunction(path string, function *tfprotov6.Function) {
	addParameter := func(position, need string, p *tfprotov6.FunctionParameter) {
		s.addType(path+"."+position, p.Type)
		s[path+"."+position] += need + when(p.AllowNullValue, " nullable")
	}
	s.addType(path+".result", function.Return.Type)
	s[path] = "function"
	for i, parameter := range function.Parameters {
		addParameter(fmt.Sprint(i), " required", parameter)
	}
	if function.VariadicParameter != nil {
		addParameter("variadic", "", function.VariadicParameter)
	}
}

// addType lists the attributes of objects one by one, so that an object may gain more.
func (s shapes) addType(path string, typ tftypes.Type) {
	s[path] = typeName(typ)
	switch typ := typ.(type) {
	case tftypes.List:
		s.addType(path+"[]", typ.ElementType)
	case tftypes.Set:
		s.addType(path+"[]", typ.ElementType)
	case tftypes.Map:
		s.addType(path+"[]", typ.ElementType)
	case tftypes.Object:
		for name, attribute := range typ.AttributeTypes {
			s.addType(path+"."+name, attribute)
		}
	}
}

func typeName(typ tftypes.Type) string {
	outermost, _, _ := strings.Cut(fmt.Sprint(typ), "[")
	return strings.TrimPrefix(outermost, "tftypes.")
}

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}
