package acceptance

import (
	"regexp"
	"strings"
	"testing"
)

var singleApproval = regexp.MustCompile(`^  "REASON" = "[a-z0-9]{26}( [a-z0-9]{26})*"$`)

// approvalIn gives the line that a refusal ends with, under a reason.
func (p *project) approvalIn(refusal, reason string) string {
	p.t.Helper()
	lines := strings.Split(strings.TrimSpace(refusal), "\n")
	last := lines[len(lines)-1]
	if !singleApproval.MatchString(last) {
		p.t.Fatalf("the refusal does not end with an entry for approve_once:\n%s", refusal)
	}
	return strings.Replace(last, "REASON", reason, 1)
}

func approveOnce(entries ...string) string {
	return "approve_once = {\n" + strings.Join(entries, "\n") + "\n}\n"
}

func TestRevokedAccessIsNotGrantedAgainOnItsOldApproval(t *testing.T) {
	isLong(t)
	p := newLogsProject(t)
	onCall := p.addUser("§ann", `"§on_call"`)
	revoked, granted := blockOf("§on_call"), blockOf("§on_call", readsLogs)
	p.start(revoked)

	p.declare(gate + granted)
	first := p.approvalIn(p.refused("§on_call: gains read on §logs-*, unfiltered"), "INC-1")
	p.declare(gate + granted + approveOnce(first))
	p.run(0, "plan -out=saved", "Approved once, for: - ", "INC-1")
	p.applySaved()
	onCall.wantLogsOf("db", "web")

	p.declare(gate + revoked + approveOnce(first))
	p.wantHidden("Approved once", p.run(0, "apply -auto-approve"))
	p.declare(gate + granted + approveOnce(first))
	second := p.approvalIn(p.applyFails("Roles may not be widened"), "INC-2")
	onCall.wantLogsOf()

	p.declare(gate + granted + approveOnce(first, second))
	review := *p.planReview().Review
	equal(t, "the reasons in the review", []string{"INC-2"}, regexp.MustCompile(`INC-\d`).FindAllString(review, -1))
	p.run(0, "apply saved")
	onCall.wantLogsOf("db", "web")
}

func TestCodeCoversTheRestOfAnUpdateThatFailed(t *testing.T) {
	p := newCluster(t).newProject()
	const monitor = `cluster = ["monitor"]`
	p.start(blockOf("§a") + blockOf("§b"))
	widened := gate + blockOf("§a", monitor) + blockOf("§b", monitor)
	p.declare(widened)
	approval := approveOnce(p.approvalIn(p.refused(), "both"))

	p.declare(widened + approval)
	p.refuseWrites("§b")
	p.applyFails("no room")
	p.ClearFaults()
	p.forgetRequests()
	p.run(0, "apply -auto-approve", "Approved once, for")
	p.wantWrites("POST §b")

	p.put("§b", `{}`)
	p.refused("§b: gains cluster privilege monitor")
}

func TestCodeCoversOnlyWhatWasRefused(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(gate + onLogs("§a", `"read"`))
	approval := approveOnce(p.approvalIn(p.refused(), "a reader"))

	p.declare(gate + approval + onLogs("§a", `"read", "write"`))
	p.refused("§a: gains write on logs-*")
	p.declare(gate + approval + onLogs("§a", `"read"`) + forbidAccess("nobody reads", `"read"`, ""))
	p.refused(`forbid_access "nobody reads"`)

	const respelled = `roles_json = { "§a" = jsonencode({ indices = [{ names = "logs-*", privileges = ["read", "read"] }] }) }`
	p.declare(gate + approval + respelled)
	p.run(0, "apply -auto-approve", "Approved once, for")
	p.wantWrites("POST §a")
}

func TestSpentCodeStaysSpentThroughAReplacement(t *testing.T) {
	isLong(t)
	// Under create_before_destroy, the new set needs overwrite to edit the role of the old one.
	const overwrite = `overwrite = ["§a"]` + "\n"
	revoked, granted := overwrite+blockOf("§a"), overwrite+blockOf("§a", `cluster = ["monitor"]`)
	eachWayToReplace(t, revoked, func(r replacer) {
		r.declare(r.lifecycle + gate + granted)
		first := r.approvalIn(r.refused(), "INC-1")
		r.start(r.lifecycle + gate + granted + approveOnce(first))

		r.replaceWith(0, gate+revoked+approveOnce(first))
		second := r.approvalIn(r.replaceWith(1, gate+granted+approveOnce(first), "Roles may not be widened"), "INC-2")
		r.replaceWith(0, gate+granted+approveOnce(first, second), "INC-2")
		r.wantField("§a", "cluster", `["monitor"]`)
	})
}

func TestUnknownCodeIsJudgedBeforeTheWrite(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(gate + blockOf("§a"))
	_, code, _ := strings.Cut(p.approvalIn(p.refused(), "later"), " = ")

	p.declare(gate + blockOf("§a") + approveOnce("later = terraform_data.later.output"))
	p.write("later.tf", `resource "terraform_data" "later" { input = "wrong" }`)
	p.applyFails("review = (known after apply)", "§a: is new")
	p.wantWrites()
	p.write("later.tf", `resource "terraform_data" "later" { input = `+code+` }`)
	p.run(0, "apply -auto-approve")
	p.wantWrites("POST §a")
}
