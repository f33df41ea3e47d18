package plan

import (
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/sketch"
)

type (
	roleSet         = Set[role.Role]
	roleProposal    = Proposal[role.Role]
	roleMemory      = Memory[role.Role]
	roleObservation = Observation[role.Role]
	rolePlan        = Plan[role.Role]
	rolePredecessor = Predecessor[role.Role]
)

// set builds a state or a configuration: set("a b", prune("*")).
func set(words string, options ...option) roleSet {
	s := roleSet{Items: sketch.Roles(words)}
	for _, apply := range options {
		apply(&s)
	}
	return s
}

type option func(*roleSet)

func prune(words string) option     { return func(s *roleSet) { s.Prune = sketch.Patterns(words) } }
func overwrite(words string) option { return func(s *roleSet) { s.Overwrite = sketch.Patterns(words) } }
func neverDelete(words string) option {
	return func(s *roleSet) { s.NeverDelete = sketch.Patterns(words) }
}
func maxDeletions(limit int) option { return func(s *roleSet) { s.MaxDeletions = &limit } }
func lastApplied(words string) option {
	return func(s *roleSet) { s.Memory.LastApplied = sketch.Roles(words) }
}
func yielded(words string) option { return func(s *roleSet) { s.Memory.Yielded = sketch.Roles(words) } }

func marked(name string, marks item.Flags) option {
	return func(s *roleSet) { s.Memory.Flags = map[string]item.Flags{name: marks} }
}

func create(desired roleSet) roleProposal        { return roleProposal{Desired: desired, IsCreate: true} }
func update(prior, desired roleSet) roleProposal { return roleProposal{Prior: prior, Desired: desired} }

func (p Proposal[B]) but(unknown Unknown) Proposal[B] {
	p.Unknown = unknown
	return p
}

func unknownValues(names string) Unknown {
	unknown := Unknown{Values: map[string][]diag.Path{}}
	for name := range strings.FieldsSeq(names) {
		unknown.Values[name] = []diag.Path{diag.At("run_as")}
	}
	return unknown
}

// onServer is the observation of a server that has these roles besides those of the prior state.
func onServer(p roleProposal, words string) roleObservation {
	seen := roleObservation{Existing: map[string]*role.Stored{}, Strays: sketch.Roles(words), AreStraysKnown: !p.Unknown.HidesDeletions()}
	for name := range p.Desired.Items {
		if existing, exists := seen.Strays[name]; exists {
			seen.Existing[name] = &role.Stored{Body: existing}
		} else if !p.Prior.Has(name) {
			seen.Existing[name] = nil
		}
	}
	return seen
}

func decide(p roleProposal, server string) rolePlan {
	return Decide(p, onServer(p, server))
}
