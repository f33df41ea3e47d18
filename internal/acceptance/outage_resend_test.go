package acceptance

import (
	"net/http"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/simulator"
	"terraform-provider-esroles/internal/testing/proxy"
)

var internalError = proxy.Reject(http.StatusInternalServerError, "exception", "out of sorts")

// isBulk picks the writes that name their roles in the body.
func isBulk(r proxy.Request) bool { return r.IsWrite() && r.Path == "/_security/role" }

// bulkServer is for tests that count on one request for several roles.
var bulkServer = simulator.Config{Profile: simulator.Profile{Version: "9.5.0"}}

func TestEveryKindOfWriteIsResentAfterA500(t *testing.T) {
	for name, config := range map[string]simulator.Config{
		"bulk": bulkServer, "single": {Profile: simulator.Profile{Version: "8.14.0"}},
	} {
		t.Run(name, func(t *testing.T) {
			p := newEditedProject(t, config)
			for _, method := range []string{http.MethodPost, http.MethodPut, http.MethodDelete} {
				p.sim.Inject(proxy.Fault{Times: 2, Effect: internalError, Match: func(r proxy.Request) bool {
					return r.IsWrite() && r.Method == method && isBulk(r) == (name == "bulk")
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
	p := newEditedProject(t, bulkServer)
	p.forgetRequests()
	p.sim.Inject(proxy.Fault{Match: isBulk, Effect: internalError})
	p.applyFails("Cannot write 2 roles", "out of sorts")
	p.wantWrites("POST §a §b", "POST §a §b", "POST §a §b")
}

func TestResendingAfterA500LeavesChangedRolesAlone(t *testing.T) {
	const theirs, planned = `["manage"]`, `["monitor"]`
	for name, test := range map[string]struct {
		method, role, cluster string
		exitCode              int
		phrase                string
		writes                []string
	}{
		"written": {"POST", "§a", planned, 0, "_clear_cache", []string{"POST §a §b", "POST §b", "DELETE §drop"}},
		"theirs":  {"POST", "§a", theirs, 1, "Cannot write role", []string{"POST §a §b", "POST §b"}},
		"theirs, and to be deleted": {"DELETE", "§drop", theirs, 1, "Cannot delete role",
			[]string{"POST §a §b", "DELETE §drop"}},
	} {
		t.Run(name, func(t *testing.T) {
			p := newEditedProject(t, bulkServer)
			p.forgetRequests()
			p.sim.Inject(proxy.Fault{Times: 1, Effect: internalError, Match: func(r proxy.Request) bool {
				matches := isBulk(r) && r.Method == test.method && strings.Contains(string(r.Body), p.expand(test.role))
				if matches { // the role changes while the request fails
					_ = p.sim.Put(p.expand(test.role), `{"cluster":`+test.cluster+`}`)
				}
				return matches
			}})
			p.run(test.exitCode, "apply -auto-approve", test.phrase)
			p.wantWrites(test.writes...)
			p.wantField(test.role, "cluster", test.cluster)
		})
	}
}

// Dropping a metadata key takes a single PUT, also where there is a bulk API.
func TestReplacementIsResentAfterA500(t *testing.T) {
	p := newSimulatedCluster(t, bulkServer).newProject()
	p.declare(`role "§a" { metadata = jsonencode({ old = 1 }) }`)
	p.run(0, "apply -auto-approve")
	p.declare(`role "§a" {}`)
	p.forgetRequests()
	p.sim.Inject(proxy.Fault{Match: proxy.Request.IsWrite, Times: 1, Effect: internalError})
	p.run(0, "apply -auto-approve")
	p.wantWrites("PUT §a", "PUT §a")
	p.wantField("§a", "metadata", `{}`)
}
