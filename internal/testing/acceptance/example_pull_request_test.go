package acceptance

import (
	"regexp"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/workspace"
)

const peopleInComment = "#### " + whoGains + "\n\n"

// newSelfServiceEstate applies the example as it is, which needs no code.
func newSelfServiceEstate(t *testing.T) *project {
	needsJQ(t)
	p := newExample(t, "pull-request")
	p.run(0, applyNow)
	return p
}

func (p *project) pasteApproval(comment, team, reason string) {
	p.t.Helper()
	approval := regexp.MustCompile(`(?m)^  "REASON" = "\w+"$`).FindString(comment)
	p.replace("approvals.tf", team+" = {\n    }", team+" = {\n"+strings.Replace(approval, "REASON", reason, 1)+"\n}")
}

func wantInOrder(t *testing.T, comment string, phrases ...string) {
	t.Helper()
	rest := comment
	for _, phrase := range phrases {
		var isFound bool
		if _, rest, isFound = strings.Cut(rest, phrase); !isFound {
			t.Fatalf("%q is missing, or out of order:\n%s", phrase, comment)
		}
	}
}

func TestExamplePullRequestLetsATeamOnboardOnlyItsOwnGroups(t *testing.T) {
	p := newSelfServiceEstate(t)
	p.replace("teams/web/mappings.yml", "[web-devs]", "[web-devs, 'web-```@all']")
	p.replace("teams/payments/mappings.yml", "[payments-oncall]", "[payments-oncall, payments-new]")
	p.replace("main.tf", `["payments-oncall"]`, `["payments-oncall", "typo"]`)
	comment := p.wantScript("plan-comment", 0, "group payments-new", "read on payments-*")
	wantInOrder(t, comment, "`team_payments_readers`", "`team_web_readers`", peopleInComment+"```\nGain:",
		peopleInComment+"````\nGain:", "web-```@all", "read on web-*", "\n````\n", "A name in always is not protected")
	equal(t, "sections about people", 2, strings.Count(comment, whoGains))
	p.run(0, applyNow)
	p.wantRolesAtSignIn(map[string]any{"groups": []string{"payments-new"}}, "team_payments_reader")

	p.signInWithOnly("read_security", "monitor")
	p.replace("teams/web/mappings.yml", "web-devs", "web-devs, sales")
	p.replace("teams/payments/mappings.yml", "[team_payments_reader]", "[team_payments_reader, team_web_reader]")
	p.replace("teams/web/roles.yml", "team_web_reader:",
		"team_payments_mine: {indices: [{names: [payments-*], privileges: [read]}]}\nteam_web_reader:")
	comment = p.wantScript("plan-comment", 2, "gives team_web_reader to", "group sales", "team_payments_mine")
	equal(t, "refusals", 3, strings.Count(comment, "The gate refuses this change."))
}

func TestExamplePullRequestHoldsTeamsToItsRules(t *testing.T) {
	p := newSelfServiceEstate(t)
	const refusal = "A rule in `protect` refuses this change."
	p.replace("teams/web/roles.yml", "[web-*]", "[web-*, payroll-*]")
	p.wantHidden("REASON", p.wantScript("plan-comment", 2, refusal, "only HR sees salaries", "group web-devs"))
	p.replace("teams/web/roles.yml", ", payroll-*", "")

	// This alias is within the team's standing approval.
	if p.sim != nil {
		p.sim.AddIndex("payroll-1", "web-pay")
	} else {
		p.putUntilCleanup("/payroll-1", `{"aliases":{"web-pay":{}}}`)
	}
	p.replace("teams/web/mappings.yml", "[web-devs]", "[web-devs, web-interns]")
	p.write("teams/payments/mappings.yml", "{}")
	p.forgetRequests()
	p.wantScript("plan-comment", 2, refusal, "group web-interns", "read on payroll-1 through alias web-pay",
		"on-call can read payments", "group payments-oncall")
	p.applyFails(breaksRule)
	p.wantMappingsUntouched()
}

func TestExamplePullRequestCountsAJointLiftAsARefusal(t *testing.T) {
	isLong(t)
	needsJQ(t)
	p := newExample(t, "pull-request")
	p.write("versions.tf", workspace.Requirements)
	p.putUser("ann", `"roles":["§directory","§loader"]`)
	p.declareApart("", untidyDirectory, "", untidyLoader)
	p.run(0, applyNow)
	p.declareApart(gate, directory, gate, loader)
	p.wantScript("plan-comment", 2, "The gate refuses this change together with",
		"Apply one set first", peopleInComment)
}

func TestExamplePullRequest(t *testing.T) {
	isLong(t)
	p := newSelfServiceEstate(t)
	p.wantScript("plan-comment", 0, "No set changes.")

	p.replace("teams/web/roles.yml", "[web-*]", "[web-*, refunds-*, 'a```${b}']")
	p.replace("teams/web/mappings.yml", "- field: { groups", "- field: { username: ann }\n      - field: { groups")
	comment := p.wantScript("plan-comment", 2, "Allows less:\n- `team_web_readers`", "The gate refuses",
		"\n````\nforbid_widening", "gains read on refunds-*")
	p.pasteApproval(comment, "web", "Refunds")
	p.wantScript("plan-comment", 0, "Approved once, for:", "Refunds",
		"Allows more:\n- `team_web_reader`", "`refunds-*`")
	p.run(0, applyNow)

	p.run(0, `taint esroles_role_set.team["payments"]`)
	p.wantScript("plan-comment", 0, "The set is replaced", "1 unchanged")

	p.write("main.tf", workspace.Requirements+`resource "terraform_data" "later" { input = "{}" }`+"\n"+
		set("unknown", `roles_json = jsondecode(terraform_data.later.output)`))
	p.wantScript("plan-comment", 0, "destroyed**, with every role", "destroyed**, with every mapping",
		"The review is not known until apply")

	p.write("main.tf", "not a configuration")
	p.wantScript("plan-comment", 1, "The plan failed", "other error")
}

