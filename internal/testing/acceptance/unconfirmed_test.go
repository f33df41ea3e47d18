package acceptance

import (
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
)

func TestAbsenceThatCannotBeConfirmedIsWarnedOf(t *testing.T) {
	p := newSimulatedCluster(t, "serverless").newProject()
	p.declare(`role "§a" {}`)
	p.run(0, "apply -auto-approve")
	p.run(0, "plan -destroy -out=saved")
	p.sim.SetRecovered(false)
	p.run(0, "plan", "Every role of a set seems to be gone")
	asksWhichCluster := func(r proxy.Request) bool { return r.Path == "/" }
	p.Inject(proxy.Fault{Match: asksWhichCluster, Effect: proxy.Reject(403, "security_exception", "action is unauthorized")})
	p.run(0, "apply saved", "The roles to delete seem to be gone already", `"§a"`)
}
