package sets

import (
	"bytes"
	"maps"
	"math"
	"math/big"
	"reflect"
	"slices"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
	"github.com/zclconf/go-cty/cty"
	ctyjson "github.com/zclconf/go-cty/cty/json"
	ctymsgpack "github.com/zclconf/go-cty/cty/msgpack"
	"pgregory.net/rapid"

	"terraform-provider-esroles/internal/tfvalue"
)

// These tests hold the codec against go-cty, which is Terraform's end of the wire, and against tftypes.

func TestAnyValueOfTheSchemaCrossesTheWire(t *testing.T) {
	typ := resourceType()
	rapid.Check(t, func(t *rapid.T) {
		sent := valueSource{t: t, withUnknowns: true}.known(typ)
		byTerraform := &tfprotov6.DynamicValue{MsgPack: must(ctymsgpack.Marshal(sent, typ))}
		want := must(byTerraform.Unmarshal(roleSetSchema.ValueType()))
		wantRoundTrip(t, byTerraform, sent, want)

		byTftypes := must(tfprotov6.NewDynamicValue(roleSetSchema.ValueType(), want))
		wantRoundTrip(t, &byTftypes, must(ctymsgpack.Unmarshal(byTftypes.MsgPack, typ)), want)
	})
}

func TestAnyStoredStateIsRead(t *testing.T) {
	typ := resourceType()
	rapid.Check(t, func(t *rapid.T) {
		stored := &tfprotov6.DynamicValue{JSON: must(ctyjson.Marshal(valueSource{t: t}.known(typ), typ))}
		wantRoundTrip(t, stored, must(ctyjson.Unmarshal(stored.JSON, typ)), must(stored.Unmarshal(roleSetSchema.ValueType())))
	})
}

func TestAbsentResourceCrossesTheWire(t *testing.T) {
	null := must(tfprotov6.NewDynamicValue(roleSetSchema.ValueType(), tftypes.NewValue(roleSetSchema.ValueType(), nil)))
	for _, wire := range []*tfprotov6.DynamicValue{nil, &null, {JSON: []byte("null")}} {
		if m, err := tfvalue.Decode[roleModel](wire); m != nil || err != nil {
			t.Errorf("%v was read as %v, %v", wire, m, err)
		}
	}
	if written := must(tfvalue.Encode[roleModel](nil)); !bytes.Equal(written.MsgPack, null.MsgPack) {
		t.Errorf("no resource was written as %x", written.MsgPack)
	}
}

// wantRoundTrip checks that the model holds what was sent, and that tftypes and Terraform can read it back.
func wantRoundTrip(t *rapid.T, wire *tfprotov6.DynamicValue, sent cty.Value, want tftypes.Value) {
	m := must(tfvalue.Decode[roleModel](wire))
	wantContent(t, "resource", sent, reflect.ValueOf(*m))

	written := must(tfvalue.Encode(m))
	if got := must(written.Unmarshal(roleSetSchema.ValueType())); !got.Equal(want) {
		t.Fatalf("tftypes reads back another value: %v", must(want.Diff(got)))
	}
	wantContent(t, "read back", must(ctymsgpack.Unmarshal(written.MsgPack, sent.Type())),
		reflect.ValueOf(*must(tfvalue.Decode[roleModel](written))))
}

// wantValue compares a tfvalue.Value[T], for any T.
func wantValue(t *rapid.T, path string, want cty.Value, got reflect.Value) {
	isKnown, isUnknown := got.FieldByName("IsKnown").Bool(), got.FieldByName("IsUnknown").Bool()
	if isUnknown == want.IsKnown() || isKnown != (want.IsKnown() && !want.IsNull()) {
		t.Fatalf("%s: %#v was read as %+v", path, want, got)
	}
	wantPrefix := ""
	if isUnknown && want.Type() == cty.String {
		wantPrefix = want.Range().StringPrefix()
	}
	if prefix := got.FieldByName("Prefix").String(); prefix != wantPrefix {
		t.Fatalf("%s: the prefix of %#v was read as %q", path, want, prefix)
	}
	if isKnown {
		wantContent(t, path, want, got.FieldByName("V"))
	}
}

