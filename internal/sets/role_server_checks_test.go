package sets

import (
	"testing"

	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/sketch"
)

func TestServerChecksOfRoles(t *testing.T) {
	signedIn := serverFacts{caller: elastic.Account{Name: "u", Roles: []string{"a"}}}
	knowsOnlyAll := serverFacts{Server: lint.Server{Privileges: role.Privileges{Cluster: []string{"all"}}}}
	monitor := sketch.Body(`{"cluster":["monitor"]}`)
	broken := sketch.Body(`{"applications":[{"application":"app","privileges":["read"],"resources":["/(/"]}]}`)
	tests := map[string]struct {
		verdict plan.Verdict
		body    role.Role
		facts   serverFacts
		want    []string
	}{
		"changing the caller's role":                     {plan.Updated, monitor, signedIn, []string{`warning: This run changes a role that it signs in with … User "u" holds "a"`}},
		"leaving the caller's role alone":                {plan.Noop, monitor, signedIn, nil},
		"a privilege that the server lacks":              {plan.Created, monitor, knowsOnlyAll, []string{"error: The server would refuse this role … monitor"}},
		"such a privilege in a role that is not written": {plan.Noop, monitor, knowsOnlyAll, nil},
		"writing a role that locks out":                  {plan.Created, broken, serverFacts{}, []string{"error: This role would not work"}},
		"keeping a role that locks out":                  {plan.Noop, broken, serverFacts{}, []string{"warning: Role settings that may lock their holders out: \"a\" (1) … as soon as the role is to be written"}},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			change := plan.Change[role.Role]{Name: "a", Verdict: test.verdict, After: &test.body}
			sketch.WantProblems(t, test.facts.check(effect.RoleChanges{{Change: change}}), test.want...)
		})
	}
}
