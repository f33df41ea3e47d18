package plan

import (
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/sketch"
)

func guard(p roleProposal, seen roleObservation, tainted *roleSet) diag.Problems {
	return Guard(p, seen, Decide(p, seen).Changes, tainted)
}

func TestGuards(t *testing.T) {
	tests := []struct {
		name     string
		proposal roleProposal
		server   string
		want     []string
	}{
		{
			name:     "a takeover",
			proposal: create(set("a")),
			server:   "a",
			want:     []string{`warning: Taking over 1 role … "a" … delete it when the set drops it`},
		},
		{
			name:     "other content",
			proposal: update(set(""), set("a=monitor")),
			server:   "a=all",
			want:     []string{`error: Role already exists … server:     ["all"] … configured: ["monitor"] … add its name to overwrite`},
		},
		{
			name:     "other content in a new set",
			proposal: create(set("a")),
			server:   "a=all",
			want:     []string{"error: Role already exists … (none) … create_before_destroy … use a moved block"},
		},
		{
			name:     "overwrite",
			proposal: create(set("a", overwrite("*"))),
			server:   "a=all",
			want:     []string{"warning: Taking over 1 role"},
		},
		{
			name:     "overwrite covers only what it matches",
			proposal: create(set("a b", overwrite("a"))),
			server:   "a=all b=all",
			want:     []string{`error: Role already exists … "b"`, `warning: Taking over 1 role … "a"`},
		},
		{
			name:     "an unknown overwrite that may match",
			proposal: create(set("a")).but(Unknown{Overwrite: sketch.Patterns("a*")}),
			server:   "a=all",
			want:     []string{"warning: Taking over 1 role"},
		},
		{
			name:     "an unknown overwrite that cannot match",
			proposal: create(set("a")).but(Unknown{Overwrite: sketch.Patterns("b*")}),
			server:   "a=all",
			want:     []string{"error: Role already exists"},
		},
		{
			name:     "at the limit",
			proposal: update(set("a"), set("", maxDeletions(1))),
		},
		{
			name:     "strays count",
			proposal: update(set("a"), set("", prune("*"), maxDeletions(1))),
			server:   "stray",
			want:     []string{`error: Too many deletions … delete 2 roles … "stray" … raise max_deletions to 2 … add it to never_delete`},
		},
		{
			name:     "released roles do not count",
			proposal: update(set("a"), set("", neverDelete("a"), maxDeletions(0))),
		},
		{
			name:     "an update ignores the state's limit",
			proposal: update(set("a", maxDeletions(0)), set("")),
		},
		{
			name:     "deletions that are not known",
			proposal: update(set("a"), set("", maxDeletions(0))).but(Unknown{Names: true}),
			want:     []string{"warning: Deletions cannot be shown yet … -target … set max_deletions"},
		},
		{
			name:     "every guard speaks in one plan",
			proposal: update(set("a b"), set("a=all c", maxDeletions(0))),
			server:   "c=all",
			want: []string{
				"error: Role already exists",
				"error: Too many deletions",
			},
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			sketch.WantProblems(t, guard(test.proposal, onServer(test.proposal, test.server), nil), test.want...)
		})
	}
}

func TestBuiltInRoleIsNeverTakenOver(t *testing.T) {
	builtIn := &role.Stored{Body: sketch.Body(`{"metadata":{"_reserved":true}}`)}
	seen := roleObservation{Existing: map[string]*role.Stored{"a": builtIn}, AreStraysKnown: true}
	sketch.WantProblems(t, guard(create(set("a", overwrite("*"))), seen, nil), "error: Role is built in … Choose another name")
}

func TestGuardsOfAReplacement(t *testing.T) {
	tests := []struct {
		name    string
		old     roleSet
		desired roleSet
		server  string
		want    []string
	}{
		{
			name:    "it obeys the state's limit",
			old:     set("a", maxDeletions(0)),
			desired: set(""),
			want:    []string{"error: Too many deletions … apply that first … untaint … use a moved block"},
		},
		{
			name:    "it obeys its own limit",
			old:     set("a"),
			desired: set("", maxDeletions(0)),
			want:    []string{"error: Too many deletions … add it to never_delete"},
		},
		{
			name:    "dropped and pruned roles count together",
			old:     set("a", maxDeletions(1)),
			desired: set("", prune("s*")),
			server:  "stray",
			want:    []string{"error: Too many deletions … delete 2 roles"},
		},
		{
			name:    "a role that is both counts once",
			old:     set("a", maxDeletions(1)),
			desired: set("", prune("*")),
			server:  "a",
		},
		{
			name:    "it may not prune what the state protects",
			old:     set("", neverDelete("a")),
			desired: set("", prune("*")),
			server:  "a",
			want:    []string{`error: Replacement would delete protected roles … "a" … Apply the change to never_delete first`},
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			p := create(test.desired)
			seen := onServer(p, test.server)
			seen.Predecessor = &rolePredecessor{Set: test.old}
			sketch.WantProblems(t, guard(p, seen, nil), test.want...)
		})
	}
}

func TestGuardsAfterTaint(t *testing.T) {
	tests := []struct {
		name    string
		tainted roleSet
		desired roleSet
		server  string
		matters bool
		want    []string
	}{
		{
			name:    "an edit",
			tainted: set("a"),
			desired: set("a=all"),
			server:  "a",
			matters: true,
			want:    []string{"warning: Editing 1 role of an earlier set … add the names to overwrite … use a moved block"},
		},
		{
			name:    "an edit under overwrite",
			tainted: set("a"),
			desired: set("a=all", overwrite("a")),
			server:  "a",
		},
		{
			name:    "an edit of someone else's role",
			tainted: set("a"),
			desired: set("a b=all"),
			server:  "a b",
			want:    []string{`error: Role already exists … "b"`},
		},
		{
			name:    "a prune of protected roles",
			tainted: set("a", neverDelete("s")),
			desired: set("a", prune("*")),
			server:  "a s",
			matters: true,
			want:    []string{"error: Replacement would delete protected roles … untaint"},
		},
		{
			name:    "a prune over the limit, known by its patterns alone",
			tainted: set("", prune("s*"), maxDeletions(0)),
			desired: set("", prune("s*")),
			server:  "s",
			matters: true,
			want:    []string{"error: Too many deletions"},
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			p := create(test.desired)
			if got := DependsOnTainted(p, decide(p, test.server).Changes, false, test.tainted); got != test.matters {
				t.Errorf("the tainted state matters: %t", got)
			}
			sketch.WantProblems(t, guard(p, onServer(p, test.server), &test.tainted), test.want...)
		})
	}
}
