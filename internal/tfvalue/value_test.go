package tfvalue

import (
	"testing"

	"github.com/vmihailenco/msgpack/v5"
)

func TestNumberIsTheSameInEachOfItsForms(t *testing.T) {
	for want, forms := range map[Number][]any{
		"0":                                {0, uint64(0), 0.0, "0"},
		"1000000":                          {1000000, float32(1e6), 1e6, "1000000"},
		"-1.5":                             {float32(-1.5), -1.5, "-1.5"},
		"0.000000000931322574615478515625": {0x1p-30},
	} {
		for _, form := range forms {
			var got Number
			wire, _ := msgpack.Marshal(form)
			if err := msgpack.Unmarshal(wire, &got); err != nil || got != want {
				t.Errorf("the %T %s was read as %s, %v", form, want, got, err)
			}
		}
	}
}
