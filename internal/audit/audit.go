// Package audit says who can really reach some data: by roles held together, role mappings,
// aliases, run_as and API keys. It is pure, and sound but for the blind spots that it names.
package audit

import (
	"slices"
	"sync"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/work"
)

// Answer is who can reach the access, and what could not be seen.
type Answer struct {
	// Roles has the ways of each role that has any, taken alone.
	Roles      map[string][]Way
	Holders    []Reach
	BlindSpots []BlindSpot
}

// Reach is a holder with all their ways in.
type Reach struct {
	estate.Holder
	Ways []Way
	// KeyOwner is for an API key.
	KeyOwner OwnerState
}

// Auditor answers one question about one estate. It is not safe for concurrent use.
type Auditor struct {
	estate   estate.Estate
	question *access.Question

	anonymousRoles []string
	// reachingUsers gives the enabled users who get there by their own roles, sorted.
	reachingUsers func() []string

	// Many holders have the same roles, and many keys the same content.
	waysByRoles     work.Cache[string, []Way]
	waysByKey       work.Cache[keyContent, []Way]
	keyOwners       work.Cache[string, keyOwner]
	usersByPatterns work.Cache[string, []string]
}

func New(e estate.Estate, question *access.Question) *Auditor {
	e = e.WithImpliedReads()
	a := &Auditor{
		estate: e, question: question.Through(e.IndexNames), anonymousRoles: e.AnonymousRoles(),
		waysByRoles: work.Cache[string, []Way]{}, waysByKey: work.Cache[keyContent, []Way]{},
		keyOwners: work.Cache[string, keyOwner]{}, usersByPatterns: work.Cache[string, []string]{},
	}
	a.question.TryServiceAccounts(e.ServiceAccounts)
	a.reachingUsers = sync.OnceValue(func() (names []string) {
		for _, user := range e.UserHolders() {
			if len(a.waysOfRoles(user.Roles)) > 0 {
				names = append(names, user.Name)
			}
		}
		return names
	})
	return a
}

// Answer tries every role and holder of the estate, and also some people, by their labels.
func (a *Auditor) Answer(people map[string]rule.Person) Answer {
	answer := Answer{Roles: map[string][]Way{}}
	for name := range a.estate.Roles {
		if ways := a.waysOf(estate.Holder{Roles: []string{name}}); len(ways) > 0 {
			answer.Roles[name] = ways
		}
	}

	var tried []estate.Holder
	holders, signIn := a.estate.Holders(), a.estate.SignIn()
	for _, label := range lists.SortedKeys(people) {
		tried = append(tried, signIn.Person(label, people[label]))
	}
	reachingRoles := lists.SortedKeys(answer.Roles)
	for _, holder := range slices.Concat(holders, a.estate.KeyHolders(), tried) {
		if ways := append(a.waysOf(holder), a.waysByTemplates(holder, reachingRoles)...); len(ways) > 0 {
			answer.Holders = append(answer.Holders, Reach{holder, ways, a.ownerState(holder.Key)})
		}
	}
	answer.BlindSpots = a.blindSpots(holders, tried)
	return answer
}
