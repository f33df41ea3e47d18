package acceptance

import (
	"net/http"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
)

func TestFailedMappingWritesKeepWhatSucceeded(t *testing.T) {
	isLong(t)
	p := newCluster(t).newMappingProject()
	refuse := func(name string) {
		p.ClearFaults()
		p.Inject(proxy.Fault{Effect: proxy.FailMappings("mapper_parsing_exception", "no room", p.expand(name))})
	}
	p.declare(mappingsJSON("§a", giving("§a", "§r", "§revoked"), "§b", giving("§b", "§r"), "§c", giving("§c", "§r")))
	refuse("§b")
	p.run(1, applyNow, `Mapping "§b"`, "no room")
	p.wantMappings("§a: §r §revoked", "§c: §r")
	p.ClearFaults()
	p.forgetRequests()
	p.run(0, applyNow)
	p.wantMappingWrites("PUT §b")
	p.wantMemberToHold("§a", "§r", "§revoked")

	p.declare(mappingsJSON("§a", giving("§a", "§r"), "§b", giving("§b", "§s")))
	refuse("§b")
	p.run(1, applyNow, `Mapping "§b"`, "no room")
	p.wantMemberToHold("§a", "§r")
	p.wantMappingWrites("PUT §a", "PUT §b")

	p.ClearFaults()
	p.apply()
	p.wantMappingWrites("PUT §b", "DELETE §c")
}

func TestEmptyListOfMappingsIsConfirmed(t *testing.T) {
	p := newSimulatedCluster(t, defaultProfile).newMappingProject()
	p.declare(mappingsJSON("§a", giving("§g", "§r")))
	p.run(0, applyNow)

	p.sim.FailMappingSearch(true)
	p.configure("max_retries = 0")
	p.run(1, "plan", "Cannot read mappings", "cannot search the index that holds them")

	p.Inject(proxy.Fault{
		Match:  func(r proxy.Request) bool { return strings.HasPrefix(r.Path, "/_security/user/") },
		Effect: proxy.Reject(http.StatusForbidden, "security_exception", "action is unauthorized"),
	})
	p.run(0, "plan", "Every mapping of a set seems to be gone")
}

func TestServerlessHasNoMappings(t *testing.T) {
	p := mappingProject{newSimulatedCluster(t, "serverless").newProject()}
	p.declare(mappingsJSON("§a", giving("§g", "§r")))
	p.run(1, "plan", "Serverless has no API for role mappings")
}
