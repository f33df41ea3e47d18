package gate_test

import (
	"testing"

	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/elastic"
)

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
