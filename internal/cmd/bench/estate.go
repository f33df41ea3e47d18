package main

import (
	"errors"
	"fmt"
	"net/http"
	"strings"

	"golang.org/x/sync/errgroup"
)

// One role in twenty reaches the data, so about a tenth of the users do.
func reachesPayroll(role int) bool { return indexBehindAlias(role) != logs }

func indexBehindAlias(role int) string {
	switch {
	case role%100 == 0: // the question names these roles' own patterns
		return fmt.Sprint("/bonuses-", role)
	case role%25 == 12:
		return payroll
	default:
		return logs
	}
}

// estate has an alias for each role, ten times as many users, and an API key for each user.
type estate struct {
	cluster
	roles, mappings int
}

func withRolesPerMapping(count int) func(cluster, int) fixture {
	return func(c cluster, roles int) fixture { return estate{c, roles, max(1, roles/count)} }
}

const (
	usersPath = "/_security/user"
	keysPath  = "/_security/api_key"
	payroll   = "/payroll-1"
	logs      = "/logs-1"
)

func (e estate) users() int { return 10 * e.roles }

// rolesOf gives one to three roles, in a way that few users have the same several.
func (e estate) rolesOf(user int) []int {
	round := user / e.roles
	return []int{user % e.roles, (7*user + round + 1) % e.roles, (13*user + 3*round + 2) % e.roles}[:1+user%3]
}

// aliases gives the members of each index's aliases, as JSON.
func (e estate) aliases() map[string][]string {
	byIndex := map[string][]string{}
	for role := range e.roles {
		index := indexBehindAlias(role)
		byIndex[index] = append(byIndex[index], `"`+teamName(role)+`-logs-all":{}`)
	}
	return byIndex
}

func (e estate) build() error {
	for index, aliases := range e.aliases() {
		if _, err := e.send(http.MethodPut, index, `{"aliases":{`+strings.Join(aliases, ",")+`}}`); err != nil {
			return err
		}
	}
	if err := e.seedRoles(e.roles); err != nil {
		return err
	}
	return errors.Join(each(e.mappings, e.addMapping), each(e.users(), e.addUserWithKey), e.refresh(mappingsPath))
}

// addMapping makes the second mapping one that the people of all the others match too.
func (e estate) addMapping(i int) error {
	name, rule := teamName(i), `{"field":{"realm.name":"sso"}}`
	if i != 1 {
		rule = `{"all":[` + rule + `,{"field":{"groups":["` + name + `","` + name + `_leads"]}}]}`
	}
	body := `{"enabled":true,"roles":["` + name + `"],"rules":` + rule + `}`
	_, err := e.send(http.MethodPut, mappingsPath+"/"+name+"?refresh=false", body)
	return err
}

// unusablePassword has the form of a bcrypt hash, and spares the server working one out.
var unusablePassword = "$2a$10$" + strings.Repeat("a", 53)

func (e estate) addUserWithKey(user int) error {
	var held []string
	for _, role := range e.rolesOf(user) {
		held = append(held, `"`+teamName(role)+`"`)
	}
	name := fmt.Sprintf("%suser_%06d", teamPrefix, user)
	body := fmt.Sprintf(`{"password_hash":%q,"roles":[%s]}`, unusablePassword, strings.Join(held, ","))
	if _, err := e.send(http.MethodPut, usersPath+"/"+name+"?refresh=false", body); err != nil {
		return err
	}
	descriptors := `{}`
	if user%4 == 0 {
		descriptors = `{"reader":{"indices":[{"names":["team_*"],"privileges":["read"]}]}}`
	}
	body = fmt.Sprintf(`{"grant_type":"password","username":%q,"password":%q,"run_as":%[3]q,`+
		`"api_key":{"name":%[3]q,"role_descriptors":%[4]s}}`, e.username, e.password, name, descriptors)
	_, err := e.send(http.MethodPost, keysPath+"/grant?refresh=false", body)
	return err
}

func (e estate) remove() error {
	_, keysErr := e.send(http.MethodDelete, keysPath, `{"name":"`+teamPrefix+`*"}`)
	errs := []error{keysErr}
	for index := range e.aliases() {
		_, err := e.send(http.MethodDelete, index, "")
		errs = append(errs, err)
	}
	for _, path := range []string{usersPath, mappingsPath, rolesPath} {
		_, err := e.clear(path)
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}

// each does several at once, so that the server can write them together.
func each(count int, do func(i int) error) error {
	var group errgroup.Group
	group.SetLimit(128)
	for i := range count {
		group.Go(func() error { return do(i) })
	}
	return group.Wait()
}
