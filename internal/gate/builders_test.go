package gate_test

import (
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/sketch"
	"terraform-provider-esroles/internal/wildcard"
)

type (
	roleMemory = plan.Memory[role.Role]
	roleBodies = item.Bodies[role.Role]
)

// gatedSet is a state or a configuration.
type gatedSet[B item.Body[B]] struct {
	plan.Set[B]
	gate.Gate[B]
}

type roleSet = gatedSet[role.Role]

// edit is a run of one set.
type edit[B item.Body[B]] struct {
	Prior, Desired gatedSet[B]
	IsCreate       bool
	Unknown        plan.Unknown
}

type roleProposal = edit[role.Role]

func (e edit[B]) proposal() plan.Proposal[B] {
	return plan.Proposal[B]{Prior: e.Prior.Set, Desired: e.Desired.Set, IsCreate: e.IsCreate, Unknown: e.Unknown}
}

// judged is what comes of a run.
type judged[B item.Body[B]] struct {
	gate.Decision[B]
	Changes effect.Changes[B]
	Memory  plan.Memory[B]
}

// judge takes the items that the server has besides those of the prior state, and the rest of the cluster.
func judge[B item.Body[B]](
	e edit[B], comparer effect.Comparer[B], onServer item.Bodies[B], cluster estate.Estate,
) (judged[B], diag.Problems) {
	seen := plan.Observation[B]{Existing: map[string]*item.Stored[B]{}, Strays: onServer, AreStraysKnown: true}
	for name := range e.Desired.Items {
		if existing, exists := onServer[name]; exists {
			seen.Existing[name] = &item.Stored[B]{Body: existing}
		} else if !e.Prior.Has(name) {
			seen.Existing[name] = nil
		}
	}
	g := e.Desired.Gate
	changes := effect.Of(plan.Decide(e.proposal(), seen).Changes, comparer, g.ForbidWidening, nil)
	cluster = cluster.With(comparer.Overlay(changes.Items(effect.Change[B].Start)))
	decision := g.Judge(gate.Case[B]{
		Changes: changes, Memory: e.Prior.Memory, IsCreate: e.IsCreate, IsComplete: true,
		Unapproved: g.Unapproved(changes, comparer), Lifts: g.Lifts(changes, comparer, cluster),
	})
	memory := e.Prior.Memory
	memory.Approved = decision.Approved
	return judged[B]{decision, changes, memory}, report.Refusal(decision, changes, comparer)
}

func judgeRoles(p roleProposal, server string, cluster estate.Estate) (judged[role.Role], diag.Problems) {
	return judge(p, effect.Roles{ApprovalsFor: p.Desired.ApprovalsFor}, sketch.Roles(server), cluster)
}

func newApproval(pattern wildcard.Pattern, body role.Role) gate.Approval[role.Role] {
	return gate.Approval[role.Role]{Pattern: pattern, Parts: access.EntryByEntry(body)}
}

// set builds a state or a configuration: set("a b", prune("*")).
func set(words string, options ...option) roleSet {
	s := roleSet{Set: plan.Set[role.Role]{Items: sketch.Roles(words)}}
	for _, apply := range options {
		apply(&s)
	}
	return s
}

type option func(*roleSet)

func prune(words string) option { return func(s *roleSet) { s.Prune = sketch.Patterns(words) } }
func neverDelete(words string) option {
	return func(s *roleSet) { s.NeverDelete = sketch.Patterns(words) }
}
func forbid(words string) option {
	return func(s *roleSet) { s.ForbidWidening = sketch.Patterns(words) }
}
func restoring(words string) option {
	return func(s *roleSet) { s.AllowRestoring = sketch.Patterns(words) }
}
func lastApplied(words string) option {
	return func(s *roleSet) { s.Memory.LastApplied = sketch.Roles(words) }
}

func approve(words string) option {
	return func(s *roleSet) {
		for pattern, approved := range sketch.Roles(words) {
			s.AllowWidening = append(s.AllowWidening, newApproval(wildcard.Parse(pattern), approved))
		}
	}
}

// with adds a role that has index entries.
func with(name string, entries ...string) option {
	return func(s *roleSet) { s.Items[name] = sketch.OfEntries(entries...) }
}

func approveEntries(pattern string, entries ...string) option {
	return func(s *roleSet) {
		s.AllowWidening = append(s.AllowWidening, newApproval(wildcard.Parse(pattern), sketch.OfEntries(entries...)))
	}
}

func marked(name string, marks item.Flags) option {
	return func(s *roleSet) { s.Memory.Flags = map[string]item.Flags{name: marks} }
}

func create(desired roleSet) roleProposal        { return roleProposal{Desired: desired, IsCreate: true} }
func update(prior, desired roleSet) roleProposal { return roleProposal{Prior: prior, Desired: desired} }

func (p edit[B]) but(unknown plan.Unknown) edit[B] {
	p.Unknown = unknown
	return p
}

func unknownValues(names string) plan.Unknown {
	unknown := plan.Unknown{Values: map[string][]diag.Path{}}
	for name := range strings.FieldsSeq(names) {
		unknown.Values[name] = []diag.Path{diag.At("run_as")}
	}
	return unknown
}
