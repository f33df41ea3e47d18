package sets

import (
	"regexp"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
	"terraform-provider-esroles/internal/tfvalue"
)

func texts(items ...string) textList { return tfvalue.ListOf(items, tfvalue.Known) }

func oneEntry(key, value string) textMap {
	return tfvalue.Known(map[string]text{key: tfvalue.Known(value)})
}

func readOn(name string) string {
	return `{"indices":[{"names":["` + name + `"],"privileges":["read"]}]}`
}

func rule(access text, except ...string) tfvalue.Map[accessRuleBlock] {
	block := accessRuleBlock{Access: access, Except: texts(except...)}
	return tfvalue.Known(map[string]tfvalue.Value[accessRuleBlock]{"hr": tfvalue.Known(block)})
}

func ruleAgainst(name string, except ...string) tfvalue.Map[accessRuleBlock] {
	return rule(tfvalue.Known(readOn(name)), except...)
}

func TestGuardThatCannotWorkSaysSo(t *testing.T) {
	const slip, noGate = "does not do what it seems to: ", "warning: Approvals without a gate: "
	tests := []struct {
		name   string
		guards roleModel
		want   string // how the one problem starts
	}{
		{"sound guards", roleModel{shared: shared{Settings: Settings{ForbidWidening: texts("team_*"), AllowWidening: oneEntry("*", readOn("a"))}}, ForbidAccess: ruleAgainst("hr-*")}, ""},
		{"null access", roleModel{ForbidAccess: rule(text{})}, `error: Invalid forbid_access: forbid_access "hr", access: it is null`},
		{"unknown access", roleModel{ForbidAccess: rule(tfvalue.Unknown[string]())}, ""},
		{"a rule that matches nothing", roleModel{ForbidAccess: ruleAgainst("/a&b/")}, `error: Invalid forbid_access: forbid_access "hr", access: its patterns match no name`},
		{"a rule that excepts all", roleModel{ForbidAccess: ruleAgainst("hr-*", "*")}, `error: Invalid forbid_access: forbid_access "hr", except`},
		{"upper case in a rule", roleModel{ForbidAccess: ruleAgainst("HR-*")}, "warning: Names in forbid_access that look unintended"},
		{"upper case in an approval", roleModel{shared: shared{Settings: Settings{ForbidWidening: texts("*"), AllowWidening: oneEntry("*", readOn("HR-*"))}}}, "warning: Names in allow_widening that look unintended"},
		{"allow_widening alone", roleModel{shared: shared{Settings: Settings{AllowWidening: oneEntry("*", "{}")}}}, noGate},
		{"allow_restoring alone", roleModel{shared: shared{Settings: Settings{AllowRestoring: texts("*")}}}, noGate},
		{"approve_once alone", roleModel{shared: shared{Settings: Settings{ApproveOnce: oneEntry("why", "code")}}}, noGate},
		{"an unknown gate", roleModel{shared: shared{Settings: Settings{ForbidWidening: tfvalue.Unknown[[]text](), AllowRestoring: texts("*")}}}, ""},
		{"an idle pattern", roleModel{shared: shared{Settings: Settings{ForbidWidening: texts("*", "Team_*")}}}, `warning: A pattern in forbid_widening guards nothing: "Team_*": No role that this set declares matches`},
		{"a comma list", roleModel{shared: shared{Settings: Settings{ForbidWidening: texts("team_*,b")}}}, "warning: A pattern in forbid_widening " + slip + `"team_*,b": "team_*,b" is one pattern`},
		{"a regular expression", roleModel{shared: shared{Settings: Settings{ForbidWidening: texts("team_.*")}}}, "warning: A pattern in forbid_widening " + slip + `"team_.*": "team_.*" is not read as`},
		{"outer spaces", roleModel{shared: shared{Settings: Settings{ForbidWidening: texts("team_* ")}}}, "warning: A pattern in forbid_widening " + slip + `"team_* ": "team_* " starts or ends`},
		{"a slip in never_delete", roleModel{shared: shared{Settings: Settings{NeverDelete: texts("a,b")}}}, "warning: A pattern in never_delete " + slip},
		{"a slip in except", roleModel{ForbidAccess: ruleAgainst("hr-*", "a,b")}, "warning: A pattern in except " + slip},
		{"a slip in an approval's key", roleModel{shared: shared{Settings: Settings{ForbidWidening: texts("*"), AllowWidening: oneEntry("a,b", "{}")}}}, "warning: A pattern in allow_widening " + slip},
	}
	for _, test := range tests {
		config := test.guards
		config.RolesJSON = oneEntry("team_a", "{}")
		_, problems := config.propose()
		var got []string
		for _, problem := range problems {
			severity := "error: "
			if problem.IsWarning {
				severity = "warning: "
			}
			got = append(got, severity+problem.Summary+": "+problem.Message)
		}
		isAsWanted := len(got) == 1 && strings.HasPrefix(got[0], test.want)
		if test.want == "" && len(got) > 0 || test.want != "" && !isAsWanted {
			t.Errorf("%s:\n got %q\nwant %q", test.name, got, test.want)
		}
	}
}