func TestExamplePullRequestCommentHasEveryProblem(t *testing.T) {
	isLong(t)
	needsJQ(t)
	p := newExample(t, "pull-request")
	p.write("versions.tf", workspace.Requirements)
	p.declare(`roles_json = { old = "{}", reader = "{}" }`)
	p.run(0, "apply -auto-approve")
	p.putUser("ann", `"roles":["old","reader"]`)
	p.put("made ``` by hand", `{}`)

	const roles = `roles_json = { reader = jsonencode({ cluster = ["monitor"] }), ` +
		"\"made ``` by hand\" = \"{}\" }\n"
	p.declare(roles)
	p.wantScript("plan-comment", 0, "1 deleted", "\n````\nTaking over 1 role", "made ``` by hand",
		peopleInComment+"```\nGain:", "user ann: cluster privilege monitor")

	p.declare(roles + "max_deletions = 0\n" + `forbid_widening = ["reader"]`)
	p.wantScript("plan-comment", 1, "max_deletions", "The gate refuses", "deletes old", whoGains)

	p.declare(roles + `forbid_access "no monitoring" { access = jsonencode({ cluster = ["monitor"] }) }`)
	p.wantScript("plan-comment", 1, "Roles have forbidden access", "reader: cluster privilege monitor")

	p.declare(`roles_json = { reader = jsonencode({ cluster = ["monitr"] }) }` + "\n" + `forbid_widening = ["*"]`)
	if comment := p.wantScript("plan-comment", 1, "Did you mean"); strings.Contains(comment, "REASON") {
		t.Errorf("the comment offers to approve a misspelling:\n%s", comment)
	}
}

func TestExamplePullRequestCommentOnlyCountsTheProblemsOfOthers(t *testing.T) {
	needsJQ(t)
	p := newExample(t, "pull-request")
	p.write("versions.tf", workspace.Requirements)
	p.declare(`roles_json = { old = jsonencode({ cluster = ["monitor"] }) }`)
	p.run(0, "apply -auto-approve")
	p.putUser("ann", `"roles":["old"]`)

	const failure = `{
		condition     = var.secret == ""
		error_message = "From the esroles provider:\n${var.secret}"
	}`
	p.write("team/main.tf", workspace.Requirements+
		set("typo", `roles_json = { a = jsonencode({ cluster = ["monitr"] }) }`)+`
		variable "secret" {}
		data "terraform_remote_state" "other" { backend = var.secret }`)
	p.write("main.tf", `variable "secret" { default = "hunter2" }
		module "team" {
		  source   = "./team"
		  secret   = var.secret
		  for_each = toset(["a\"].esroles_role_set.b"])
		}
		check "other" {
		  assert `+failure+"\n}\n"+
		set("before", "lifecycle {\nprecondition "+failure+"\n}")+
		set("after", "lifecycle {\npostcondition "+failure+"\n}")+
		set("expression", `roles_json = provider::esroles::decode_roles(file(var.secret))`)+
		set("file", `roles_json = provider::esroles::decode_roles(substr(var.secret, 0, 0))`))
	p.run(0, "get")
	wantNoSecret := func(comment string) {
		t.Helper()
		if strings.Contains(comment, "hunter2") {
			t.Errorf("the comment has the secret:\n%s", comment)
		}
	}
	wantNoSecret(p.wantScript("plan-comment", 1, "other errors are not shown",
		`Did you mean "monitor"`, "write {} for no roles", whoGains))

	p.write("main.tf", `provider "esroles" { max_retries = -1 }
		variable "secret" {
		  default = "hunter2"
		  validation `+failure+"\n}\n"+set("test", ""))
	wantNoSecret(p.wantScript("plan-comment", 1, "1 other error is not shown", "max_retries is not a whole number"))
}

func TestExamplePullRequestCommentFitsGitHub(t *testing.T) {
	isLong(t)
	needsJQ(t)
	p := newExample(t, "pull-request")
	p.write("large.tf", set("large", `for_each = { open = [], gated = ["*"], also_open = [] }
		forbid_widening = each.value
		roles_json = { for i in range(100) : "${each.key}_${i}" => jsonencode({ run_as = [format("%0500d", i)] }) }`))
	comment := p.wantScript("plan-comment", 2, `large["open"]`, `large["gated"]`, `large["also_open"]`,
		"`team_web_reader`")
	equal(t, "reviews that are cut short", 2, strings.Count(comment, "Cut short"))
	wantPhrases(t, comment, "Not all fits here", "To approve exactly this change", `"REASON" = "`)
	equal(t, "fences that are left open", 0, strings.Count(comment, "\n```\n")%2)
	if len(comment) > 65_536 {
		t.Errorf("the comment has %d bytes", len(comment))
	}
}
