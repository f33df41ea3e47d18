package plan

import (
	"strings"
	"testing"
)

// This is private data as a released version keeps it in state. It never changes.
const releasedMemory = `{"marks":{"a":{"disabled":true,"unknown_keys":["\"deny\""]}},"strays":{"s":"{}"},` +
	`"last_applied":{"b":"{\"cluster\":[\"monitor\"]}"},"overdue":["c"],"yielded":{"d":"{}"},` +
	`"yielded_to":{"never_delete":["x\\**"],"max_deletions":0}}`

func TestReleasedMemoryOpensWhole(t *testing.T) {
	// The key overdue only chose which of two states gave up a role. Either is safe, so it is read and dropped.
	upgraded := strings.Replace(releasedMemory, `"overdue":["c"],`, "", 1)
	memory, err := DecodeMemory([]byte(releasedMemory))
	if err != nil {
		t.Fatal(err)
	}
	if again, err := memory.Encode(); string(again) != upgraded || err != nil {
		t.Errorf("got %s, %v", again, err)
	}
}
