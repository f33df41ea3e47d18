package acceptance

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
)

var internalError = proxy.Reject(http.StatusInternalServerError, "exception", "out of sorts")

func TestEveryKindOfWriteIsResentAfterA500(t *testing.T) {
	isLong(t)
	for _, profile := range []string{defaultProfile, "8.14"} {
		t.Run(profile, func(t *testing.T) {
			p := newProfileCluster(t, profile).newEditedProject()
			for _, method := range []string{http.MethodPost, http.MethodPut, http.MethodDelete} {
				p.Inject(proxy.Fault{Times: 2, Effect: internalError, Match: func(r proxy.Request) bool {
					return r.IsWrite() && r.Method == method && r.IsBulkWrite() == p.has(bulkAPI)
				}})
			}
			equal(t, "warned", false, strings.Contains(p.run(0, "apply -auto-approve"), "despite an error"))
			p.wantRoles("§a", "§b")
			p.wantField("§a", "cluster", `["monitor"]`)
			p.wantField("§b", "cluster", `["monitor"]`)
		})
	}
}

func TestResendingAfterA500EndsWithMaxRetries(t *testing.T) {
	p := newCluster(t).needs(bulkAPI).newEditedProject()
	p.forgetRequests()
	p.Inject(proxy.Fault{Match: proxy.Request.IsBulkWrite, Effect: internalError})
	p.applyFails("Cannot write 2 roles", "out of sorts")
	p.wantWrites("POST §a §b", "POST §a §b", "POST §a §b")
}

func TestResendingAfterA500LeavesOthersChangesAlone(t *testing.T) {
	const theirs, planned = `["manage"]`, `["monitor"]`
	for name, test := range map[string]struct {
		method, role, cluster string
		exitCode              int
		phrase                string
		writes                []string
	}{
		"written, but perhaps not to the replica": {"POST", "§a", planned, 0, "Apply complete",
			[]string{"POST §a §b", "POST §a §b", "PUT §a", "DELETE §drop"}},
		"theirs": {"POST", "§a", theirs, 1, "Cannot write role", []string{"POST §a §b", "POST §b"}},
		"theirs, and to be deleted": {"DELETE", "§drop", theirs, 1, "Cannot delete role",
			[]string{"POST §a §b", "DELETE §drop"}},
	} {
		t.Run(name, func(t *testing.T) {
			p := newCluster(t).needs(bulkAPI).newEditedProject()
			p.forgetRequests()
			p.Inject(proxy.Fault{Times: 1, Effect: internalError, Match: func(r proxy.Request) bool {
				matches := r.IsBulkWrite() && r.Method == test.method && strings.Contains(string(r.Body), p.expand(test.role))
				if matches { // the role changes while the request fails
					p.putDuringRun(test.role, `{"cluster":`+test.cluster+`}`)
				}
				return matches
			}})
			p.run(test.exitCode, "apply -auto-approve", test.phrase)
			equal(t, "caches cleared", true, slices.ContainsFunc(p.Requests(), proxy.Request.ClearsCaches))
			p.wantWrites(test.writes...)
			p.wantField(test.role, "cluster", test.cluster)
		})
	}
}

// Dropping a metadata key takes a single PUT, also where there is a bulk API.
func TestReplacementIsResentAfterA500(t *testing.T) {
	p := newCluster(t).needs(bulkAPI).newProject()
	p.declare(`role "§a" { metadata = jsonencode({ old = 1 }) }`)
	p.run(0, "apply -auto-approve")
	p.declare(`role "§a" {}`)
	p.forgetRequests()
	p.Inject(proxy.Fault{Match: proxy.Request.IsWrite, Times: 1, Effect: internalError})
	p.run(0, "apply -auto-approve")
	p.wantWrites("PUT §a", "PUT §a")
	p.wantField("§a", "metadata", `{}`)
}
