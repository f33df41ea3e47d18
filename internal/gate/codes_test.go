package gate_test

import (
	"regexp"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/sketch"
)

var lastLineOfRefusal = regexp.MustCompile(`\n  "REASON" = "([a-z0-9]{26}(?: [a-z0-9]{26})*)"$`)

// codeFor gives the code that a refusal ends with. Ann holds the roles reader and writer.
func codeFor(t *testing.T, p roleProposal, server string) string {
	t.Helper()
	_, problems := judgeRoles(p, server, heldByAnn("reader", "writer"))
	wantRefusal(t, problems, "approve_once")
	match := lastLineOfRefusal.FindStringSubmatch(problems[0].Message)
	if match == nil {
		t.Fatalf("no code ends this:\n%s", problems[0].Message)
	}
	return match[1]
}

func (p edit[B]) approvedBy(code string) edit[B] {
	p.Desired.ApproveOnce = map[string]string{"INC-1": code, "an old one": "matchesnothing"}
	return p
}

func (p edit[B]) remembering(memory plan.Memory[B]) edit[B] {
	p.Prior.Memory = memory
	return p
}

func wantApproved(t *testing.T, p roleProposal, server string) judged[role.Role] {
	t.Helper()
	planned, problems := judgeRoles(p, server, heldByAnn("reader", "writer"))
	sketch.WantProblems(t, problems)
	sketch.WantLines(t, planned.ApprovedFor, "INC-1")
	return planned
}

// Users keep these codes in their configurations. If this test fails, mend the code, not the test.
func TestCodesNeverChange(t *testing.T) {
	everyKey := set("", forbid("*"))
	everyKey.Items["a"] = sketch.Body(`{"cluster":["monitor"],"run_as":["u"],"description":"d","metadata":{"k":1},
		"indices":[{"names":["b","a*"],"privileges":["read"],"allow_restricted_indices":true,
			"query":{"term":{"team":"a"}},"field_security":{"grant":["*"],"except":["pay"]}}],
		"remote_indices":[{"clusters":["eu"],"names":["a"],"privileges":["read"]}],
		"remote_cluster":[{"clusters":["eu"],"privileges":["monitor_enrich"]}],
		"applications":[{"application":"shop","privileges":["buy"],"resources":["*"]}],
		"global":{"application":{"manage":{"applications":["shop"]}}}}`)
	widening := update(set("a b"), set("a=all b=monitor", forbid("*")))
	tests := []struct {
		name     string
		proposal roleProposal
		code     string
	}{
		{"a widening", widening, "cg3ospts5qjgykiagr36j2iji4"},
		{"its second time", widening.remembering(roleMemory{Spent: []string{"cg3ospts5qjgykiagr36j2iji4"}}), "k3vkdnqjoua5fjsxmuyu26lmqs"},
		{"a new role with every key", create(everyKey), "cb4vsmblbuqxqx5rjqykqdpn3p"},
		{"a kept outside edit", update(set("a=all", lastApplied("a")), set("a=all", forbid("*"))), "xloji5fuv53b7xnrdwvxjiktyn"},
		{"a lift", tidying("*", with("reader", sketch.Entry("logs-*", "read", sketch.TeamA))), "i37c7ex3yzmvxhihgyikvk6344"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) { wantApproved(t, test.proposal.approvedBy(test.code), "") })
	}
}

func TestCodesAddUp(t *testing.T) {
	const many = "c d e f g h i j k l m"
	widened := func(words string) roleProposal { return update(set("a b"), set(words, forbid("*"))) }
	ofA, ofB, ofMany := codeFor(t, widened("a=all b"), ""), codeFor(t, widened("a b=all"), ""), codeFor(t, widened("a b "+many), "")
	sketch.WantLines(t, strings.Fields(codeFor(t, widened("a=all b=all"), "")), ofA, ofB)
	sketch.WantLines(t, strings.Fields(ofMany), ofMany)

	merged := widened("a=all b=all " + many)
	merged.Desired.ApproveOnce = map[string]string{"one": ofA, "two": ofB, "three": ofMany}
	planned, problems := judgeRoles(merged, "", estate.Estate{})
	sketch.WantProblems(t, problems)
	sketch.WantLines(t, planned.ApprovedFor, "one", "three", "two")
	sketch.WantLines(t, planned.Memory.Spending(nil).Spent, lists.SortedSet([]string{ofA, ofB, ofMany})...)

	sketch.WantLines(t, []string{codeFor(t, widened("a=all b=all").approvedBy(ofA), "")}, ofB)
}

