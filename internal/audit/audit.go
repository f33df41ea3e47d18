package audit

import (
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
)

// WaysIn has the ways of each holder that has any, by its name.
type WaysIn map[string][]diag.Phrase

func (w WaysIn) add(name string, ways []diag.Phrase) {
	if len(ways) > 0 {
		w[name] = append(w[name], ways...)
	}
}

// Answer is who can reach the access, and what could not be seen.
type Answer struct {
	Roles, Users, Mappings, Keys, People WaysIn
	BlindSpots                           []diag.Phrase
}

// auditor answers one question about one estate.
type auditor struct {
	Estate
	question *access.Question
	// everybodys are the roles of anonymous access, which the server adds to those of every user.
	everybodys []string
	// reachingUsers are the enabled users who get there by their own roles, sorted.
	reachingUsers []string

	// Many holders have the same roles.
	waysByRoles     map[string][]way
	usersByPatterns map[string][]string
}

// Ask also tries some people, by their labels.
func (e *Estate) Ask(question *access.Question, people map[string]rule.Person) Answer {
	a := &auditor{
		Estate: *e, question: question.Through(e.indexNames),
		waysByRoles: map[string][]way{}, usersByPatterns: map[string][]string{},
	}
	enabled := lists.Filter(lists.SortedKeys(a.users), func(name string) bool { return !a.users[name].IsDisabled })
	for _, name := range enabled {
		if a.users[name].IsAnonymous {
			a.everybodys = a.users[name].Roles
		}
	}
	a.reachingUsers = lists.Filter(enabled, func(name string) bool { return len(a.waysOf(a.rolesOfUser(name))) > 0 })

	answer := Answer{Roles: WaysIn{}, Users: WaysIn{}, Keys: a.askKeys()}
	for name, body := range a.Roles {
		for _, found := range a.waysOf([]string{name}) {
			answer.Roles.add(name, []diag.Phrase{found.Phrase()})
		}
		if users := a.usersToRunAs(body.RunAs); len(users) > 0 {
			answer.Roles.add(name, []diag.Phrase{runningAs(users)})
		}
	}
	for _, name := range enabled {
		answer.Users.add(name, a.explain(a.rolesOfUser(name), nil, ""))
	}
	answer.Mappings, answer.People = a.askMappings(answer.Roles), a.askPeople(people, answer.Roles)
	a.findBlindSpots(enabled)
	answer.BlindSpots = a.blindSpots
	return answer
}

func (a *auditor) rolesOfUser(name string) []string {
	return lists.SortedSet(a.users[name].Roles, a.everybodys)
}

// findBlindSpots finds those in the roles that somebody holds.
func (a *auditor) findBlindSpots(enabledUsers []string) {
	held := a.mappedRoles()
	for _, name := range enabledUsers {
		held = append(held, a.users[name].Roles...)
	}
	var missing, actingAsStrangers []string
	for _, name := range lists.SortedSet(held) {
		body, exists := a.Roles[name]
		isStranger := func(user string) bool { return a.users[user].Name == "" }
		if !exists {
			missing = append(missing, name)
		} else if slices.ContainsFunc(body.RunAs, isStranger) && a.getsAtMostFiltered([]string{name}) {
			actingAsStrangers = append(actingAsStrangers, name)
		}
	}
	if len(missing) > 0 {
		a.noteBlindSpot("Somebody holds these roles, which no API shows: %s. If one is in a roles.yml, "+
			"give its body in roles_json. Otherwise take it from its holders.", allNames(missing))
	}
	if len(actingAsStrangers) > 0 {
		a.noteBlindSpot("The run_as of these roles may also match users of realms that cannot be listed: %s. "+
			"Check those users by hand, or name only native users there.", allNames(actingAsStrangers))
	}
}
