package proxy

import "slices"

// Fault makes some requests go wrong.
//
// Faults are tried in the order of injection. A request meets at most one, and
// does not count towards the Skip or Times of later ones. Reads do not count
// towards a fault whose effect is for writes only.
type Fault struct {
	// Match picks the requests. Nil picks every request.
	Match func(Request) bool
	// Skip is the number of matching requests to let pass first.
	Skip int
	// Times is the number of requests to affect. Zero means all of them, until
	// [Proxy.ClearFaults].
	Times  int
	Effect Effect
}

// Inject adds a fault after those already injected.
func (p *Proxy) Inject(fault Fault) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.faults = append(p.faults, &activeFault{Fault: fault})
}

// ClearFaults removes every fault.
func (p *Proxy) ClearFaults() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.faults = nil
}

type activeFault struct {
	Fault
	matched int // guarded by Proxy.mutex
}

func (p *Proxy) effectOn(request Request) Effect {
	// Match is the caller's code, so it runs outside the lock.
	p.mutex.Lock()
	faults := slices.Clone(p.faults)
	p.mutex.Unlock()

	for _, fault := range faults {
		if fault.matches(request) && p.isDue(fault) {
			return fault.Effect
		}
	}
	return Effect{}
}

func (f *activeFault) matches(request Request) bool {
	if f.Effect.appliesTo != nil && !f.Effect.appliesTo(request) {
		return false
	}
	return f.Match == nil || f.Match(request)
}

// isDue counts one more match and reports whether the fault strikes it.
func (p *Proxy) isDue(fault *activeFault) bool {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	fault.matched++
	hasStarted := fault.matched > fault.Skip
	isSpent := fault.Times != 0 && fault.matched > fault.Skip+fault.Times
	return hasStarted && !isSpent
}
