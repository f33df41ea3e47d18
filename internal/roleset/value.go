package roleset

import (
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/vmihailenco/msgpack/v5"
	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

// value is a Terraform value: null (the zero value), unknown, or a known T. It reads and writes
// Terraform's wire format itself, which gives plain Go structs where tftypes would give a
// tree that checks its types again at every level.
type value[T any] struct {
	v       T
	known   bool
	unknown bool
	// prefix is how an unknown string is known to begin.
	prefix string
}

func known[T any](v T) value[T] { return value[T]{v: v, known: true} }

func unknown[T any]() value[T] { return value[T]{unknown: true} }

func (x *value[T]) makeUnknown() { *x = unknown[T]() }

type (
	text     = value[string]
	textList = value[[]text]
	textMap  = value[map[string]text]
)

// listOf gives a known list, also for a nil slice.
func listOf[S, T any](items []S, convert func(S) T) value[[]T] {
	list := make([]T, len(items))
	for i, item := range items {
		list[i] = convert(item)
	}
	return known(list)
}

// DecodeMsgpack is not called for null. Any extension type means unknown.
func (x *value[T]) DecodeMsgpack(decoder *msgpack.Decoder) error {
	code, err := decoder.PeekCode()
	if err != nil {
		return err
	}
	if msgpcode.IsExt(code) {
		*x = unknown[T]()
		x.prefix, err = decodeUnknown(decoder)
		return err
	}
	*x = value[T]{known: true}
	return decoder.Decode(&x.v)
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

func (x value[T]) EncodeMsgpack(encoder *msgpack.Encoder) error {
	switch {
	case x.unknown:
		return encoder.Encode(msgpack.RawMessage{msgpcode.FixExt1, 0, 0})
	case x.known:
		return encoder.Encode(x.v)
	default:
		return encoder.EncodeNil()
	}
}

// UnmarshalJSONFrom reads stored state, which has no unknown values.
func (x *value[T]) UnmarshalJSONFrom(decoder *jsontext.Decoder) error {
	if decoder.PeekKind() == 'n' {
		*x = value[T]{}
		return decoder.SkipValue()
	}
	*x = value[T]{known: true}
	return json.UnmarshalDecode(decoder, &x.v)
}

// number is a Terraform number in decimal. On the wire it is
// an integer, a float or, if neither would be exact, a string.
type number string

// count gives n if it is a whole number from 0 that fits an int.
func (n number) count() (int, bool) {
	parsed, err := strconv.Atoi(string(n))
	return parsed, err == nil && parsed >= 0
}

func (n *number) DecodeMsgpack(decoder *msgpack.Decoder) error {
	decoded, err := decoder.DecodeInterfaceLoose()
	*n = number(fmt.Sprint(decoded))
	if float, isFloat := decoded.(float64); isFloat && !math.IsNaN(float) {
		// Terraform reads text at this precision, where a float's shortest spelling is another number.
		const precision = 512
		*n = number(big.NewFloat(float).SetPrec(precision).Text('f', -1))
	}
	return err
}

// EncodeMsgpack gives a count as an integer. Terraform reads any other number from its text.
func (n number) EncodeMsgpack(encoder *msgpack.Encoder) error {
	if count, isCount := n.count(); isCount {
		return encoder.EncodeInt(int64(count))
	}
	return encoder.EncodeString(string(n))
}

func (n *number) UnmarshalJSON(literal []byte) error {
	*n = number(literal)
	return nil
}
