package reconcile

import (
	"slices"
	"testing"
)

func summaries(report Report) (all []string) {
	for _, problem := range report {
		all = append(all, problem.Summary)
	}
	return all
}

func limit(n int) Protection { return Protection{MaxDeletions: &n} }

func TestGuards(t *testing.T) {
	tests := []struct {
		name           string
		prior, desired Set
		replaced       *predecessor
		server         string
		want           []string
	}{
		{name: "takeover", desired: Set{Roles: roles("a")}, server: "a", want: []string{"Taking over 1 role"}},
		{name: "other content", desired: Set{Roles: roles("a")}, server: "a=all", want: []string{"Role already exists"}},
		{name: "overwrite", desired: Set{Roles: roles("a"), Overwrite: patterns("*")}, server: "a=all", want: []string{"Taking over 1 role"}},
		{name: "at the limit", prior: Set{Roles: roles("a")}, desired: Set{Protection: limit(1)}},
		{
			name: "strays count", prior: Set{Roles: roles("a")}, desired: Set{Prune: patterns("*"), Protection: limit(1)},
			server: "stray", want: []string{"Too many deletions"},
		},
		{name: "an update ignores the state's limit", prior: Set{Roles: roles("a"), Protection: limit(0)}},
		{
			name: "a replacement obeys the state's limit", replaced: &predecessor{Set: Set{Roles: roles("a"), Protection: limit(0)}},
			want: []string{"Too many deletions"},
		},
		{
			name: "a replacement may not prune what the state protects", desired: Set{Prune: patterns("*")}, server: "a",
			replaced: &predecessor{Set: Set{Protection: Protection{NeverDelete: patterns("a")}}},
			want:     []string{"Replacement would delete protected roles"},
		},
		{name: "narrowing", prior: Set{Roles: roles("a=all")}, desired: Set{Roles: roles("a"), Gate: Gate{ForbidWidening: patterns("*")}}},
		{
			name: "widening", prior: Set{Roles: roles("a")}, desired: Set{Roles: roles("a=all"), Gate: Gate{ForbidWidening: patterns("a")}},
			want: []string{"Roles may not be widened"},
		},
	}
	for _, test := range tests {
		p := Proposal{Prior: test.prior, Desired: test.desired}
		changes := decide(p, onServer(p, test.server))
		changes = compare(changes, nil)
		got := summaries(slices.Concat(
			guardTakeovers(changes, p, nil),
			guardDeletions(test.replaced.addDropped(changes, p), p, test.replaced, nil),
			guardWidening(changes, p, nil),
		))
		if !slices.Equal(got, test.want) {
			t.Errorf("%s:\n got %q\nwant %q", test.name, got, test.want)
		}
	}
}

func TestClashesAreFoundInEitherOrder(t *testing.T) {
	holder := Proposal{Prior: Set{Roles: roles("a")}, Desired: Set{Roles: roles("a")}}
	creator := Proposal{Desired: Set{Roles: roles("a")}}
	const mayPrune = "Unknown values could prune another set's roles"
	tests := []struct {
		name         string
		owner, rival Proposal
		want         []string
	}{
		{"declared twice", holder, creator, []string{"Role declared by two sets"}},
		{"pruned", creator, Proposal{Desired: Set{Prune: patterns("*")}}, []string{"Role declared by one set and pruned by another"}},
		{"unknown prune", holder, Proposal{Unknown: Unknown{Prune: patterns("*")}}, []string{mayPrune}},
		{"unknown prune of another prefix", holder, Proposal{Unknown: Unknown{Prune: patterns("b*")}}, nil},
		{"unknown prune of a role that is yet to be made", creator, Proposal{Unknown: Unknown{Prune: patterns("*")}}, nil},
		{"unknown never_delete without prune", holder, Proposal{Unknown: Unknown{NeverDelete: true}}, nil},
		{"unknown owner", Proposal{Prior: holder.Prior, Unknown: Unknown{Names: true}}, Proposal{Desired: Set{Prune: patterns("*")}}, []string{mayPrune}},
		{"unknown names", holder, Proposal{Unknown: Unknown{Names: true}}, nil},
		{
			"unknown names under overwrite", holder, Proposal{Desired: Set{Overwrite: patterns("a")}, Unknown: Unknown{Names: true}},
			[]string{"Unknown names could overwrite another set's roles"},
		},
		{"move", creator, Proposal{Prior: holder.Prior}, []string{"Moving 1 role between sets"}},
		{"two states", holder, Proposal{Prior: holder.Prior}, []string{"Role deleted by one set and held by another"}},
	}
	for _, test := range tests {
		for _, order := range [][]Proposal{{test.owner, test.rival}, {test.rival, test.owner}} {
			planned := claims{sets: map[Ticket]claim{}}
			var report Report
			for _, p := range order {
				report = planned.add(Memory{}.withTicket().Ticket, newClaim(p, nil, decide(p, onServer(p, ""))), true)
			}
			if got := summaries(report); !slices.Equal(got, test.want) {
				t.Errorf("%s:\n got %q\nwant %q", test.name, got, test.want)
			}
		}
	}
}
