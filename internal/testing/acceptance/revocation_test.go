package acceptance

import (
	"net/http"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
)

// wantCachesCleared checks the calls that have cleared caches, and leaves the requests for a check of the writes.
func (c *cluster) wantCachesCleared(want ...string) {
	c.t.Helper()
	var got []string
	for _, request := range c.Requests() {
		if request.ClearsCaches() {
			got = append(got, c.shorten(strings.TrimSuffix(strings.TrimPrefix(request.Path, "/_security/"), "/_clear_cache")))
		}
	}
	equal(c.t, "cleared caches", want, got)
}

func (c *cluster) refuseToClearCaches() {
	c.Inject(proxy.Fault{Match: proxy.Request.ClearsCaches, Effect: proxy.Reject(http.StatusInternalServerError, "exception", "not now")})
}

func TestRevocationByHandThatIsCopiedIsRemembered(t *testing.T) {
	p := newCluster(t).newProject()
	granted, revoked := blockOf("§a", `cluster = ["monitor"]`), blockOf("§a")
	p.start(granted + blockOf("§b"))

	p.put("§a", `{}`)
	p.delete("§b")
	p.declare(gate + revoked + "max_deletions = 0")
	p.plan(verdicts{"§b": "deleted"}, "Already revoked on the server:", "`§a`: lost cluster privilege monitor", "`§b` is gone")
	p.applySaved()
	p.wantCachesCleared("role/§a,§b")
	p.wantWrites()

	p.put("§a", `{"cluster":["monitor"]}`)
	p.declare(gate + granted)
	p.refused("§a: gains cluster privilege monitor")
}

func TestRevocationOfAMappingByHandThatIsCopiedClearsTheCaches(t *testing.T) {
	p := newCluster(t).newMappingProject()
	p.declare(mappingsJSON("§a", giving("§g", "§r", "§revoked"), "§b", giving("§g", "§s")))
	p.run(0, applyNow)

	p.editMapping("§a", giving("§g", "§r"))
	p.deleteMapping("§b")
	p.forgetRequests()
	p.declare(mappingsJSON("§a", giving("§g", "§r")))
	p.run(0, applyNow, "`§a`: took `§revoked` from group `§g`", "`§b` is gone")
	p.wantCachesCleared("realm/*")
	p.wantMappingWrites()
	p.wantSettled()
}

func TestNextApplyClearsTheCachesThatOneCouldNot(t *testing.T) {
	p := newCluster(t).newMappingProject()
	p.declare(mappingsJSON("§a", giving("§g", "§r", "§revoked")))
	p.run(0, applyNow)

	p.declare(mappingsJSON("§a", giving("§g", "§r")))
	p.refuseToClearCaches()
	p.run(1, applyNow, "Revoked roles may still be cached", "Apply again")
	p.ClearFaults()
	p.forgetRequests()
	p.run(0, applyNow, "An earlier run could not clear")
	p.wantCachesCleared("realm/*")
	p.wantMappingWrites()
	p.wantMemberToHold("§g", "§r")
	p.wantSettled()
}

// A create that fails leaves no state, so nothing says that it has pruned a role.
func TestTakeoverClearsTheCachesOfAFailedCreate(t *testing.T) {
	p := newCluster(t).newProject()
	p.put("§stray", `{}`)
	p.declare(blockOf("§a") + `prune = ["§*"]`)
	p.refuseToClearCaches()
	p.applyFails("Revoked roles may still be cached")
	p.ClearFaults()
	p.forgetRequests()
	p.run(0, applyNow)
	p.wantCachesCleared("role/*")
	p.wantWrites()
}

func TestUnrelatedEditDoesNotGiveARevocationBack(t *testing.T) {
	p := newCluster(t).newProject()
	const approval = `allow_widening = { "*" = jsonencode({ cluster = ["monitor"] }) }` + "\n"
	approved := gate + approval + blockOf("§a", `cluster = ["monitor"]`)
	p.declare(approved + blockOf("§b"))
	p.run(0, applyNow)

	p.put("§a", `{}`)
	p.declare(approved + blockOf("§b", `metadata = jsonencode({ unrelated = true })`))
	p.refused("§a: gains cluster privilege monitor", "A standing approval does not give back")
	p.delete("§a")
	code := approveOnce(p.approvalIn(p.refused("§a was deleted"), "it was a mistake"))
	p.declare(approved + blockOf("§b") + code)
	p.run(0, applyNow)
	p.wantField("§a", "cluster", `["monitor"]`)
}

func TestTwoApprovedChangesPassOnceMerged(t *testing.T) {
	isLong(t)
	p := newCluster(t).newProject()
	const monitor = `cluster = ["monitor"]`
	p.start(blockOf("§a") + blockOf("§b"))
	p.declare(gate + blockOf("§a", monitor) + blockOf("§b"))
	ofA := p.approvalIn(p.refused(), "for a")
	p.declare(gate + blockOf("§a") + blockOf("§b", monitor))
	ofB := p.approvalIn(p.refused(), "for b")

	p.declare(gate + blockOf("§a", monitor) + blockOf("§b", monitor) + approveOnce(ofA, ofB))
	p.run(0, applyNow, "for a", "for b")
	p.wantWrites("POST §a §b")
}
