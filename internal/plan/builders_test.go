package plan

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

type (
	roleSet         = Set[role.Role]
	roleProposal    = Proposal[role.Role]
	roleMemory      = Memory[role.Role]
	roleObservation = Observation[role.Role]
	rolePlan        = Plan[role.Role]
	roleBodies      = item.Bodies[role.Role]
	rolePredecessor = Predecessor[role.Role]
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line can still choose another
	m.Run()
}

// roles reads words such as "a b=monitor": a role a that allows nothing, and a role b with a cluster privilege.
// Commas separate privileges, and "app:read" is one of the application app.
func roles(words string) roleBodies {
	all := roleBodies{}
	for word := range strings.FieldsSeq(words) {
		name, privileges, _ := strings.Cut(word, "=")
		var cluster, applications []string
		for privilege := range strings.FieldsFuncSeq(privileges, func(r rune) bool { return r == ',' }) {
			if ofApp, found := strings.CutPrefix(privilege, "app:"); found {
				applications = append(applications, `{"application":"app","resources":["*"],"privileges":["`+ofApp+`"]}`)
			} else {
				cluster = append(cluster, `"`+privilege+`"`)
			}
		}
		all[name] = body(`{"cluster":[` + strings.Join(cluster, ",") + `],"applications":[` + strings.Join(applications, ",") + `]}`)
	}
	return all
}

func body(text string) role.Role {
	parsed, problems := role.ParseText(text)
	if len(problems) > 0 {
		panic(problems[0])
	}
	return parsed
}

const (
	teamA, teamB      = `"query":{"term":{"team":"a"}}`, `"query":{"term":{"team":"b"}}`
	onlyName, onlyPay = `"field_security":{"grant":["name"]}`, `"field_security":{"grant":["pay"]}`
)

// entry writes an index entry: entry("a b", "read write", teamA).
func entry(names, privileges string, limits ...string) string {
	list := func(words string) string { return `["` + strings.ReplaceAll(words, " ", `","`) + `"]` }
	return "{" + strings.Join(append([]string{`"names":` + list(names), `"privileges":` + list(privileges)}, limits...), ",") + "}"
}

func ofEntries(entries ...string) role.Role {
	return body(`{"indices":[` + strings.Join(entries, ",") + `]}`)
}

func patterns(words string) wildcard.List { return wildcard.ParseList(strings.Fields(words)) }

// set builds a state or a configuration: set("a b", prune("*")).
func set(words string, options ...option) roleSet {
	s := roleSet{Items: roles(words)}
	for _, apply := range options {
		apply(&s)
	}
	return s
}

type option func(*roleSet)

func prune(words string) option       { return func(s *roleSet) { s.Prune = patterns(words) } }
func overwrite(words string) option   { return func(s *roleSet) { s.Overwrite = patterns(words) } }
func neverDelete(words string) option { return func(s *roleSet) { s.NeverDelete = patterns(words) } }
func maxDeletions(limit int) option   { return func(s *roleSet) { s.MaxDeletions = &limit } }
func forbid(words string) option      { return func(s *roleSet) { s.ForbidWidening = patterns(words) } }
func restoring(words string) option   { return func(s *roleSet) { s.AllowRestoring = patterns(words) } }
func lastApplied(words string) option {
	return func(s *roleSet) { s.Memory.LastApplied = roles(words) }
}
func yielded(words string) option { return func(s *roleSet) { s.Memory.Yielded = roles(words) } }

func approve(words string) option {
	return func(s *roleSet) {
		for pattern, approved := range roles(words) {
			s.AllowWidening = append(s.AllowWidening, NewApproval(wildcard.Parse(pattern), approved))
		}
	}
}

// with adds a role that has index entries.
func with(name string, entries ...string) option {
	return func(s *roleSet) { s.Items[name] = ofEntries(entries...) }
}

func approveEntries(pattern string, entries ...string) option {
	return func(s *roleSet) {
		s.AllowWidening = append(s.AllowWidening, NewApproval(wildcard.Parse(pattern), ofEntries(entries...)))
	}
}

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
	seen := roleObservation{Existing: map[string]*role.Stored{}, Strays: roles(words), AreStraysKnown: !p.Unknown.HidesDeletions()}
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
	return compare(RoleJudge{Proposal: p}, onServer(p, server))
}

func compare(judge RoleJudge, seen roleObservation) rolePlan {
	planned := Decide(judge.Proposal, seen)
	planned.Changes = judge.Compare(planned.Changes)
	return planned
}

func wantLines(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("\n got %q\nwant %q", got, want)
	}
}

// wantProblems takes each as "error: Summary" or "warning: Summary", and then any parts of its message after " … ".
func wantProblems(t *testing.T, got diag.Problems, want ...string) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("\n got %+v\nwant %q", got, want)
	}
	for i, problem := range got {
		heading, parts := "error: "+problem.Summary, strings.Split(want[i], " … ")
		if problem.IsWarning {
			heading = "warning: " + problem.Summary
		}
		isMissing := func(part string) bool { return !strings.Contains(problem.Message, part) }
		if heading != parts[0] || slices.ContainsFunc(parts[1:], isMissing) {
			t.Errorf("\n got %s: %s\nwant %s", heading, problem.Message, want[i])
		}
	}
}
