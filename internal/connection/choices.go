package connection

import (
	"slices"
	"strconv"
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
	// The environment must not loosen a check that the block asks for.
	r.ignored[Insecure.Variable()] = r.blockHas(Insecure, TLSServerName)
	r.ignored[TLSServerName.Variable()] = r.blockHas(Endpoints, CloudID) && r.blockHas(CAFile, CAData, CAFingerprint)
	insecure, _ := r.get(Insecure)
	if isOn, err := strconv.ParseBool(insecure.text); err == nil && !isOn { // a switch that is off is not a way
		r.ignored[insecure.String()] = true
	}
	for _, choice := range choices {
		if taken := r.keepFirstWay(choice); len(taken) > 1 {
			r.report(taken[0], "conflicts with "+nameWays(taken[1:]), "Keep one way to "+choice.job)
		}
	}
}

// keepFirstWay ignores all but the first way taken, and gives a setting for each way taken.
// The block decides if it takes any way; otherwise the environment does.
func (r *resolver) keepFirstWay(c choice) (taken []setting) {
	find := r.fromEnvironment
	if r.blockHas(slices.Concat(c.ways...)...) {
		find = r.fromBlock
	}
	for _, way := range c.ways {
		given, isTaken := find(way...)
		if isTaken {
			taken = append(taken, given)
		}
		if isFirstTaken := isTaken && len(taken) == 1; isFirstTaken {
			continue
		}
		for _, argument := range way {
			r.ignored[string(argument)], r.ignored[argument.Variable()] = true, true
		}
	}
	return taken
}

func nameWays(taken []setting) string {
	names := make([]string, len(taken))
	for i, given := range taken {
		names[i] = given.String()
		if given.argument == Headers {
			names[i] = "Authorization in headers"
		}
	}
	return strings.Join(names, " and ")
}