func TestCodeStandsForExactlyWhatWasRefused(t *testing.T) {
	before, after := with("a", sketch.Entry("x", "read", sketch.TeamA)), with("a", sketch.Entry("x y", "read write", sketch.TeamA))
	code := codeFor(t, update(set("b=monitor", before), set("b=monitor", after, forbid("*"))), "")
	tests := []struct {
		name           string
		prior, desired roleSet
		isSame         bool
	}{
		{"respelling", set("b=monitor", before), set("b=monitor", with("a", sketch.Entry("y x x", "write read", `"query":"{ \"term\": {\"team\":\"a\"} }"`))), true},
		{"another role narrows", set("b=monitor", before), set("b", after), true},
		{"another role is deleted", set("b=monitor", before), set("", after), true},
		{"another role is approved", set("b=monitor", before), set("b=all", after, approve("b=all")), true},
		{"another role widens", set("b=monitor", before), set("b=all", after), false},
		{"one more index", set("", before), set("", with("a", sketch.Entry("x y z", "read write", sketch.TeamA))), false},
		{"another filter", set("", before), set("", with("a", sketch.Entry("x y", "read write", sketch.TeamB))), false},
		{"another start", set("a"), set("", after), false},
		{"another name", set("", with("c", sketch.Entry("x", "read", sketch.TeamA))), set("", with("c", sketch.Entry("x y", "read write", sketch.TeamA))), false},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			forbid("*")(&test.desired)
			p := update(test.prior, test.desired).approvedBy(code)
			if test.isSame {
				wantApproved(t, p, "")
			} else if codeFor(t, p, "") == code {
				t.Error("the code is the same")
			}
		})
	}
}

func TestCodeCoversWhateverTheGateRefuses(t *testing.T) {
	for name, p := range map[string]roleProposal{
		"a new role":          create(set("a=all", forbid("*"))),
		"restoring":           update(set("a", lastApplied("a=all")), set("a=all", forbid("*"))),
		"a kept outside edit": update(set("a=all", lastApplied("a")), set("a=all", forbid("*"))),
		"a stray":             update(set("", prune("*")), set("stray=all", forbid("*"))),
		"a lift":              tidying("*", with("reader", sketch.Entry("logs-*", "read", sketch.TeamA))),
	} {
		t.Run(name, func(t *testing.T) { wantApproved(t, p.approvedBy(codeFor(t, p, "stray=all")), "stray=all") })
	}
}

func TestCodeIsSpentOnceApplied(t *testing.T) {
	p := update(set("a"), set("a=all", forbid("*")))
	first := codeFor(t, p, "")
	again := p.remembering(wantApproved(t, p.approvedBy(first), "").Memory.Spending([]string{"a"}))
	second := codeFor(t, again.approvedBy(first), "")
	if second == first {
		t.Fatal("the refusal gives the code that is spent")
	}
	wantApproved(t, again.approvedBy(second), "")
	wantApproved(t, p.approvedBy(second), "") // on a cluster that sees the change for the first time
}

func TestCodeCoversTheRestOfAFailedUpdate(t *testing.T) {
	whole := update(set("a b"), set("a=monitor b=monitor", forbid("*")))
	code := codeFor(t, whole, "")
	memory := wantApproved(t, whole.approvedBy(code), "").Memory.Spending([]string{"a"})
	tests := []struct{ name, prior, desired, code, refusal string }{
		{"the rest", "a=monitor b", "a=monitor b=monitor", code, ""},
		{"more than the rest", "a=monitor b", "a=monitor b=all", code, "b: gains cluster privilege all"},
		{"another role too", "a=monitor b", "a=monitor b=monitor c", code, "stops 1 role … c: is new"},
		{"what was written and then revoked", "a b", "a=monitor b=monitor", code, "stops 1 role … a: gains"},
		{"the code is withdrawn", "a=monitor b", "a=monitor b=monitor", "", "b: gains"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			p := update(set(test.prior), set(test.desired, forbid("*"))).remembering(memory).approvedBy(test.code)
			_, problems := judgeRoles(p, "", estate.Estate{})
			wantRefusal(t, problems, test.refusal)
		})
	}
}
