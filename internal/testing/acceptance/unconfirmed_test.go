package acceptance

import "testing"

func TestAbsenceThatCannotBeConfirmedIsWarnedOf(t *testing.T) {
	p := newSimulatedCluster(t, "serverless").newProject()
	p.declare(`role "§a" {}`)
	p.run(0, "apply -auto-approve")
	p.run(0, "plan -destroy -out=saved")
	p.sim.SetRecovered(false)
	p.run(0, "plan", "Every role of a set seems to be gone")
	p.run(0, "apply saved", "The roles to delete seem to be gone already", `"§a"`)
}
