package plan

import (
	"crypto/rand"
	"fmt"
	"maps"

	"github.com/go-json-experiment/json"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
)

// Memory is what a set knows besides its attributes. Terraform keeps it as private data, in state
// and in plans. It is part of the state format: fields may be added, but never change their meaning.
// A refresh that finds nothing new must leave it as it is, or -refresh-only would report a change.
type Memory[B item.Body[B]] struct {
	// IsImported lasts until the refresh that completes the import.
	IsImported bool `json:"imported,omitzero"`

	// Flags and Strays are what the last refresh saw, so that both plans of a run see the same.
	Flags  map[string]item.Flags `json:"marks,omitempty"`
	Strays item.Bodies[B]        `json:"strays,omitempty"`

	// Owners is likewise, for the items that do not bear the state's own owner.
	Owners Owners `json:"owners,omitempty"`

	// LastApplied is what the set last applied, for the items that have since changed outside Terraform.
	LastApplied item.Bodies[B] `json:"last_applied,omitempty"`
	// Gone are those of them that the last refresh did not find, sorted.
	Gone []string `json:"gone,omitempty"`
	// MustClearCaches means that an apply may have changed items, and could not clear the server's caches.
	MustClearCaches bool `json:"must_clear_caches,omitzero"`

	// Cluster is the UUID of the cluster that the set was last applied to, if that would say.
	Cluster string `json:"cluster_uuid,omitempty"`

	// Spent are the codes of approve_once that have been applied, sorted.
	Spent []string `json:"spent,omitempty"`
	// Approved are the items that pass the gate by such a code: in a plan, or after an update failed to write them.
	Approved map[string]Approved `json:"approved,omitempty"`

	// Yielded are the items that left this state because another held them too.
	Yielded item.Bodies[B] `json:"yielded,omitempty"`
	// YieldedTo is the protection of those other states. If this one is deposed, that is its successor's.
	YieldedTo Protection `json:"yielded_to,omitzero"`

	// Only a plan has these.
	ID               SetID         `json:"ticket,omitempty"`
	Successor        *Successor[B] `json:"successor,omitempty"`
	DestroyPlannedBy string        `json:"destroy_planned_by,omitempty"`
	// LeftToOthers are the items that a destroy does not delete, since another set wants them. They are sorted.
	LeftToOthers []string `json:"spared,omitempty"`
}

// SetID identifies a set within one process, in place of the address that Terraform never tells.
type SetID string

func (m Memory[B]) WithID() Memory[B] {
	if m.ID == "" {
		m.ID = SetID(rand.Text())
	}
	return m
}

func (m Memory[B]) WithoutPlan() Memory[B] {
	m.ID, m.Successor, m.DestroyPlannedBy, m.LeftToOthers = "", nil, "", nil
	return m
}

// WithDrift notes how the items that the state had have fared on the server.
func (m Memory[B]) WithDrift(recorded, current item.Bodies[B]) Memory[B] {
	lastApplied := item.Bodies[B]{}
	maps.Copy(lastApplied, recorded)
	maps.Copy(lastApplied, m.LastApplied)
	maps.DeleteFunc(lastApplied, current.HasSame)
	m.LastApplied = lastApplied
	return m
}

func (m Memory[B]) lastApplied(name string) *B {
	if applied, hasDrifted := m.LastApplied[name]; hasDrifted {
		return &applied
	}
	return nil
}

func (m Memory[B]) LeavesToOthers(name string) bool { return lists.HasSorted(m.LeftToOthers, name) }

// DecodeMemory reads private data. A set that has none remembers nothing.
func DecodeMemory[B item.Body[B]](private []byte) (Memory[B], error) {
	var memory Memory[B]
	if len(private) == 0 {
		return memory, nil
	}
	if err := json.Unmarshal(private, &memory); err != nil {
		return Memory[B]{}, fmt.Errorf("the private data of a set cannot be read: %w", err)
	}
	return memory, nil
}

// Encode gives the private data, which is nil when there is nothing to remember.
func (m Memory[B]) Encode() ([]byte, error) {
	private, err := json.Marshal(m, json.Deterministic(true))
	if string(private) == "{}" {
		return nil, err
	}
	return private, err
}

// Approved is how the change of one item has passed the gate.
type Approved struct {
	Codes  []string `json:"codes"`
	Digest string   `json:"digest"`
}

// CodesOf gives the codes by which items pass, sorted.
func CodesOf(approved map[string]Approved) (codes []string) {
	for _, passed := range approved {
		codes = append(codes, passed.Codes...)
	}
	return lists.SortedSet(codes)
}

// Spending gives the memory after an apply that has written these items. Its codes are spent,
// and from now on cover only the changes that it has not made.
func (m Memory[B]) Spending(written []string) Memory[B] {
	m.Spent, m.Approved = lists.SortedSet(m.Spent, CodesOf(m.Approved)), maps.Clone(m.Approved)
	for _, name := range written {
		delete(m.Approved, name)
	}
	return m
}
