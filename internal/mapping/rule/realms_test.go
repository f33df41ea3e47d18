package rule_test

import (
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/mapping/rule"
)

func TestRealmsThatSkipMappingsAreDescribedAsNobodyAndStillCompared(t *testing.T) {
	const hr, reserved = `{"field":{"groups":"hr"}}`, `{"field":{"realm.name":"reserved"}}`
	for text, want := range map[string]string{
		reserved:                                "nobody, since mappings skip realm reserved",
		`{"all":[` + hr + `,` + reserved + `]}`: "nobody, since mappings skip group hr in realm reserved",
		`{"all":[` + hr + `,{"field":{"realm.name":["default_file","sso"]}}]}`: "group hr in realm sso",
		`{"all":[` + hr + `,{"except":` + reserved + `}]}`:                     "group hr, except realm reserved",
		`{"field":{"realm.name":"default_*"}}`:                                 "realm default_*",
	} {
		document, _ := jsontree.Parse(text)
		r, _ := rule.Parse(document, diag.Path{})
		if got := r.People().String(); got != want {
			t.Errorf("%s is %q, want %q", text, got, want)
		}
		if len(rule.Beyond(r, rule.Rule{})) == 0 {
			t.Errorf("%s would pass the gate", text)
		}
	}
}
