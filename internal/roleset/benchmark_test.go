package roleset

import (
	"fmt"
	"testing"

	"terraform-provider-esroles/internal/simulator"
)

// BenchmarkEmptyPlan is the provider's share of an empty plan, without a CLI, for profiling.
func BenchmarkEmptyPlan(b *testing.B) {
	for _, form := range []string{"json", "blocks"} {
		b.Run(form, func(b *testing.B) {
			d, stop := newDriver(b, simulator.Config{Log: func(simulator.Request) {}})
			defer stop()
			bodies, asBlocks := map[string]string{}, map[string]bool{}
			for i := range 1000 {
				name := fmt.Sprint("team_", i)
				asBlocks[name] = form == "blocks"
				bodies[name] = `{"metadata":{"team":"a"},"applications":[{"application":"shop","privileges":["buy"],"resources":["*"]}],"indices":[
					{"names":["a-*"],"privileges":["read"]},
					{"names":["b-*"],"privileges":["read"],"query":"{\"term\":{\"team\":\"a\"}}","field_security":{"grant":["title","body"]}}]}`
			}
			config := declare(bodies, asBlocks)
			d.check(d.apply(config))
			for b.Loop() {
				_, _, err := d.plan(config)
				d.check(err)
			}
		})
	}
}
