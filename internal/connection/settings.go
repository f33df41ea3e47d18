package connection

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

type setting struct {
	source Source
	text   string
}

// settings holds only what is set.
type settings map[Argument]setting

// first gives the first of the arguments that is set.
func (s settings) first(arguments ...Argument) (setting, bool) {
	for _, argument := range arguments {
		if given, ok := s[argument]; ok {
			return given, true
		}
	}
	return setting{}, false
}

func (s settings) has(arguments ...Argument) bool {
	_, ok := s.first(arguments...)
	return ok
}

func configuredSettings(arguments Arguments) settings {
	configured := settings{}
	for argument, text := range arguments.scalars() {
		if text != "" {
			configured[argument] = setting{Source{Argument: argument}, text}
		}
	}
	if len(arguments.AllowedClusters) > 0 {
		configured[AllowedClusters] = setting{source: Source{Argument: AllowedClusters}}
	}
	// These two have no text. They are here to take part in the choices.
	if len(arguments.Endpoints) > 0 {
		configured[Endpoints] = setting{source: Source{Argument: Endpoints}}
	}
	if hasAuthorization(arguments.Headers) {
		configured[Headers] = setting{source: Source{Argument: Headers}}
	}
	return configured
}

func environmentSettings(lookupEnv LookupEnv) settings {
	environment := settings{}
	for _, argument := range append(slices.Collect(maps.Keys(Arguments{}.scalars())), Endpoints, AllowedClusters) {
		if text, _ := lookupEnv(argument.Variable()); text != "" {
			environment[argument] = setting{Source{argument, true}, text}
		}
	}
	return environment
}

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

// merge lays the configuration over the environment, and leaves at most one way of each choice.
func merge(configured, environment settings) (settings, Problems) {
	hideWeakening(configured, environment)
	dropIfFalse(configured, Insecure)
	dropIfFalse(environment, Insecure)

	merged := maps.Clone(environment)
	maps.Copy(merged, configured)
	var problems Problems
	for _, choice := range choices {
		level := environment
		if configured.has(slices.Concat(choice.ways...)...) {
			level = configured
		}
		if taken := choice.keepOneWay(level, merged); len(taken) > 1 {
			problems = append(problems, choice.conflict(taken))
		}
	}
	return merged, problems
}

// hideWeakening removes the variables that would loosen a check that the configuration asks for.
func hideWeakening(configured, environment settings) {
	if configured.has(Insecure, TLSServerName) {
		delete(environment, Insecure)
	}
	if configured.has(Endpoints, CloudID) && configured.has(CAFile, CAData, CAFingerprint) {
		delete(environment, TLSServerName)
	}
}

// dropIfFalse keeps a switch that is off from counting as a way.
func dropIfFalse(level settings, argument Argument) {
	if on, err := strconv.ParseBool(level[argument].text); err == nil && !on {
		delete(level, argument)
	}
}

// keepOneWay removes from merged all but the first way that level takes. It gives a source for each way taken.
func (c choice) keepOneWay(level, merged settings) (taken []Source) {
	for _, way := range c.ways {
		given, isTaken := level.first(way...)
		if isTaken {
			taken = append(taken, given.source)
		}
		if !isTaken || len(taken) > 1 {
			for _, argument := range way {
				delete(merged, argument)
			}
		}
	}
	return taken
}

func (c choice) conflict(taken []Source) Problem {
	var others []string
	for _, source := range taken[1:] {
		name := source.String()
		if source.Argument == Headers {
			name = "Authorization in headers"
		}
		others = append(others, name)
	}
	return Problem{taken[0], "conflicts with " + strings.Join(others, " and "), "Keep one way to " + c.job}
}
