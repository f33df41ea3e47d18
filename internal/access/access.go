// Package access works out whether one role allows more than another.
//
// It is sound: when it gives no reason, the role allows nothing more. What it cannot decide is a reason
// too. It sees each role alone: not aliases, a user's other roles, or a file role of the same name.
package access

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// Exceeds gives the reasons why candidate may allow something that limit does not, sorted.
func Exceeds(candidate, limit role.Role) []string {
	c := &comparison{budget: wildcard.NewBudget(), reasons: map[reason]bool{}}
	// Skipping the keys that are the same keeps awkward patterns that nobody touched out of the reasons.
	for _, difference := range role.Differences(candidate, limit) {
		switch difference.Key {
		case "cluster":
			c.compareCluster(candidate.Cluster, limit.Cluster)
		case "run_as":
			c.compareNames("run_as on", candidate.RunAs, limit.RunAs)
		case "indices":
			c.compareIndices(fuse(inEffect(candidate.Indices)), fuse(inEffect(limit.Indices)), "")
		case "remote_indices":
			c.compareRemoteIndices(inEffect(candidate.RemoteIndices), inEffect(limit.RemoteIndices))
		case "remote_cluster":
			c.compareRemoteCluster(candidate.RemoteCluster, limit.RemoteCluster)
		case "applications":
			c.compareApplications(candidate.Applications, limit.Applications)
		case "global":
			c.compareGlobal(candidate, limit)
		}
	}
	var sentences []string
	for r := range c.reasons {
		if r.why == certain || !c.reasons[reason{r.verb, r.what, certain}] {
			sentences = append(sentences, r.String())
		}
	}
	slices.Sort(sentences)
	return sentences
}

type comparison struct {
	budget  *wildcard.Budget
	reasons map[reason]bool
}

// doubt is why something could not be compared. It is empty for what is certain.
type doubt string

const (
	certain          doubt = ""
	opaquePattern    doubt = "a regular expression or an escape is involved"
	tooComplex       doubt = "the patterns are too complex"
	otherQuery       doubt = "the queries differ"
	unknownPrivilege doubt = "the provider does not know the privilege"
	ownPrivileges    doubt = "only the application knows what its privileges cover"
)

// reason is one way in which a role goes beyond another, such as {"gain", "write on logs-*"}.
type reason struct {
	verb, what string
	why        doubt
}

func (r reason) String() string {
	if r.why == certain {
		return r.verb + "s " + r.what
	}
	return fmt.Sprintf("may %s %s (could not be compared: %s)", r.verb, r.what, r.why)
}

func (c *comparison) note(why doubt, verb, what string) { c.reasons[reason{verb, what, why}] = true }

// noteBetween makes a comparison twice, with opaque patterns matching as is worst
// and as is best for the candidate. What only the first finds is in doubt.
func (c *comparison) noteBetween(worst, best func(*comparison)) {
	atWorst, atBest := &comparison{c.budget, map[reason]bool{}}, &comparison{c.budget, map[reason]bool{}}
	if worst(atWorst); len(atWorst.reasons) > 0 {
		best(atBest)
	}
	for r := range atWorst.reasons {
		if !atBest.reasons[r] && r.why == certain {
			r.why = opaquePattern
		}
		c.reasons[r] = true
	}
}

// shown quotes a name only where it would not read as one word.
func shown(name string) string {
	if name == "" || strings.ContainsFunc(name, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }) {
		return strconv.Quote(name)
	}
	return name
}

func where[T any](items []T, test func(T) bool) (kept []T) {
	for _, item := range items {
		if test(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

func gather[T any](items []T, part func(T) []string) (all []string) {
	for _, item := range items {
		all = append(all, part(item)...)
	}
	return all
}