func TestReviewSaysWhichWayAGuardChanges(t *testing.T) {
	limit := func(count tfvalue.Number) roleModel {
		return roleModel{shared: shared{Settings: Settings{MaxDeletions: tfvalue.Known(count)}}}
	}
	const filtered = `{"indices":[{"names":["a"],"privileges":["read"],"query":{"term":{"team":"a"}}}]}`
	tests := []struct {
		tight, loose        roleModel
		loosened, tightened string
	}{
		{roleModel{shared: shared{Settings: Settings{ForbidWidening: texts("*")}}}, roleModel{}, "forbid_widening no longer covers all of `*`", "forbid_widening now covers `*`"},
		{roleModel{shared: shared{Settings: Settings{NeverDelete: texts("*")}}}, roleModel{shared: shared{Settings: Settings{NeverDelete: texts("a")}}}, "never_delete no longer covers all of `*`", "never_delete now covers `*`"},
		{roleModel{}, roleModel{shared: shared{Settings: Settings{AllowRestoring: texts("a")}}}, "allow_restoring now covers `a`", "allow_restoring no longer covers all of `a`"},
		{roleModel{}, roleModel{shared: shared{Settings: Settings{Overwrite: texts("a")}}}, "overwrite now covers `a`", "overwrite no longer covers all of `a`"},
		{limit("0"), limit("5"), "max_deletions goes from 0 to 5", "max_deletions goes from 5 to 0"},
		{limit("0"), roleModel{}, "max_deletions goes from 0 to no limit", "max_deletions goes from no limit to 0"},
		{
			roleModel{}, roleModel{shared: shared{Settings: Settings{AllowWidening: oneEntry("*", filtered)}}},
			"allow_widening for `*` now covers read on `a`, filtered", "allow_widening for `*` no longer covers read on `a`, filtered",
		},
		{
			roleModel{shared: shared{Settings: Settings{AllowWidening: oneEntry("*", filtered)}}}, roleModel{shared: shared{Settings: Settings{AllowWidening: oneEntry("*", readOn("a"))}}},
			"allow_widening for `*` now covers all documents on `a`, unfiltered", "allow_widening for `*` no longer covers all documents on `a`, unfiltered",
		},
		{
			roleModel{ForbidAccess: ruleAgainst("hr-*")}, roleModel{},
			"forbid_access `\"hr\"` no longer covers read on `hr-*`", "forbid_access `\"hr\"` now covers read on `hr-*`",
		},
		{
			roleModel{ForbidAccess: ruleAgainst("hr-*")}, roleModel{ForbidAccess: ruleAgainst("hr-*", "a")},
			"forbid_access `\"hr\"`: its except now covers `a`", "forbid_access `\"hr\"`: its except no longer covers all of `a`",
		},
	}
	wantReview := func(before, after roleModel, want string) {
		NewRoleSet().putResults(&after, &before, report.Run[role.Role]{Plan: plan.Plan[role.Role]{IsComplete: true}, Guards: after.guardChangesSince(&before)})
		got := after.Review.V
		if diff := cmp.Diff("0 created, 0 updated, 0 deleted, 0 unchanged.\n\n"+want+"\n", got); diff != "" {
			t.Error(diff)
		}
	}
	for _, test := range tests {
		wantReview(test.tight, test.loose, "Guards loosened:\n- "+test.loosened)
		wantReview(test.loose, test.tight, "Guards tightened:\n- "+test.tightened)
	}
	pruning := roleModel{shared: shared{Settings: Settings{Prune: texts("a")}}}
	wantReview(roleModel{}, pruning, "Prunes more:\n- prune now covers `a`")
	wantReview(pruning, roleModel{}, "Prunes less:\n- prune no longer covers all of `a`")
}

func TestRespeltGuardIsNoChange(t *testing.T) {
	before := roleModel{shared: shared{Settings: Settings{ForbidWidening: texts("a", "b*"), AllowWidening: oneEntry("a", readOn("a"))}}}
	after := roleModel{shared: shared{Settings: Settings{ForbidWidening: texts("b*", "a", "bc"), AllowWidening: oneEntry("a", " "+readOn("a"))}}}
	if changes := after.guardChangesSince(&before); len(changes) > 0 {
		t.Errorf("got %v", changes)
	}
}

// gated declares the roles a and b with one body, under the gate.
func gated(body, code string) *roleModel {
	config := declare(map[string]string{"a": body, "b": body}, nil)
	config.ForbidWidening, config.ApproveOnce = texts("*"), oneEntry("INC-1", code)
	return config
}

