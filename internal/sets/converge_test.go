package sets

import (
	"maps"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
	"terraform-provider-esroles/internal/tfvalue"
)

// No two choices for a key mean the same, so equal meaning is equal text on the server.
var bodyParts = [][]string{
	{`"description":"one"`, `"description":"two"`},
	{`"cluster":["monitor"]`, `"cluster":["monitor","manage_ilm"]`},
	{`"run_as":["u"]`},
	{`"metadata":{"a":1}`, `"metadata":{"a":{"b":1,"c":null}}`, `"metadata":{"a":{"b":1},"d":[]}`, `"metadata":{"a":{}}`},
	{`"global":{"application":{"manage":{"applications":["x"]}}}`, `"global":{"profile":{"write":{"applications":["x"]}}}`},
	{
		`"indices":[{"names":["a"],"privileges":["read"]}]`,
		`"indices":[{"names":["a"],"privileges":["read"],"field_security":{"grant":[]}}]`,
		`"indices":[{"names":["b"],"privileges":["write"]},{"names":["a"],"privileges":["read"],"query":"{\"match_all\":{}}"}]`,
		`"indices":[{"names":["a"],"privileges":["none","read"]}]`,
		`"indices":[{"names":["a"],"privileges":["read","none"]}]`,
	},
	{`"applications":[{"application":"shop","privileges":["buy"],"resources":["*"]}]`},
	{`"remote_indices":[{"clusters":["eu"],"names":["a"],"privileges":["read"]}]`},
	{`"remote_cluster":[{"clusters":["eu"],"privileges":["monitor_enrich"]}]`},
}

var anyBody = rapid.Custom(func(t *rapid.T) string {
	var parts []string
	for _, choices := range bodyParts {
		if rapid.Bool().Draw(t, "has key") {
			parts = append(parts, rapid.SampledFrom(choices).Draw(t, "part"))
		}
	}
	return "{" + strings.Join(parts, ",") + "}"
})

var anyName = rapid.SampledFrom([]string{"a", "b", "c,d", "e/f"})

func TestAnyHistoryConverges(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d, stop := newDriver(t, simulator.Config{})
		defer stop()
		bodies, asBlocks := map[string]string{}, map[string]bool{}
		config := func() *roleModel {
			m := declare(bodies, asBlocks)
			m.Overwrite = tfvalue.ListOf([]string{"*"}, tfvalue.Known)
			return m
		}
		held := func(name string) bool {
			_, found := d.model(d.state).set().Items[name]
			return found
		}
		d.check(d.apply(config())) // what a failed create wrote is in no state, so nothing could drop it
		d.check(d.sim.Put("foreign", `{}`))

		t.Repeat(map[string]func(*rapid.T){
			"edit": func(t *rapid.T) {
				name := anyName.Draw(t, "name")
				bodies[name], asBlocks[name] = anyBody.Draw(t, "body"), rapid.Bool().Draw(t, "as block")
			},
			"drop": func(t *rapid.T) { delete(bodies, anyName.Draw(t, "name")) },
			"change outside": func(t *rapid.T) {
				if name := anyName.Draw(t, "name"); held(name) {
					d.check(d.sim.Put(name, anyBody.Draw(t, "body")))
				}
			},
			"delete outside": func(t *rapid.T) { d.sim.Delete(anyName.Draw(t, "name")) },
			"apply":          func(*rapid.T) { d.check(d.apply(config())) },
			"apply with a failing role": func(t *rapid.T) {
				d.sim.Inject(proxy.Fault{Effect: proxy.FailRoles("mapper_parsing_exception", "no", anyName.Draw(t, "name"))})
				_ = d.apply(config()) // fails if it touches that role
				d.sim.ClearFaults()
			},
		})

		d.check(d.apply(config()))
		want := maps.Clone(bodies)
		want["foreign"] = `{}`
		d.wantServer(want)
		d.wantEmptyPlan(config())
	})
}
