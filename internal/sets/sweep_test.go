package sets

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

var faultKinds = map[string]proxy.Effect{
	"429":              proxy.Reject(429, "es_rejected_execution_exception", "queue full"),
	"503":              proxy.Reject(503, "unavailable_shards_exception", "no shard"),
	"500":              proxy.Reject(500, "exception", "broken"),
	"401":              proxy.Reject(401, "security_exception", "who are you"),
	"502":              proxy.RawAnswer(502, "text/html", "<h1>Bad Gateway</h1>"),
	"504":              proxy.RawAnswer(504, "text/plain", ""),
	"413":              proxy.RawAnswer(413, "text/plain", ""),
	"proxy 403":        proxy.RawAnswer(403, "text/html", "<h1>Forbidden</h1>"),
	"proxy 404":        proxy.RawAnswer(404, "text/html", "<h1>Not Found</h1>"),
	"proxy page":       proxy.RawAnswer(200, "text/html", "<h1>Sign in</h1>"),
	"proxy JSON":       proxy.RawAnswer(200, "application/json", `{"status":"ok"}`),
	"proxy empty 404":  proxy.RawAnswer(404, "application/json", `{}`),
	"proxy empty 200":  proxy.RawAnswer(200, "application/json", `{}`),
	"dropped before":   proxy.DropBefore(),
	"dropped after":    proxy.DropAfter(),
	"truncated":        proxy.TruncateBody(),
	"500 but written":  proxy.FailAfterWrite(),
	"per-role 429":     proxy.FailRoles("circuit_breaking_exception", "too much"),
	"version conflict": proxy.FailRoles("version_conflict_engine_exception", "race"),
}

var (
	first  = map[string]string{"same": `{}`, "edit": `{}`, "replace": `{"metadata":{"a":1}}`, "drop": `{}`, "with,comma": `{}`}
	second = map[string]string{"same": `{}`, "edit": `{"cluster":["monitor"]}`, "replace": `{}`, "new": `{}`, "with,comma": `{"run_as":["u"]}`}
)

// A journey takes a set from one configuration to another. Nil is no set.
type journey struct {
	profile  string
	from, to map[string]string
}

var runs = map[string]journey{
	"create":                 {"9.5", nil, first},
	"update":                 {"9.5", first, second},
	"refresh":                {"9.5", first, first},
	"destroy":                {"9.5", first, nil},
	"update by single calls": {"8.14", first, second},
}

// TestFaultSweep starts each kind of fault at every request of every kind of run.
func TestFaultSweep(t *testing.T) {
	for runName, r := range runs {
		t.Run(runName, func(t *testing.T) {
			t.Parallel()
			s := newSweep(t, r)
			requests := s.play(t, proxy.Fault{})
			for _, kind := range slices.Sorted(maps.Keys(faultKinds)) {
				for skip := range requests {
					// One request, which a retry can outlast, or an outage to the end of the run.
					for _, times := range []int{1, 0} {
						t.Run(fmt.Sprintf("%s at %d times %d", kind, skip, times), func(t *testing.T) {
							s.play(t, proxy.Fault{Skip: skip, Times: times, Effect: faultKinds[kind]})
						})
					}
				}
			}
		})
	}
}

// sweep makes one journey many times.
type sweep struct {
	journey
	start *driver // has applied the first configuration
	// recovered are the states, with their servers, from which one more apply is known to converge.
	recovered map[string]bool
}

func newSweep(t *testing.T, j journey) *sweep {
	start, stop := newDriver(t, simulator.Config{})
	defer stop()
	if j.from != nil {
		start.check(start.apply(configOf(j.from)))
	}
	return &sweep{j, start, map[string]bool{}}
}

// play makes the run under a fault and then cleanly. It gives the number of requests in the first.
func (r *sweep) play(t *testing.T, fault proxy.Fault) int {
	d, stop := newDriver(t, simulator.Config{Profile: simulator.Profiles[r.profile]})
	defer stop()
	d.client.Network, d.state, d.private = d.sim, r.start.state, r.start.private
	const foreign = `{"cluster":["all"]}`
	d.check(d.sim.Put("foreign", foreign))
	untouched := string(d.sim.Roles()["foreign"])
	for name, body := range r.from {
		d.check(d.sim.Put(name, body))
	}

	d.sim.Inject(fault)
	err := d.apply(configOf(r.to))
	d.sim.ClearFaults()
	requests := len(d.sim.Requests())

	_, state, _ := NewRoleSet().decodeSet(d.state, nil)
	onServer, inState := d.sim.Roles(), state.Items
	for name := range r.from {
		_, declared := r.to[name]
		_, recorded := inState[name]
		if exists := onServer[name] != nil; declared && !exists || exists && !recorded {
			t.Fatalf("after %v: role %q is on the server: %v, and in state: %v", err, name, exists, recorded)
		}
	}
	if string(onServer["foreign"]) != untouched {
		t.Fatalf("an undeclared role became %s", onServer["foreign"])
	}

	outcome := fmt.Sprintf("%t %v %s %s", err == nil, d.model(d.state), d.private, onServer)
	if r.recovered[outcome] {
		return requests
	}
	r.recovered[outcome] = true

	want := map[string]string{"foreign": foreign}
	maps.Copy(want, r.to)
	if err == nil {
		d.wantServer(want) // success must be true without a second run
	}
	d.check(d.apply(configOf(r.to)))
	d.wantServer(want)
	d.wantEmptyPlan(configOf(r.to))
	return requests
}

func configOf(bodies map[string]string) *roleModel {
	if bodies == nil {
		return nil
	}
	return declare(bodies, map[string]bool{"edit": true, "drop": true})
}
