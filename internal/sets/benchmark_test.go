package sets

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
	"terraform-provider-esroles/internal/tfvalue"
)

// thousandRoles declares roles like those of the benchmark command.
func thousandRoles(privilege string, asBlock bool) *roleModel {
	const body = `{"metadata":{"team":"NAME"},
		"applications":[{"application":"kibana-.kibana","privileges":["feature_discover.read"],"resources":["space:NAME"]}],
		"indices":[{"names":["NAME-logs-*"],"privileges":["PRIVILEGE"]},
		{"names":["shared-*"],"privileges":["read"],"query":"{\"term\":{\"team\":\"NAME\"}}","field_security":{"grant":["title","body"]}}]}`
	bodies, asBlocks := map[string]string{}, map[string]bool{}
	for i := range 1000 {
		name := fmt.Sprint("team_", i)
		bodies[name], asBlocks[name] = strings.NewReplacer("NAME", name, "PRIVILEGE", privilege).Replace(body), asBlock
	}
	return declare(bodies, asBlocks)
}

func underTheGate(m *roleModel) *roleModel {
	m.Owner, m.ForbidWidening = tfvalue.Known("platform"), texts("*")
	m.AllowWidening = oneEntry("team_*", `{"indices":[{"names":["team_*-logs-*"],"privileges":["read","write"]},
		{"names":["shared-*"],"privileges":["read"]}],
		"applications":[{"application":"kibana-.kibana","privileges":["feature_discover.read"],"resources":["space:*"]}]}`)
	return m
}

// BenchmarkPlan is the provider's share of a refresh and a plan, without a CLI, for profiling.
func BenchmarkPlan(b *testing.B) {
	for name, run := range map[string]struct{ applied, planned *roleModel }{
		"first":             {nil, thousandRoles("read", false)},
		"first_gated":       {nil, underTheGate(thousandRoles("read", false))},
		"empty":             {thousandRoles("read", false), thousandRoles("read", false)},
		"blocks":            {thousandRoles("read", true), thousandRoles("read", true)},
		"every_role_edited": {thousandRoles("read", false), thousandRoles("monitor", false)},
	} {
		b.Run(name, func(b *testing.B) {
			d, stop := newDriver(b, simulator.Config{})
			d.sim.Log = func(proxy.Request) {}
			defer stop()
			if run.applied != nil {
				d.check(d.apply(run.applied))
			}
			for b.Loop() {
				draftsByText.Clear() // each plan is a new process
				_, _, err := d.plan(run.planned)
				d.check(err)
			}
		})
	}
}
