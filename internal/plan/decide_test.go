package plan

import (
	"strings"
	"testing"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/sketch"
)

// describe gives a line for each change.
func describe(changes Changes[role.Role]) (lines []string) {
	for _, change := range changes {
		words := []string{change.Name, string(change.Verdict)}
		if change.IsForeign {
			words = append(words, "foreign")
		}
		lines = append(lines, strings.Join(words, " "))
	}
	return lines
}

func TestVerdicts(t *testing.T) {
	tests := []struct {
		name     string
		proposal roleProposal
		server   string
		want     []string
	}{
		{
			name:     "each verdict, sorted",
			proposal: update(set("d c b=all e"), set("a b=monitor c", neverDelete("e"))),
			want: []string{
				"a created",
				"b updated",
				"c noop",
				"d deleted",
				"e released",
			},
		},
		{
			name:     "the order of privileges is no change",
			proposal: update(set("a=monitor,manage_ilm"), set("a=manage_ilm,monitor")),
			want:     []string{"a noop"},
		},
		{
			name:     "new roles that exist",
			proposal: create(set("a b=all")),
			server:   "a b other",
			want:     []string{"a noop foreign", "b updated foreign"},
		},
		{
			name:     "strays",
			proposal: create(set("", prune("s*"), neverDelete("s2"))),
			server:   "s1 s2 other",
			want:     []string{"s1 deleted foreign"},
		},
		{
			name:     "a dropped role that prune matches is deleted once",
			proposal: update(set("a"), set("", prune("*"))),
			server:   "a",
			want:     []string{"a deleted"},
		},
		{
			name:     "the configuration lifts the never_delete of the state",
			proposal: update(set("a", neverDelete("a")), set("")),
			want:     []string{"a deleted"},
		},
		{
			name:     "unknown values",
			proposal: update(set("a"), set("a b")).but(unknownValues("a b")),
			want:     []string{"a undecided", "b created"},
		},
		{
			name:     "unknown names drop nothing yet",
			proposal: update(set("a"), set("")).but(Unknown{Names: true}),
		},
		{
			name:     "an unknown never_delete prunes nothing yet",
			proposal: update(set("a b"), set("a", prune("*"))).but(Unknown{NeverDelete: true}),
			server:   "stray",
			want:     []string{"a noop"},
		},
		{
			name:     "marks alone cause no write",
			proposal: update(set("a", marked("a", item.Flags{Disabled: true})), set("a")),
			want:     []string{"a noop"},
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			sketch.WantLines(t, describe(decide(test.proposal, test.server).Changes), test.want...)
		})
	}
}

func TestRoleThatASetLetGoOfIsNotForeign(t *testing.T) {
	p := create(set("a=all"))
	seen := onServer(p, "a")
	seen.Unclaimed = map[string]bool{"a": true}
	sketch.WantLines(t, describe(Decide(p, seen).Changes), "a updated")
}
