// Package connection turns the provider's arguments and the environment into a client's settings.
package connection

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic/transport"
)

// LookupEnv reads the environment, as [os.LookupEnv] does.
type LookupEnv func(name string) (string, bool)

// Resolve gives the settings, or else every problem with them. It reads the files that they name.
func Resolve(arguments Arguments, lookupEnv LookupEnv) (transport.Config, diag.Problems) {
	r := &resolver{settings: settings{block: arguments, lookupEnv: lookupEnv, hidden: map[Source]bool{}}}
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

// resolver goes on after a problem, so that one run reports them all.
type resolver struct {
	settings settings
	problems diag.Problems
}

// report says what is wrong in words that follow the source's name. They never quote
// a value, as any of them may be a secret that was put in the wrong place.
func (r *resolver) report(source Source, what, remedy string) {
	var place diag.Place
	if !source.FromEnvironment {
		place = diag.AtArgument(string(source.Argument))
	}
	r.problems.Fail(place, "Invalid connection setting "+source.String(), "%s %s. %s.", source, what, remedy)
}

func (r *resolver) requestTimeout() time.Duration {
	given, ok := r.settings.get(RequestTimeout)
	if !ok {
		return transport.DefaultRequestTimeout
	}
	timeout, err := time.ParseDuration(given.text)
	if err != nil || timeout <= 0 {
		r.report(given.source, "is not a duration above zero", `Give a number with a unit, such as "30s" or "2m"`)
	}
	return timeout
}

// MostRetries already means most of an hour for one request.
const MostRetries = 100

func (r *resolver) maxRetries() int {
	given, ok := r.settings.get(MaxRetries)
	if !ok {
		return transport.DefaultMaxRetries
	}
	retries, ok := r.retryCount(given)
	if inRange := retries >= 0 && retries <= MostRetries; !ok || !inRange {
		what := fmt.Sprintf("is not a whole number from 0 to %d", MostRetries)
		r.report(given.source, what, "Give one, or 0 for no retries")
		return 0
	}
	return int(retries)
}

func (r *resolver) retryCount(given setting) (count float64, isWhole bool) {
	if given.source.FromEnvironment {
		parsed, err := strconv.Atoi(given.text)
		return float64(parsed), err == nil
	}
	count = *r.settings.block.MaxRetries
	return count, count == math.Trunc(count)
}
