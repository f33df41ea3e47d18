package reconcile

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// roles reads words such as "a b=monitor": a role a that allows nothing, and a role b with a cluster privilege.
func roles(words string) Roles {
	all := Roles{}
	for word := range strings.FieldsSeq(words) {
		name, privilege, _ := strings.Cut(word, "=")
		all[name] = role.Role{Cluster: strings.Fields(privilege)}
	}
	return all
}

func patterns(words string) wildcard.List { return wildcard.ParseList(strings.Fields(words)) }

// onServer is the observation of a server that has these roles besides those of the prior state.
func onServer(p Proposal, words string) observation {
	seen := observation{newcomers: map[string]*role.Stored{}, strays: roles(words), straysKnown: !p.Unknown.hidesDeletions()}
	for name := range p.Desired.Roles {
		seen.newcomers[name] = nil
		if existing, exists := seen.strays[name]; exists {
			seen.newcomers[name] = &role.Stored{Role: existing}
		}
	}
	return seen
}

func TestDecide(t *testing.T) {
	marked := func(marks role.Marks) Set {
		return Set{Roles: roles("a=all"), Memory: Memory{Marks: map[string]role.Marks{"a": marks}}}
	}
	tests := []struct {
		name     string
		proposal Proposal
		server   string
		want     []string
	}{
		{
			name:     "each verdict, sorted",
			proposal: Proposal{Prior: Set{Roles: roles("d c b=all e")}, Desired: Set{Roles: roles("a b=monitor c"), Protection: Protection{NeverDelete: patterns("e")}}},
			want:     []string{"a created [is new]", "b updated []", "c noop []", "d deleted []", "e released []"},
		},
		{
			name:     "newcomers that exist",
			proposal: Proposal{Desired: Set{Roles: roles("a b=all")}},
			server:   "a b other",
			want:     []string{"a noop [] foreign", "b updated [gains cluster privilege all] foreign"},
		},
		{
			name:     "strays",
			proposal: Proposal{Desired: Set{Prune: patterns("s*"), Protection: Protection{NeverDelete: patterns("s2")}}},
			server:   "s1 s2 other",
			want:     []string{"s1 deleted [] foreign"},
		},
		{
			name:     "unknown bodies",
			proposal: Proposal{Prior: Set{Roles: roles("a")}, Desired: Set{Roles: roles("a b")}, Unknown: Unknown{Bodies: map[string]bool{"a": true, "b": true}}},
			want:     []string{"a  []", "b created [is new]"},
		},
		{
			name:     "unknown names drop nothing yet",
			proposal: Proposal{Prior: Set{Roles: roles("a")}, Unknown: Unknown{Names: true}},
		},
		{
			name:     "a disabled role comes back",
			proposal: Proposal{Prior: marked(role.Marks{Disabled: true}), Desired: Set{Roles: roles("a=monitor")}},
			want:     []string{"a updated [is no longer disabled by the licence]"},
		},
		{
			name:     "a write drops an unknown key",
			proposal: Proposal{Prior: marked(role.Marks{UnknownKeys: []string{`"deny"`}}), Desired: Set{Roles: roles("a=monitor")}},
			want:     []string{`a updated [may gain access by dropping "deny" (could not be compared: the provider does not know the key)]`},
		},
	}
	for _, test := range tests {
		var got []string
		changes := decide(test.proposal, onServer(test.proposal, test.server))
		changes = compare(changes, nil)
		for _, change := range changes {
			line := fmt.Sprint(change.Name, " ", change.Verdict, " ", change.Gains)
			if change.IsForeign {
				line += " foreign"
			}
			got = append(got, line)
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%s:\n got %q\nwant %q", test.name, got, test.want)
		}
	}
}
