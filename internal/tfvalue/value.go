// Package tfvalue is Terraform's values: on the wire, and as text that it leaves alone.
package tfvalue

import (
	"bytes"
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/vmihailenco/msgpack/v5"
	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

// Value is a Terraform value: null (the zero value), unknown, or a known T. It reads and writes
// Terraform's wire format itself, which gives plain Go structs where tftypes would give a
// tree that checks its types again at every level.
type Value[T any] struct {
	V         T
	IsKnown   bool
	IsUnknown bool
	// Prefix is how an unknown string is known to begin.
	Prefix string
}

func Known[T any](v T) Value[T] { return Value[T]{V: v, IsKnown: true} }

func Unknown[T any]() Value[T] { return Value[T]{IsUnknown: true} }

func (x *Value[T]) MakeUnknown() { *x = Unknown[T]() }

type (
	List[T any] = Value[[]Value[T]]
	Map[T any]  = Value[map[string]Value[T]]
)

// ListOf gives a known list, also for a nil slice.
func ListOf[S, T any](items []S, convert func(S) T) Value[[]T] {
	list := make([]T, len(items))
	for i, item := range items {
		list[i] = convert(item)
	}
	return Known(list)
}

// SetKey sets an element of a map, which may have been null.
func SetKey[T any](m *Map[T], key string, element Value[T]) {
	if m.V == nil {
		*m = Known(map[string]Value[T]{})
	}
	m.V[key] = element
}

// Decode reads a struct of Values, by its json tags. It gives nil for a resource that does not exist.
func Decode[T any](wire *tfprotov6.DynamicValue) (decoded *T, err error) {
	switch {
	case wire == nil:
	case wire.JSON != nil:
		err = json.Unmarshal(wire.JSON, &decoded, json.RejectUnknownMembers(true))
	default:
		decoder := msgpack.NewDecoder(bytes.NewReader(wire.MsgPack))
		decoder.SetCustomStructTag("json")
		err = decoder.Decode(&decoded)
	}
	return decoded, err
}

func Encode[T any](resource *T) (*tfprotov6.DynamicValue, error) {
	var wire bytes.Buffer
	encoder := msgpack.NewEncoder(&wire)
	encoder.SetCustomStructTag("json")
	err := encoder.Encode(resource)
	return &tfprotov6.DynamicValue{MsgPack: wire.Bytes()}, err
}

// DecodeMsgpack is not called for null. Any extension type means unknown.
func (x *Value[T]) DecodeMsgpack(decoder *msgpack.Decoder) error {
	code, err := decoder.PeekCode()
	if err != nil {
		return err
	}
	if msgpcode.IsExt(code) {
		*x = Unknown[T]()
		x.Prefix, err = decodeUnknown(decoder)
		return err
	}
	*x = Value[T]{IsKnown: true}
	return decoder.Decode(&x.V)
}

// decodeUnknown reads an unknown value, and gives the prefix that Terraform may have refined it with.
func decodeUnknown(decoder *msgpack.Decoder) (prefix string, err error) {
	const refinedExtension, prefixKey = 12, 2
	extension, length, err := decoder.DecodeExtHeader()
	if err != nil {
		return "", err
	}
	payload := make([]byte, length)
	if err := decoder.ReadFull(payload); err != nil || extension != refinedExtension {
		return "", err
	}
	var refinements map[int]msgpack.RawMessage
	if err := msgpack.Unmarshal(payload, &refinements); err != nil || refinements[prefixKey] == nil {
		return "", err
	}
	err = msgpack.Unmarshal(refinements[prefixKey], &prefix)
	return prefix, err
}

func (x Value[T]) EncodeMsgpack(encoder *msgpack.Encoder) error {
	switch {
	case x.IsUnknown:
		return encoder.Encode(msgpack.RawMessage{msgpcode.FixExt1, 0, 0})
	case x.IsKnown:
		return encoder.Encode(x.V)
	default:
		return encoder.EncodeNil()
	}
}

// UnmarshalJSONFrom reads stored state, which has no unknown values.
func (x *Value[T]) UnmarshalJSONFrom(decoder *jsontext.Decoder) error {
	if decoder.PeekKind() == 'n' {
		*x = Value[T]{}
		return decoder.SkipValue()
	}
	*x = Value[T]{IsKnown: true}
	return json.UnmarshalDecode(decoder, &x.V)
}

// Number is a Terraform number in decimal. On the wire it is
// an integer, a float or, if neither would be exact, a string.
type Number string

// Count gives n if it is a whole number from 0 that fits an int.
func (n Number) Count() (int, bool) {
	parsed, err := strconv.Atoi(string(n))
	return parsed, err == nil && parsed >= 0
}

func (n *Number) DecodeMsgpack(decoder *msgpack.Decoder) error {
	decoded, err := decoder.DecodeInterfaceLoose()
	*n = Number(fmt.Sprint(decoded))
	if float, isFloat := decoded.(float64); isFloat && !math.IsNaN(float) {
		// Terraform reads text at this precision, where a float's shortest spelling is another number.
		const precision = 512
		*n = Number(big.NewFloat(float).SetPrec(precision).Text('f', -1))
	}
	return err
}

// EncodeMsgpack gives a count as an integer. Terraform reads any other number from its text.
func (n Number) EncodeMsgpack(encoder *msgpack.Encoder) error {
	if count, isCount := n.Count(); isCount {
		return encoder.EncodeInt(int64(count))
	}
	return encoder.EncodeString(string(n))
}

func (n *Number) UnmarshalJSON(literal []byte) error {
	*n = Number(literal)
	return nil
}