// wantContent compares the T of a known value.
func wantContent(t *rapid.T, path string, want cty.Value, got reflect.Value) {
	var same bool
	switch typ := want.Type(); {
	case typ == cty.String:
		same = got.String() == want.AsString()
	case typ == cty.Bool:
		same = got.Bool() == want.True()
	case typ == cty.Number:
		same = cty.MustParseNumberVal(got.String()).AsBigFloat().Cmp(want.AsBigFloat()) == 0
	case typ.IsListType():
		same = got.Len() == want.LengthInt()
		for i, item := range want.AsValueSlice() {
			wantValue(t, path+"[]", item, got.Index(i))
		}
	case typ.IsMapType():
		same = got.Len() == want.LengthInt()
		for name, item := range want.AsValueMap() {
			wantValue(t, path+"."+name, item, got.MapIndex(reflect.ValueOf(name)))
		}
	default:
		attributesRead := 0
		for _, field := range reflect.VisibleFields(got.Type()) {
			if name := field.Tag.Get("json"); name != "" {
				wantValue(t, path+"."+name, want.GetAttr(name), got.FieldByIndex(field.Index))
				attributesRead++
			}
		}
		same = attributesRead == want.LengthInt()
	}
	if !same {
		t.Fatalf("%s: %#v was read as %+v", path, want, got)
	}
}

func resourceType() cty.Type {
	//nolint:staticcheck // This is the form in which Terraform itself receives the type.
	return must(ctyjson.UnmarshalType(must(roleSetSchema.ValueType().MarshalJSON())))
}

// valueSource draws values that are null, unknown, empty or full at every depth.
type valueSource struct {
	t            *rapid.T
	withUnknowns bool
}

func (s valueSource) draw(typ cty.Type) cty.Value {
	switch kind := rapid.IntRange(0, 9).Draw(s.t, "kind"); {
	case kind == 7:
		return cty.NullVal(typ)
	case kind == 8 && s.withUnknowns:
		return cty.UnknownVal(typ)
	case kind == 9 && s.withUnknowns:
		return s.refinedUnknown(typ)
	default:
		return s.known(typ)
	}
}

func (s valueSource) refinedUnknown(typ cty.Type) cty.Value {
	refined := cty.UnknownVal(typ).Refine()
	if rapid.Bool().Draw(s.t, "not null") {
		refined = refined.NotNull()
	}
	switch {
	case typ == cty.String:
		refined = refined.StringPrefix(rapid.StringN(0, 40, -1).Draw(s.t, "Prefix"))
	case typ == cty.Number:
		refined = refined.NumberRangeInclusive(cty.Zero, cty.NumberIntVal(9))
	case typ.IsCollectionType():
		refined = refined.CollectionLengthLowerBound(1).CollectionLengthUpperBound(9)
	}
	return refined.NewValue()
}

func (s valueSource) known(typ cty.Type) cty.Value {
	switch {
	case typ == cty.String:
		return cty.StringVal(rapid.String().Draw(s.t, "text"))
	case typ == cty.Bool:
		return cty.BoolVal(rapid.Bool().Draw(s.t, "bool"))
	case typ == cty.Number:
		return anyNumber.Draw(s.t, "number")
	case typ.IsObjectType():
		return s.object(typ)
	}
	length := rapid.IntRange(0, 3).Draw(s.t, "length")
	if typ.IsListType() {
		return s.list(typ.ElementType(), length)
	}
	return s.mapOf(typ.ElementType(), length)
}

func (s valueSource) object(typ cty.Type) cty.Value {
	content := map[string]cty.Value{}
	// Sorted, so that a seed gives the same value again.
	for _, name := range slices.Sorted(maps.Keys(typ.AttributeTypes())) {
		content[name] = s.draw(typ.AttributeType(name))
	}
	return cty.ObjectVal(content)
}

func (s valueSource) list(element cty.Type, length int) cty.Value {
	if length == 0 {
		return cty.ListValEmpty(element)
	}
	items := make([]cty.Value, length)
	for i := range items {
		items[i] = s.draw(element)
	}
	return cty.ListVal(items)
}

func (s valueSource) mapOf(element cty.Type, length int) cty.Value {
	if length == 0 {
		return cty.MapValEmpty(element)
	}
	items := map[string]cty.Value{}
	for range length {
		items[cty.NormalizeString(rapid.String().Draw(s.t, "key"))] = s.draw(element)
	}
	return cty.MapVal(items)
}

// anyNumber gives numbers that go on the wire as an integer, as a float and as a string.
var anyNumber = rapid.OneOf(
	rapid.Map(rapid.Int64(), cty.NumberIntVal),
	rapid.Map(rapid.Float64Range(-math.MaxInt32, math.MaxInt32), func(f float64) cty.Value {
		const terraformPrecision = 512
		return cty.NumberVal(big.NewFloat(f).SetPrec(terraformPrecision))
	}),
	rapid.Map(rapid.StringMatching(`-?[1-9][0-9]{0,30}(\.[0-9]{1,5})?`), cty.MustParseNumberVal),
)

// must panics on an error, which rapid reports with the value that led to it.
func must[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}
