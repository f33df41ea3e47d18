package report_test

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
	"terraform-provider-esroles/internal/work"
)

const teams = 1000

func teamName(i int) string { return fmt.Sprintf("team_%05d", i) }

func parsed[T any](b *testing.B, parse func(jsontree.Value) (T, error), text string) T {
	document, err := jsontree.Parse(text)
	if err != nil {
		b.Fatal(err)
	}
	value, err := parse(document)
	if err != nil {
		b.Fatal(err)
	}
	return value
}

func teamRole(b *testing.B, name, privilege string) role.Stored {
	return parsed(b, role.ParseStored, fmt.Sprintf(`{"cluster":[],"run_as":[],"metadata":{},
	"indices":[{"names":["%[1]s-logs-*"],"privileges":[%[2]q]},
	{"names":["shared-*"],"privileges":["read"],"query":{"term":{"team":%[1]q}},
	"field_security":{"grant":["title","body"]}}],
	"applications":[{"application":"kibana-.kibana","privileges":["feature_discover.read"],
	"resources":["space:%[1]s"]}]}`,
		name, privilege))
}

// teamMapping gives the second team's role to everybody.
func teamMapping(b *testing.B, name, prefix string) item.Stored[mapping.Mapping] {
	people := `{"field":{"realm.name":"sso"}}`
	if name != teamName(1) {
		people = fmt.Sprintf(`{"all":[%s,{"field":{"groups":["%[2]s","%[2]s_leads"]}}]}`, people, prefix+name)
	}
	body := fmt.Sprintf(`{"enabled":true,"metadata":{},"roles":[%q],"rules":%s}`, name, people)
	return parsed(b, mapping.ParseStored, body)
}

// largeEstate is like that of the benchmark command, but every tenth key has an owner who signs in through mappings.
func largeEstate(b *testing.B, mappings int) estate.Estate {
	e := estate.Estate{
		Roles: item.Listing[role.Role]{}, Mappings: item.Listing[mapping.Mapping]{}, Users: map[string]elastic.User{},
	}
	for i := range teams {
		name := teamName(i)
		e.Roles[name] = teamRole(b, name, "read")
		alias := indexname.Name{Name: name + "-logs-all", Kind: "alias", Indices: []string{"logs-1"}}
		e.IndexNames = append(e.IndexNames, alias)
		if i < mappings {
			e.Mappings[name] = teamMapping(b, name, "")
		}
	}
	for i := range 10 * teams {
		name := fmt.Sprintf("user_%05d", i)
		round := i / teams
		numbers := []int{i % teams, (7*i + round + 1) % teams, (13*i + 3*round + 2) % teams}
		held := work.Map(numbers[:1+i%3], teamName)
		e.Users[name] = elastic.User{Name: name, Roles: held}

		key := elastic.APIKey{ID: name, Owner: name, IsOwnerNative: i%10 > 0, LimitedBy: map[string]role.Role{}}
		if !key.IsOwnerNative {
			key.Owner, key.OwnerRealm, held = "sso_"+name, "sso", []string{teamName(1), teamName(i / 10 % mappings)}
		}
		for _, copied := range held {
			key.LimitedBy[copied] = e.Roles[copied].Body
		}
		key.LimitedByKey = strings.Join(lists.SortedSet(held), " ")
		e.Keys = append(e.Keys, key)
	}
	return e
}

func rolesEdited(b *testing.B, count int, privilege string) estate.Overlay {
	edited := map[string]*role.Stored{}
	for i := range count {
		edited[teamName(i)] = new(teamRole(b, teamName(i), privilege))
	}
	return estate.Overlay{Roles: edited}
}

func everyMapping(change func(name string) *item.Stored[mapping.Mapping]) estate.Overlay {
	changed := map[string]*item.Stored[mapping.Mapping]{}
	for i := range teams {
		changed[teamName(i)] = change(teamName(i))
	}
	return estate.Overlay{Mappings: changed}
}

// BenchmarkPeople is the work behind the warning and some rules of protect, without a server, for profiling.
// With -v, it shows the warning.
func BenchmarkPeople(b *testing.B) {
	readOn := func(names string) role.Role {
		return role.Role{Indices: []role.IndexEntry{{Names: []string{names}, Privileges: []string{"read"}}}}
	}
	rules := []gate.Protection{
		{Access: readOn("payroll-*"), Only: &gate.People{Groups: wildcard.List{wildcard.Parse("hr")}}},
		{Access: readOn("shared-*"), Always: &gate.People{
			Users: wildcard.List{wildcard.Parse("user_00000")}, Groups: wildcard.List{wildcard.Parse(teamName(0))},
		}},
	}
	onlyHR := rules[0].Only
	salary := readOn("shared-*")
	salary.Indices[0].FieldSecurity = &role.FieldSecurity{Grant: []string{"salary"}}
	rules = append(rules, gate.Protection{Access: salary, Only: onlyHR})
	withPrefix := func(prefix string) estate.Overlay {
		return everyMapping(func(name string) *item.Stored[mapping.Mapping] {
			return new(teamMapping(b, name, prefix))
		})
	}
	deleted := everyMapping(func(string) *item.Stored[mapping.Mapping] { return nil })
	few, many := largeEstate(b, teams/5), largeEstate(b, teams)

	// Anybody who also matches this role's mapping sees the salaries, so the rule has to try mappings together.
	loader := &role.Stored{Body: readOn("shared-*")}
	loader.Body.Indices[0].Privileges = []string{"create_doc"}
	withLoader := estate.Overlay{Roles: map[string]*role.Stored{teamName(99): loader}}

	for _, run := range []struct {
		name    string
		cluster estate.Estate
		changed estate.Overlay
	}{
		{"one_widening", few, rolesEdited(b, 1, "all")},
		{"one_narrowing", few, rolesEdited(b, 1, "view_index_metadata")},
		{"one_edit_with_loader", many.With(withLoader), rolesEdited(b, 1, "monitor")},
		{"everybody_with_loader", few.With(withLoader), rolesEdited(b, 2, "monitor")},
		{"every_role_edited", few, rolesEdited(b, teams, "monitor")},
		{"mappings_created", many.With(deleted), withPrefix("")},
		{"mappings_moved", many, withPrefix("new_")},
		{"mappings_deleted", many, deleted},
	} {
		b.Run(run.name, func(b *testing.B) {
			var message string
			for b.Loop() {
				people := effect.NewTransition(run.cluster, run.changed, nil).People()
				for _, rule := range rules {
					rule.Judge(people.Transition, people.Shifts, run.cluster.KeyHolders)
					rule.Unprotected(people.Transition)
				}
				message = report.WhoGainsAndLoses{Alone: people}.Message()
			}
			if testing.Verbose() {
				b.Log("\n" + message)
			}
		})
	}
}
