package roleset

import (
	"bytes"
	"errors"

	"github.com/go-json-experiment/json"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/vmihailenco/msgpack/v5"

	"terraform-provider-esroles/internal/reconcile"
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

// decodeState reads a state, which may be nil, and gives it also as a set with its memory.
func decodeState(wire *tfprotov6.DynamicValue, private []byte) (*model, reconcile.Set, error) {
	state, stateErr := decode(wire)
	set := state.set()
	var memoryErr error
	set.Memory, memoryErr = reconcile.DecodeMemory(private)
	return state, set, errors.Join(stateErr, memoryErr)
}

func encodeWithMemory(m *model, memory reconcile.Memory) (*tfprotov6.DynamicValue, []byte, error) {
	wire, wireErr := encode(m)
	private, memoryErr := memory.Encode()
	return wire, private, errors.Join(wireErr, memoryErr)
}

func encode(m *model) (*tfprotov6.DynamicValue, error) {
	var wire bytes.Buffer
	encoder := msgpack.NewEncoder(&wire)
	encoder.SetCustomStructTag("json")
	err := encoder.Encode(m)
	return &tfprotov6.DynamicValue{MsgPack: wire.Bytes()}, err
}
