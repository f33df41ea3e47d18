package roleset

import (
	"bytes"
	"errors"

	"github.com/go-json-experiment/json"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/vmihailenco/msgpack/v5"
)

// decode gives nil for a resource that does not exist.
func decode(wire *tfprotov6.DynamicValue) (*model, error) {
	var m *model
	var err error
	switch {
	case wire == nil:
	case wire.JSON != nil:
		err = json.Unmarshal(wire.JSON, &m, json.RejectUnknownMembers(true))
	default:
		decoder := msgpack.NewDecoder(bytes.NewReader(wire.MsgPack))
		decoder.SetCustomStructTag("json")
		err = decoder.Decode(&m)
	}
	return m, err
}

func decodePair(first, second *tfprotov6.DynamicValue) (*model, *model, error) {
	a, errA := decode(first)
	b, errB := decode(second)
	return a, b, errors.Join(errA, errB)
}

func encode(m *model) (*tfprotov6.DynamicValue, error) {
	var wire bytes.Buffer
	encoder := msgpack.NewEncoder(&wire)
	encoder.SetCustomStructTag("json")
	err := encoder.Encode(m)
	return &tfprotov6.DynamicValue{MsgPack: wire.Bytes()}, err
}
