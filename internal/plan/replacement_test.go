package plan

import (
	"slices"
	"testing"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/testing/sketch"
)

func TestWhatAReplacementDrops(t *testing.T) {
	tests := []struct {
		name     string
		old      roleSet
		proposal roleProposal
		want     []string
	}{
		{
			name:     "the roles that it no longer declares",
			old:      set("a c"),
			proposal: create(set("b")),
			want:     []string{"a deleted", "b created", "c deleted"},
		},
		{
			name:     "either never_delete keeps a role",
			old:      set("a b", neverDelete("a")),
			proposal: create(set("", neverDelete("b"))),
			want:     []string{"a released", "b released"},
		},
		{
			name:     "nothing while names are unknown",
			old:      set("a"),
			proposal: create(set("")).but(Unknown{Names: true}),
		},
		{
			name:     "nothing while never_delete is unknown",
			old:      set("a"),
			proposal: create(set("")).but(Unknown{NeverDelete: true}),
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			old := &rolePredecessor{Set: test.old}
			sketch.WantLines(t, describe(old.AddDropped(decide(test.proposal, "").Changes, test.proposal)), test.want...)
		})
	}
}

func TestSuccessorLetsTheDestroyDeleteOnlyWhatIsKnown(t *testing.T) {
	tests := []struct {
		name    string
		unknown Unknown
		strays  []string
		mayDrop bool
	}{
		{
			name:    "all is known",
			strays:  []string{"stray"},
			mayDrop: true,
		},
		{
			name:    "names",
			unknown: Unknown{Names: true},
		},
		{
			name:    "never_delete",
			unknown: Unknown{NeverDelete: true},
		},
		{
			name:    "max_deletions",
			unknown: Unknown{MaxDeletions: true},
			strays:  []string{"stray"},
		},
		{
			name:    "prune",
			unknown: Unknown{Prune: sketch.Patterns("x*")},
			mayDrop: true,
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			successor := decide(create(set("b a", prune("s*"))).but(test.unknown), "stray other").Memory.Successor
			sketch.WantLines(t, successor.Names, "a", "b")
			sketch.WantLines(t, lists.SortedKeys(successor.Strays), test.strays...)
			if successor.DropsKnown != test.mayDrop {
				t.Errorf("DropsKnown is %t", successor.DropsKnown)
			}
		})
	}
}

// destroyed is the first half of a replacement, with the plan of its second.
func destroyed(held string, planned roleProposal) *rolePredecessor {
	return &rolePredecessor{Set: set(held), Successor: decide(planned, "").Memory.Successor}
}

func TestPredecessorIsFoundInEitherOrder(t *testing.T) {
	unnamed := create(set("")).but(Unknown{Names: true})
	tests := []struct {
		name    string
		desired roleSet
		want    *rolePredecessor
		other   *rolePredecessor
	}{
		{
			name:    "by the names that were planned",
			desired: set("a b"),
			want:    destroyed("x", create(set("a b"))),
			other:   destroyed("a b", create(set("c"))),
		},
		{
			name:    "a planned name beats roles in common",
			desired: set("a b"),
			want:    destroyed("x", create(set("a"))),
			other:   destroyed("a b", unnamed),
		},
		{
			name:    "by the most roles in common",
			desired: set("a b c"),
			want:    destroyed("a b", unnamed),
			other:   destroyed("c", unnamed),
		},
		{
			name:    "an empty set",
			desired: set(""),
			want:    destroyed("a", create(set(""))),
			other:   destroyed("b", unnamed),
		},
		{
			name:    "not without a role in common",
			desired: set("a"),
			other:   destroyed("b", unnamed),
		},
		{
			name:    "not with another prune",
			desired: set("a"),
			other:   destroyed("a", create(set("a", prune("*")))),
		},
		{
			name:    "not of a set that was planned empty",
			desired: set("a"),
			other:   destroyed("a", create(set(""))),
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			candidates := lists.Filter([]*rolePredecessor{test.want, test.other}, func(old *rolePredecessor) bool { return old != nil })
			for range 2 {
				if got := ChoosePredecessor(candidates, test.desired); got != test.want {
					t.Errorf("got %+v", got)
				}
				slices.Reverse(candidates)
			}
		})
	}
}
