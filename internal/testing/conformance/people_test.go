package conformance

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-esroles/internal/lists"
)

const runsInEstate = 5

// Each run is planned under some random rules of protect. It is then applied without them, so that
// the node can judge the warning, the rules that passed, and also those that refused.
// The flags -estates and -estate-seed choose the companies. The share of wrong names is that of all of them together.
func TestPeopleAreNamedAndProtected(t *testing.T) {
	n, total := connect(t), peopleTally{}
	names := n.createCompanyData()
	for i := range uint64(*estates) {
		t.Run(fmt.Sprint("seed ", *estateSeed+i), func(t *testing.T) {
			n := n
			n.t = t
			c := newCompany(n, names, rand.New(rand.NewPCG(*estateSeed+i, 0)))
			for range runsInEstate {
				r := c.run()
				r.judgeWarnings(total)
				r.judgeRules(total)
				r.logFindings()
			}
		})
	}
	for _, what := range lists.SortedKeys(total) {
		t.Logf("%5d %s", total[what], what)
	}
	if wrong, named := total[namedWrongly], total[namedInAll]; named == 0 || wrong*20 > named {
		t.Errorf("%d of %d are named wrongly", wrong, named)
	}
}

// peopleTally counts by what is counted.
type peopleTally map[string]int

// trial is one run of a company's two sets, with what the plan said and what the node then did.
type trial struct {
	*company
	edits                  string
	rules                  []triedRule
	diagnostics            []*tfprotov6.Diagnostic
	before, between, after census
	findings               []string
}

func (c *company) run() *trial {
	c.renewKeysOfStaff()
	r := &trial{company: c, before: c.takeCensus(), edits: c.edit()}
	r.rules = c.randomRules()
	first, second := c.roles, c.mappings
	if c.sometimes(2) {
		first, second = second, first
	}
	planning := c.newProcess(protectionsOf(r.rules)...)
	r.diagnostics = append(first.refreshAndPlan(planning).Diagnostics, second.refreshAndPlan(planning).Diagnostics...)

	applying := c.newProcess()
	first.apply(applying)
	r.between = c.takeCensus()
	second.apply(applying)
	r.after = c.takeCensus()
	return r
}

// note is for what the plan says needlessly, and fail for what it misses.
func (r *trial) note(format string, args ...any) {
	r.findings = append(r.findings, fmt.Sprintf(format, args...))
}

func (r *trial) fail(format string, args ...any) {
	r.t.Fail()
	r.note("MISSED: "+format, args...)
}

func (r *trial) logFindings() {
	if len(r.findings) == 0 {
		return
	}
	texts := append(slices.Clone(r.findings), r.edits, r.describe())
	for _, diagnostic := range r.diagnostics {
		if isOfPeople(diagnostic) || diagnostic.Severity == tfprotov6.DiagnosticSeverityError {
			texts = append(texts, diagnostic.Summary, diagnostic.Detail)
		}
	}
	r.t.Log(strings.ReplaceAll(strings.Join(texts, "\n"), r.prefix, "§"))
}
