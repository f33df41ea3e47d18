package gate_test

import (
	"strings"
	"testing"

	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/sketch"
)

func TestWarningExplainsTheRolesNewlyGiven(t *testing.T) {
	existing := item.Listing[role.Role]{
		"empty":    {},
		"admin":    {Body: sketch.Body(`{"cluster":["manage_security"]}`)},
		"filtered": {Body: sketch.OfEntries(sketch.Entry("pay", "read", sketch.TeamA))},
		"masked":   {Body: sketch.OfEntries(sketch.Entry("pay", "read", sketch.OnlyName))},
	}
	for name, test := range map[string]struct {
		before, after string
		want          []string
	}{
		"gravest first": {"masked", "empty admin", []string{
			"admin allows cluster privilege manage_security", "empty allows nothing",
		}},
		"one is missing": {"admin", "admin a", []string{"a does not exist yet, and takes effect once it is created"}},
		"two are missing": {"admin", "a b", []string{
			"a and b do not exist yet, and take effect once they are created",
		}},
		"a lift": {"filtered", "filtered masked", []string{
			"masked (given by m), with filtered: lifts its filter on pay",
			"masked allows read on pay, unfiltered, some fields",
		}},
		"an older lift": {"filtered masked", "filtered masked empty", []string{"empty allows nothing"}},
	} {
		t.Run(name, func(t *testing.T) {
			change, _ := judgeMappings(editOfMapping(giving(test.before, inHR), giving(test.after, inHR)))
			problems := report.RolesGiven(effect.MappingChanges{change}, existing)
			sketch.WantProblems(t, problems, "warning: Giving roles through 1 mapping")
			sketch.WantLines(t, strings.Split(problems[0].Message, "\n  ")[1:], test.want...)
		})
	}
}

func TestWarningWhenTheCallerMayLoseARole(t *testing.T) {
	caller := elastic.Account{Name: "ci", Roles: []string{"admin"}}
	caller.Realm.Name = "sso"
	admin := giving("admin", inHR)
	for name, test := range map[string]struct {
		before, after string
		isWarned      bool
	}{
		"deleted":              {admin, "", true},
		"disabled":             {admin, disabled(admin), true},
		"another group":        {admin, giving("admin", inFinance), true},
		"a template":           {`{"role_templates":[{"template":{"source":"a{{dn}}"}}],"rules":` + inHR + `}`, "", true},
		"a role that it lacks": {giving("admin reader", inHR), admin, false},
		"another user":         {giving("admin", isAnn), "", false},
		"another realm":        {giving("admin", `{"field":{"realm.name":"ldap"}}`), "", false},
		"only others lose":     {admin, giving("admin", `{"all":[`+inHR+`,{"except":`+isAnn+`}]}`), false},
	} {
		t.Run(name, func(t *testing.T) {
			change, _ := judgeMappings(editOfMapping(test.before, test.after))
			if got := effect.MayTakeFrom(change, caller); got != test.isWarned {
				t.Errorf("got %t", got)
			}
		})
	}
}
