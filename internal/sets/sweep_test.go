package sets

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/proxy"
	"terraform-provider-esroles/internal/testing/simulator"
)

var faultKinds = map[string]proxy.Effect{
	"429":             proxy.Reject(429, "es_rejected_execution_exception", "queue full"),
	"503":             proxy.Reject(503, "unavailable_shards_exception", "no shard"),
	"500":             proxy.Reject(500, "exception", "broken"),
	"401":             proxy.Reject(401, "security_exception", "who are you"),
	"502":             proxy.RawAnswer(502, "text/html", "<h1>Bad Gateway</h1>"),
	"504":             proxy.RawAnswer(504, "text/plain", ""),
	"413":             proxy.RawAnswer(413, "text/plain", ""),
	"proxy 403":       proxy.RawAnswer(403, "text/html", "<h1>Forbidden</h1>"),
	"proxy 404":       proxy.RawAnswer(404, "text/html", "<h1>Not Found</h1>"),
	"proxy page":      proxy.RawAnswer(200, "text/html", "<h1>Sign in</h1>"),
	"proxy JSON":      proxy.RawAnswer(200, "application/json", `{"status":"ok"}`),
	"proxy empty 404": proxy.RawAnswer(404, "application/json", `{}`),
	"proxy empty 200": proxy.RawAnswer(200, "application/json", `{}`),
	"dropped before":  proxy.DropBefore(),
	"dropped after":   proxy.DropAfter(),
	"truncated":       proxy.TruncateBody(),
	"500 but written": proxy.FailAfterWrite(),
}

// sample is what the sweep needs of one of the resources.
type sample[B item.Body[B], T any, M model[B, T]] struct {
	subject[B, T, M]
	declare func(bodies map[string]string) *T
	// failItems makes the server refuse the write of each item.
	failItems func(errorType, reason string, names ...string) proxy.Effect

	first, second map[string]string // two configurations
	foreign       string            // the body of an item that neither declares
}

func TestFaultSweepOfRoles(t *testing.T) {
	t.Parallel()
	s := sample[role.Role, roleModel, *roleModel]{
		subject: roleSets, failItems: proxy.FailRoles, foreign: `{"cluster":["all"]}`,
		declare: func(bodies map[string]string) *roleModel {
			return declare(bodies, map[string]bool{"edit": true, "drop": true})
		},
		first: map[string]string{
			"same": `{}`, "edit": `{}`, "replace": `{"metadata":{"a":1}}`, "drop": `{}`, "with,comma": `{}`,
		},
		second: map[string]string{
			"same": `{}`, "edit": `{"cluster":["monitor"]}`, "replace": `{}`, "new": `{}`, "with,comma": `{"run_as":["u"]}`,
		},
	}
	journeys := s.journeys()
	journeys["update by single calls"] = journey{"8.14", s.first, s.second}
	s.sweepAll(t, journeys)
}

func TestFaultSweepOfMappings(t *testing.T) {
	t.Parallel()
	giving := func(roles string) string {
		return `{"enabled":true,"roles":[` + roles + `],"rules":{"field":{"groups":"staff"}}}`
	}
	one, two := giving(`"viewer"`), giving(`"editor","viewer"`)
	s := sample[mapping.Mapping, mappingModel, *mappingModel]{
		subject: mappingSets, failItems: proxy.FailMappings, foreign: giving(`"superuser"`), declare: declareMappings,
		first:  map[string]string{"same": one, "widen": one, "revoke": two, "drop": one},
		second: map[string]string{"same": one, "widen": two, "revoke": one, "new": one},
	}
	s.sweepAll(t, s.journeys())
}

// A journey takes a set from one configuration to another. Nil is no set.
type journey struct {
	profile  string
	from, to map[string]string
}

func (s sample[B, T, M]) journeys() map[string]journey {
	return map[string]journey{
		"create":  {"9.5", nil, s.first},
		"update":  {"9.5", s.first, s.second},
		"refresh": {"9.5", s.first, s.first},
		"destroy": {"9.5", s.first, nil},
	}
}

// sweepAll starts each kind of fault at every request of every journey.
func (s sample[B, T, M]) sweepAll(t *testing.T, journeys map[string]journey) {
	kinds := maps.Clone(faultKinds)
	kinds["per-item 429"] = s.failItems("circuit_breaking_exception", "too much")
	kinds["version conflict"] = s.failItems("version_conflict_engine_exception", "race")
	for name, j := range journeys {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			sweep := s.newSweep(t, j)
			requests := sweep.play(t, proxy.Fault{})
			for _, kind := range slices.Sorted(maps.Keys(kinds)) {
				for skip := range requests {
					// One request, which a retry can outlast, or an outage to the end of the run.
					for _, times := range []int{1, 0} {
						t.Run(fmt.Sprintf("%s at %d times %d", kind, skip, times), func(t *testing.T) {
							sweep.play(t, proxy.Fault{Skip: skip, Times: times, Effect: kinds[kind]})
						})
					}
				}
			}
		})
	}
}

// sweep makes one journey many times.
type sweep[B item.Body[B], T any, M model[B, T]] struct {
	sample[B, T, M]
	journey
	start *driverOf[B, T, M] // has applied the first configuration
	// recovered are the states, with their servers, from which one more apply is known to converge.
	recovered map[string]bool
}

func (s sample[B, T, M]) newSweep(t *testing.T, j journey) *sweep[B, T, M] {
	start, stop := s.newDriver(t, simulator.Config{})
	defer stop()
	if j.from != nil {
		start.check(start.apply(s.configOf(j.from)))
	}
	return &sweep[B, T, M]{s, j, start, map[string]bool{}}
}

// play makes the run under a fault and then cleanly. It gives the number of requests in the first.
func (s *sweep[B, T, M]) play(t *testing.T, fault proxy.Fault) int {
	d, stop := s.newDriver(t, simulator.Config{Profile: simulator.Profiles[s.profile]})
	defer stop()
	d.client.Network, d.state, d.private = d.sim, s.start.state, s.start.private
	d.check(s.put(d.sim, "foreign", s.foreign))
	untouched := string(s.stored(d.sim)["foreign"])
	for name, body := range s.from {
		d.check(s.put(d.sim, name, body))
	}

	d.sim.Inject(fault)
	err := d.apply(s.configOf(s.to))
	d.sim.ClearFaults()
	requests := len(d.sim.Requests())
	if requests == 0 {
		t.Fatalf("the run made no request: %v", err)
	}

	_, state, _ := s.newResource().decodeSet(d.state, nil)
	onServer := s.stored(d.sim)
	for name := range s.from {
		_, declared := s.to[name]
		if exists, recorded := onServer[name] != nil, state.Has(name); declared && !exists || exists && !recorded {
			t.Fatalf("after %v: %q is on the server: %v, and in state: %v", err, name, exists, recorded)
		}
	}
	if string(onServer["foreign"]) != untouched {
		t.Fatalf("an undeclared item became %s", onServer["foreign"])
	}

	outcome := fmt.Sprintf("%t %v %s %s", err == nil, d.model(d.state), d.private, onServer)
	if s.recovered[outcome] {
		return requests
	}
	s.recovered[outcome] = true

	want := map[string]string{"foreign": s.foreign}
	maps.Copy(want, s.to)
	if err == nil {
		d.wantServer(want) // success must be true without a second run
	}
	d.check(d.apply(s.configOf(s.to)))
	d.wantServer(want)
	d.wantEmptyPlan(s.configOf(s.to))
	return requests
}

func (s sample[B, T, M]) configOf(bodies map[string]string) *T {
	if bodies == nil {
		return nil
	}
	return s.declare(bodies)
}
