package connection

import (
	"slices"
	"strings"
)

// choice is a job that can be done in only one way at a time. A way is the arguments that go together.
type choice struct {
	job  string
	ways [][]Argument
}

var choices = []choice{
	{"name the cluster", [][]Argument{{Endpoints}, {CloudID}}},
	{"sign in", [][]Argument{{Username, Password}, {APIKey}, {BearerToken, ESClientAuthentication}, {Headers}}},
	{"trust the server", [][]Argument{{CAFile}, {CAData}, {CAFingerprint}, {Insecure}}},
	{"give the client certificate", [][]Argument{{CertFile}, {CertData}}},
	{"give the client's key", [][]Argument{{KeyFile}, {KeyData}}},
}

// chooseWays leaves at most one way of each choice, and reports where the user gave more.
func (r *resolver) chooseWays() {
	r.hideWeakeningVariables()
	r.hideInsecureIfFalse()
	for _, choice := range choices {
		if taken := r.keepFirstWay(choice); len(taken) > 1 {
			r.report(taken[0], "conflicts with "+nameWays(taken[1:]), "Keep one way to "+choice.job)
		}
	}
}

// hideWeakeningVariables hides those that would loosen a check that the block asks for.
func (r *resolver) hideWeakeningVariables() {
	if r.settings.blockHas(Insecure, TLSServerName) {
		r.settings.hide(inEnvironment(Insecure))
	}
	blockNamesCluster := r.settings.blockHas(Endpoints, CloudID)
	blockNamesAuthority := r.settings.blockHas(CAFile, CAData, CAFingerprint)
	if blockNamesCluster && blockNamesAuthority {
		r.settings.hide(inEnvironment(TLSServerName))
	}
}

// hideInsecureIfFalse keeps a switch that is off from counting as a way.
func (r *resolver) hideInsecureIfFalse() {
	given, ok := r.settings.get(Insecure)
	if !ok {
		return
	}
	if on, err := r.insecure(given); err == nil && !on {
		r.settings.hide(given.source)
	}
}

// keepFirstWay hides all but the first way taken, and gives a source for each way taken.
// The block decides if it takes any way; otherwise the environment does.
func (r *resolver) keepFirstWay(c choice) (taken []Source) {
	decider := inEnvironment
	if r.settings.blockHas(slices.Concat(c.ways...)...) {
		decider = inBlock
	}
	for _, way := range c.ways {
		given, isTaken := r.settings.firstIn(decider, way)
		if isTaken {
			taken = append(taken, given.source)
		}
		if isFirstTaken := isTaken && len(taken) == 1; isFirstTaken {
			continue
		}
		for _, argument := range way {
			r.settings.hide(inBlock(argument))
			r.settings.hide(inEnvironment(argument))
		}
	}
	return taken
}

func nameWays(sources []Source) string {
	names := make([]string, len(sources))
	for i, source := range sources {
		names[i] = source.String()
		if source.Argument == Headers {
			names[i] = "Authorization in headers"
		}
	}
	return strings.Join(names, " and ")
}
