package plan

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/sketch"
)

// This is private data as a released version keeps it in state. It never changes.
const releasedMemory = `{"marks":{"a":{"disabled":true,"unknown_keys":["\"deny\""]}},"strays":{"s":"{}"},` +
	`"last_applied":{"b":"{\"cluster\":[\"monitor\"]}"},"overdue":["c"],"yielded":{"d":"{}"},` +
	`"yielded_to":{"never_delete":["x\\**"],"max_deletions":0}}`

func TestReleasedMemoryOpensWhole(t *testing.T) {
	// The key overdue only chose which of two states gave up a role. Either is safe, so it is read and dropped.
	upgraded := strings.Replace(releasedMemory, `"overdue":["c"],`, "", 1)
	memory, err := DecodeMemory[role.Role]([]byte(releasedMemory))
	if err != nil {
		t.Fatal(err)
	}
	if again, err := memory.Encode(); string(again) != upgraded || err != nil {
		t.Errorf("got %s, %v", again, err)
	}
}

// This is private data after an update that passed by approve_once, and failed to write b. It never changes.
const memoryWithCodes = `{"spent":["7kq2m5xw4bz6hd3fp5rt2vn7cy"],` +
	`"approved":{"b":{"codes":["7kq2m5xw4bz6hd3fp5rt2vn7cy"],"digest":"hd3fp5rt2vn7cy7kq2m5xw4bz6"}}}`

func TestMemoryWithCodesOpensWhole(t *testing.T) {
	codes := []string{"7kq2m5xw4bz6hd3fp5rt2vn7cy"}
	want := roleMemory{Spent: codes, Approved: map[string]Approved{"b": {Codes: codes, Digest: "hd3fp5rt2vn7cy7kq2m5xw4bz6"}}}
	memory, err := DecodeMemory[role.Role]([]byte(memoryWithCodes))
	if diff := cmp.Diff(want, memory); diff != "" || err != nil {
		t.Fatalf("%v (-want +got):\n%s", err, diff)
	}
	if again, err := memory.WithoutPlan().Encode(); string(again) != memoryWithCodes || err != nil {
		t.Errorf("got %s, %v", again, err)
	}
}

// This is private data after a refresh that found b gone, and an apply that could not clear the caches. It never changes.
const memoryWithCluster = `{"last_applied":{"b":"{}"},"gone":["b"],"must_clear_caches":true,"cluster_uuid":"prod-uuid"}`

func TestMemoryWithItsClusterOpensWhole(t *testing.T) {
	memory, err := DecodeMemory[role.Role]([]byte(memoryWithCluster))
	if err != nil || memory.Cluster != "prod-uuid" || !memory.MustClearCaches {
		t.Fatalf("got %+v, %v", memory, err)
	}
	sketch.WantLines(t, memory.Gone, "b")
	if again, err := memory.Encode(); string(again) != memoryWithCluster || err != nil {
		t.Errorf("got %s, %v", again, err)
	}
}

func TestDriftRemembersWhatWasLastApplied(t *testing.T) {
	tests := []struct {
		name   string
		state  roleSet
		server string
		want   string
	}{
		{
			name:   "no drift",
			state:  set("a=all"),
			server: "a=all",
		},
		{
			name:   "a change and a delete",
			state:  set("a=all b=monitor c"),
			server: "a c",
			want:   "a=all b=monitor",
		},
		{
			name:   "a second change keeps the first memory",
			state:  set("a=monitor", lastApplied("a=all")),
			server: "a",
			want:   "a=all",
		},
		{
			name:   "a role that is put back is forgotten",
			state:  set("a", lastApplied("a=all")),
			server: "a=all",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			got := test.state.Memory.WithDrift(test.state.Items, sketch.Roles(test.server)).LastApplied
			if diff := cmp.Diff(item.Texts(sketch.Roles(test.want)), item.Texts(got)); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

func TestStateKeepsNothingOfAPlan(t *testing.T) {
	planned := decide(create(set("a")), "").Memory.WithID()
	planned.DestroyPlannedBy, planned.LeftToOthers = "a process", []string{"a"}
	if private, err := planned.WithoutPlan().Encode(); private != nil || err != nil {
		t.Errorf("got %s, %v", private, err)
	}
}

func TestDamagedMemoryIsRefused(t *testing.T) {
	for _, private := range []string{`{`, `{"strays":["a"]}`, `{"last_applied":{"a":"not JSON"}}`} {
		if _, err := DecodeMemory[role.Role]([]byte(private)); err == nil {
			t.Errorf("%s was read", private)
		}
	}
}
