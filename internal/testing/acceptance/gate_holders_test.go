package acceptance

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
)

// These check what the gate says against what the holders of its roles can then do.

var (
	readsLogs    = indicesOf(`"§logs-*"`, `"read"`)
	readsWebLogs = strings.Replace(readsLogs, "names", `query = jsonencode({ term = { team = "web" } })`+"\nnames", 1)
)

func newLogsProject(t *testing.T) *project {
	return newCluster(t).needs(documentSecurity, stackFeatures).addLogs().newProject()
}

// start applies roles before there is a gate.
func (p *project) start(body string) {
	p.t.Helper()
	p.declare(body)
	p.run(0, "apply -auto-approve")
	p.forgetRequests()
}

// applyApproved applies a body under the gate, with the approval that its refusal ends with.
func (p *project) applyApproved(body, refusal string, phrases ...string) {
	p.t.Helper()
	p.declare(gate + body + approveOnce(p.approvalIn(refusal, "reviewed")))
	p.run(0, "apply -auto-approve", phrases...)
}

func TestReaderThatForgotItsFilterComesFirst(t *testing.T) {
	p := newLogsProject(t)
	careful, forgetful := p.addUser("§ann", `"§reader_00"`), p.addUser("§bob", `"§reader_27"`)
	readers := func(body string) string {
		return `roles_json = { for i in range(41) : format("§reader_%02d", i) => jsonencode(` + body + ") }\n"
	}
	p.start(readers(`{}`))
	edited := readers(`{ indices = [{
		names = ["§logs-*"], privileges = ["read"], query = i == 27 ? null : { term = { team = "web" } }
	}] }`)
	p.declare(gate + edited)
	refusal := p.refused("stops 41 roles from allowing more than before: "+
		"§reader_27: gains read on §logs-*, unfiltered §reader_00,", "36 more: gain read on §logs-*, filtered")

	const linesOfAScreen = 24
	_, fromSummary, _ := strings.Cut(strings.TrimSpace(refusal), "Error: ")
	if lines := strings.Count(fromSummary, "\n") + 1; lines > linesOfAScreen {
		t.Errorf("the refusal has %d lines:\n%s", lines, refusal)
	}

	p.applyApproved(edited, refusal, "Allows more: - `§reader_27`: gains read on `§logs-*`, unfiltered - `§reader_00`")
	careful.wantLogsOf("web")
	forgetful.wantLogsOf("db", "web")
}

func TestKeptOutsideEditIsJudged(t *testing.T) {
	p := newCluster(t).needs(stackFeatures).newProject()
	ann := p.addUser("§ann", `"§a"`)
	p.start(blockOf("§a"))
	ann.wantToReadSettings(false)
	p.put("§a", `{"cluster":["all"]}`)

	kept := blockOf("§a", `cluster = ["all"]`)
	p.declare(gate + kept)
	refusal := p.refused("§a: gains cluster privilege all", "§a was changed")
	p.applyApproved(kept, refusal, "`§a`, changed outside Terraform and kept so: gains cluster privilege all")
	p.wantSettled()
	p.wantWrites()
	ann.wantToReadSettings(true)
}

func TestDeclaredStrayIsJudgedAsNew(t *testing.T) {
	p := newCluster(t).needs(stackFeatures).newProject()
	ann := p.addUser("§ann", `"§pruned"`)
	const prune = `prune = ["§p*"]` + "\n"
	p.start(prune + blockOf("§a"))
	p.put("§pruned", `{"cluster":["all"]}`)
	p.put("§other", `{"cluster":["monitor"]}`)

	declared := prune + blockOf("§a") + blockOf("§pruned", `cluster = ["all"]`) + blockOf("§other", `cluster = ["monitor"]`)
	p.declare(gate + declared)
	refusal := p.refused("stops 1 role", "§pruned: gains cluster privilege all", "§pruned: is new")
	p.applyApproved(declared, refusal,
		"`§pruned`, made outside Terraform and now declared, is new: cluster privilege all",
		"Taken over from the server: - `§other` allows cluster privilege monitor")
	p.wantSettled()
	p.wantWrites()
	ann.wantToReadSettings(true)
}

// readerAndWriter are pooled by the server once the writer has the same names as the reader.
func readerAndWriter(writersNames string) string {
	return blockOf("§reader", readsWebLogs) + blockOf("§writer", indicesOf(writersNames, `"create_doc"`))
}

func TestLiftIsRefusedWhenSomeoneHoldsBothRoles(t *testing.T) {
	for kind, add := range map[string]func(*cluster, string, string) *holder{
		"user": (*cluster).addUser, "role mapping": (*cluster).addMappedUser,
	} {
		t.Run(kind, func(t *testing.T) {
			p := newLogsProject(t)
			both := add(p.cluster, "§both", `"§reader","§writer"`)
			p.start(readerAndWriter(`"§logs*"`))
			both.wantLogsOf("web")

			tidied := readerAndWriter(`"§logs-*"`)
			p.declare(gate + tidied)
			refusal := p.refused(fmt.Sprintf(`§writer, with §reader: lifts its filter on §logs-*, for %s "§both"`, kind))
			p.applyApproved(tidied, refusal, "Allows more: - `§writer`, with `§reader`: lifts its filter on `§logs-*`")
			both.wantLogsOf("db", "web")
		})
	}
}