// refusedCode gives the code that the gate offers.
func refusedCode(d *driver, config *roleModel) string {
	d.t.Helper()
	_, _, err := d.plan(config)
	if err == nil {
		d.t.Fatalf("the gate let it through")
	}
	_, code, _ := strings.Cut(regexp.MustCompile(`"REASON" = "[\w ]+`).FindString(err.Error()), `= "`)
	if code == "" {
		d.t.Fatalf("there is no code in: %v", err)
	}
	return code
}

func TestCodeLastsUntilItsChangeIsWhollyApplied(t *testing.T) {
	d, stop := newDriver(t, simulator.Config{})
	defer stop()
	d.check(d.apply(gated("{}", refusedCode(d, gated("{}", "")))))

	onCall := readOn("customers")
	code := refusedCode(d, gated(onCall, ""))
	_, planned, err := d.plan(gated(onCall, code))
	d.check(err)
	if text := d.model(planned).Review.V; !strings.Contains(text, "Approved once, for:\n- `\"INC-1\"`") {
		t.Error(text)
	}

	d.sim.Inject(proxy.Fault{Effect: proxy.FailRoles("mapper_parsing_exception", "no", "b")})
	if d.apply(gated(onCall, code)) == nil {
		t.Fatal("the update did not fail")
	}
	d.sim.ClearFaults()
	d.wantServer(map[string]string{"a": onCall, "b": "{}"})
	d.check(d.apply(gated(onCall, code)))
	d.wantServer(map[string]string{"a": onCall, "b": onCall})
	d.wantEmptyPlan(gated(onCall, code))

	d.check(d.apply(gated("{}", code)))
	next := refusedCode(d, gated(onCall, code))
	d.check(d.apply(gated(onCall, next)))
}

func TestKeptOutsideEditSpendsItsCode(t *testing.T) {
	d, stop := newDriver(t, simulator.Config{})
	defer stop()
	d.check(d.apply(gated("{}", refusedCode(d, gated("{}", "")))))
	const admin = `{"cluster":["all"]}`
	editByHand := func() {
		d.check(d.sim.Put("a", admin))
		d.check(d.sim.Put("b", admin))
	}
	editByHand()
	code := refusedCode(d, gated(admin, ""))
	d.check(d.apply(gated(admin, code)))
	d.wantEmptyPlan(gated(admin, code))

	d.check(d.apply(gated("{}", code)))
	editByHand()
	if refusedCode(d, gated(admin, code)) == code {
		t.Error("the refusal gives the code that is spent")
	}
}

func TestCodeNeverLiftsForbidAccess(t *testing.T) {
	d, stop := newDriver(t, simulator.Config{})
	defer stop()
	config := gated(readOn("hr-1"), refusedCode(d, gated(readOn("hr-1"), "")))
	config.ForbidAccess = ruleAgainst("hr-*")
	if err := d.apply(config); err == nil || !strings.HasPrefix(err.Error(), "Roles have forbidden access") {
		t.Errorf("got %v", err)
	}
	d.wantServer(nil)
}

func TestCodeCoversAWriteThatWasNeverConfirmed(t *testing.T) {
	d, stop := newDriver(t, simulator.Config{})
	defer stop()
	d.check(d.apply(gated("{}", refusedCode(d, gated("{}", "")))))
	onCall := readOn("customers")
	code := refusedCode(d, gated(onCall, ""))

	var isCutOff atomic.Bool
	d.sim.Inject(proxy.Fault{Effect: proxy.DropAfter(), Match: func(r proxy.Request) bool {
		if strings.Contains(string(r.Body), "customers") {
			isCutOff.Store(true)
		}
		return isCutOff.Load()
	}})
	if d.apply(gated(onCall, code)) == nil {
		t.Fatal("the update did not fail")
	}
	d.sim.ClearFaults()
	d.wantServer(map[string]string{"a": onCall, "b": onCall})
	refusedCode(d, gated(onCall, ""))
	d.check(d.apply(gated(onCall, code)))
	d.wantEmptyPlan(gated(onCall, code))

	d.check(d.apply(gated("{}", code)))
	refusedCode(d, gated(onCall, code))
}

func TestNarrowerApprovalOfAMappingOnlyTightens(t *testing.T) {
	approving := func(roles string) *mappingModel {
		m := &mappingModel{}
		m.AllowWidening = oneEntry("*", `{"roles":["`+roles+`"],"rules":{"field":{"groups":"team"}}}`)
		return m
	}
	changes := approving("team_r*").guardChangesSince(approving("team_*"))
	if len(changes) != 1 || changes[0].Direction != report.Tightens {
		t.Errorf("got %v", changes)
	}
}
