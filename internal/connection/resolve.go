// Package connection turns the provider's arguments and the environment into a client's settings.
package connection

import (
	"fmt"
	"strconv"
	"time"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic/transport"
)

// LookupEnv reads the environment, as [os.LookupEnv] does.
type LookupEnv func(name string) (string, bool)

// Resolve gives the settings, or else every problem with them. It reads the files that they name.
func Resolve(arguments Arguments, lookupEnv LookupEnv) (transport.Config, diag.Problems) {
	r := &resolver{block: arguments, lookupEnv: lookupEnv, ignored: map[string]bool{}}
	r.chooseWays()

	var config transport.Config
	config.Endpoints = r.endpoints()
	config.AllowedClusters = r.allowedClusters()
	config.Header = r.header()
	config.TLS = r.tlsConfig(config.Endpoints)
	config.RequestTimeout = r.requestTimeout()
	config.Retries = transport.Retries{Max: r.maxRetries(), FirstWait: transport.DefaultFirstWait}
	config.Secrets = secrets(config.Header, lookupEnv)
	if r.problems != nil {
		return transport.Config{}, r.problems
	}
	return config, nil
}

// resolver lays the provider block over the environment. It goes on after a problem, so that one run reports them all.
type resolver struct {
	block     Arguments
	lookupEnv LookupEnv
	ignored   map[string]bool // the arguments and variables that count as not set, by name
	problems  diag.Problems
}

// report says what is wrong in words that follow the setting's name. They never quote
// a value, as any of them may be a secret that was put in the wrong place.
func (r *resolver) report(given setting, what, remedy string) {
	var place diag.Place
	if !given.inEnvironment {
		place = diag.AtArgument(string(given.argument))
	}
	r.problems.Fail(place, "Invalid connection setting "+given.String(), "%s %s. %s.", given, what, remedy)
}

func (r *resolver) requestTimeout() time.Duration {
	given, ok := r.get(RequestTimeout)
	if !ok {
		return transport.DefaultRequestTimeout
	}
	timeout, err := time.ParseDuration(given.text)
	if err != nil || timeout <= 0 {
		r.report(given, "is not a duration above zero", `Give a number with a unit, such as "30s" or "2m"`)
	}
	return timeout
}

// MostRetries already means most of an hour for one request.
const MostRetries = 100

func (r *resolver) maxRetries() int {
	given, ok := r.get(MaxRetries)
	if !ok {
		return transport.DefaultMaxRetries
	}
	retries, err := strconv.Atoi(given.text)
	if err != nil || retries < 0 || retries > MostRetries {
		what := fmt.Sprintf("is not a whole number from 0 to %d", MostRetries)
		r.report(given, what, "Give one, or 0 for no retries")
	}
	return retries
}