func TestLiftOfARoleOutsideTheSetIsRefused(t *testing.T) {
	p := newLogsProject(t)
	p.addUser("§both", `"§reader","§writer","§missing"`)
	p.put("§reader", p.expand(`{"indices":[{"names":["§logs-*"],"privileges":["read"],"query":{"term":{"team":"web"}}}]}`))
	p.start(blockOf("§writer", indicesOf(`"§logs*"`, `"create_doc"`)))
	p.declare(gate + blockOf("§writer", indicesOf(`"§logs-*"`, `"create_doc"`)))
	p.refused(`§writer, with §reader: lifts its filter on §logs-*, for user "§both"`)
}

func TestLiftPassesOnlyIfNobodyIsKnownToGetIt(t *testing.T) {
	p := newLogsProject(t)
	const lift = "with `§reader`: lifts its filter"
	p.putUser("§left", `"roles":["§reader","§writer"],"enabled":false`)
	p.putMapping("§off", `"roles":["§reader","§writer"],"enabled":false`)
	reader := p.addUser("§ann", `"§reader"`)
	p.start(readerAndWriter(`"§logs*"`))
	p.declare(gate + readerAndWriter(`"§logs-*"`))

	p.Inject(proxy.Fault{
		Match:  func(request proxy.Request) bool { return request.Path == "/_security/_query/user" },
		Effect: proxy.Reject(http.StatusForbidden, "security_exception", "action is unauthorized"),
	})
	refusal := p.refused("§writer, with §reader: lifts its filter on §logs-*, for anyone who holds both", "cannot list the users")
	p.declare(gate + readerAndWriter(`"§logs-*"`) + approveOnce(p.approvalIn(refusal, "reviewed")))
	p.run(0, "plan", "Approved once")
	p.declare(gate + readerAndWriter(`"§logs-*"`))
	p.ClearFaults()
	p.wantHidden("Gain:", p.run(0, "apply -auto-approve", lift))
	reader.wantLogsOf("web")
}

func TestEntriesOfAnApprovalAreNotFused(t *testing.T) {
	p := newLogsProject(t)
	ann := p.addUser("§ann", `"§a"`)
	const approved = gate + `allow_widening = { "§a" = jsonencode({ indices = [
		{ names = ["§logs-*"], privileges = ["read"], query = { term = { team = "web" } } },
		{ names = ["§logs-*"], privileges = ["create_doc"] },
	] }) }` + "\n"
	p.start(approved + blockOf("§a", readsWebLogs))

	p.declare(approved + blockOf("§a", readsLogs))
	p.applyFails("§a: gains all documents on §logs-*, unfiltered")
	// In a role, the server does fuse these two.
	p.declare(approved + blockOf("§a", readsWebLogs, indicesOf(`"§logs-*"`, `"create_doc"`)))
	p.applyFails("§a: gains all documents on §logs-*, unfiltered")
	ann.wantLogsOf("web")
}

func TestGuardThatCannotWorkSaysSo(t *testing.T) {
	p := newLogsProject(t)
	ann := p.addUser("§ann", `"§a"`)
	reader := blockOf("§a", readsLogs)
	p.declare(reader + `forbid_access "no logs" { access = null }`)
	p.applyFails(`forbid_access "no logs", access: it is null, so the rule forbids nothing`)
	ann.wantLogsOf()

	p.declare(reader + `forbid_widening = ["§A*", "§a,§b"]`)
	p.run(0, "validate", "A pattern in forbid_widening guards nothing", "one pattern with a comma in it")

	p.declare(reader + `allow_widening = { "§b" = "{}" }
		forbid_access "no logs" { access = jsonencode({ indices = [{ names = ["§LOGS-*"], privileges = ["read"] }] }) }`)
	p.run(0, "apply -auto-approve", "Approvals without a gate", "Names in forbid_access that look unintended")
	ann.wantLogsOf("db", "web")
}

func TestReviewSaysThatTheGateIsSwitchedOff(t *testing.T) {
	p := newCluster(t).newProject()
	p.start(blockOf("§a"))
	p.declare(gate + blockOf("§a"))
	p.run(0, "apply -auto-approve", "Guards tightened: - forbid_widening now covers `*`")
	p.declare(blockOf("§a"))
	equal(t, "the review", "0 created, 0 updated, 0 deleted, 1 unchanged.\n\n"+
		"Guards loosened:\n- forbid_widening no longer covers all of `*`\n", *p.planReview().Review)
}

func TestRefusedRenameShowsTheDeletion(t *testing.T) {
	p := newCluster(t).newProject()
	p.start(onLogs("§old", `"read"`))
	p.declare(gate + onLogs("§new", `"read"`))
	p.refused("§new: is new", "The same run also: deletes §old")
}

func TestMisspeltPrivilegeIsOfferedNoApproval(t *testing.T) {
	p := newCluster(t).newProject()
	for typo, meant := range map[string]string{
		onLogs("§a", `"raed"`): "read", blockOf("§a", `cluster = ["monitr"]`): "monitor",
	} {
		p.declare(gate + typo)
		p.wantHidden("approve_once", p.refused(`Did you mean "`+meant+`"?`))
	}
}

func TestGateAddsNoRequestToAnEmptyPlan(t *testing.T) {
	p := newCluster(t).needs(documentSecurity).newProject()
	requestsOfAPlan := func(body string) (paths []string) {
		p.start(body)
		p.run(0, "plan -detailed-exitcode")
		for _, request := range p.Requests() {
			paths = append(paths, request.Path)
		}
		return slices.Sorted(slices.Values(paths))
	}
	roles := readerAndWriter(`"§logs-*"`)
	equal(t, "requests", requestsOfAPlan(roles), requestsOfAPlan(roles+gate+approveOnce(`old = "abc"`)))
}
