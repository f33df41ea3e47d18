package effect_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/mapping/rule"
)

func TestAlsoHoldingMostSkipsOnlyWhatCannotGoTogether(t *testing.T) {
	cluster := estate.Estate{Mappings: item.Listing[mapping.Mapping]{}}
	for name, realm := range map[string]string{"a": "sso", "b": "ldap", "c": "sso", "d": "sso", "e": "sso"} {
		body, problems := mapping.ParseText(fmt.Sprintf(
			`{"roles":[%[1]q],"rules":{"all":[{"field":{"groups":%[1]q}},{"field":{"realm.name":%[2]q}}]}}`,
			name, realm))
		if len(problems) > 0 {
			t.Fatal(problems)
		}
		cluster.Mappings[name] = item.Stored[mapping.Mapping]{Body: body}
	}
	transition := effect.NewTransition(cluster, estate.Overlay{}, nil)
	anybody := transition.ShiftOfPeople(rule.AllOf())

	for _, test := range []struct{ roles, unwanted, want string }{
		{"a c d e", "", "a c d e"},
		{"a b c d e", "", "a c d e"},
		{"a b c d e", "d", "a c e"},
		{"a b c d e", "a", "b"},
		{"unmapped other", "", ""},
	} {
		isWanted := func(s effect.Shift) bool { return !slices.Contains(s.After.Roles, test.unwanted) }
		got := transition.AlsoHoldingMost(anybody, strings.Fields(test.roles), isWanted).After.Roles
		if strings.Join(got, " ") != test.want {
			t.Errorf("%+v: got %v", test, got)
		}
	}
}
