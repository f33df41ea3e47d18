package lint

import (
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
)

func managing(grant string) string {
	return `{"global":{"role":{"manage":{"indices":[{` + grant + `}]}}}}`
}

func withDataSource(grant string) string { return `{"global":{"data_source":[{` + grant + `}]}}` }

func TestWhatFailsTheWriteOfGlobal(t *testing.T) {
	const manage, source = "global.role.manage.indices[0].", "global.data_source[0]."
	tests := map[string]string{
		managing(`"names":"a","privileges":["read"]`):                 manage + `names: found a string`,
		managing(`"names":["a"],"privileges":"read"`):                 manage + `privileges: found a string`,
		managing(`"names":["a"],"privileges":["Read_failure_store"]`): manage + `privileges[0]: "Read_failure_store" cannot`,
		withDataSource(`"names":"a","privileges":["read"]`):           source + `names: found a string`,
		withDataSource(`"names":["a"],"privileges":["READ","share"]`): "",
		withDataSource(`"names":["a"],"privileges":["raed"]`): source +
			`privileges[0]: there is no data source privilege "raed". Did you mean "read"?`,
	}
	wantOne(t, lockoutsOn(role.Version{}), tests)
	for text := range tests {
		wantOne(t, validate, map[string]string{text: ""})
	}
	wantOne(t, warningsOf, map[string]string{
		withDataSource(`"names":["a"],"privileges":["READ","share"]`): source + `privileges[1]: "share" is not`,
	})
}

func TestNewerCategoryPassesThrough(t *testing.T) {
	const newer = `{"global":{"service_account":{"manage":{"names":["a"],"roles":[]}}}}`
	wantOne(t, validate, map[string]string{newer: ""})
	wantOne(t, warningsOf, map[string]string{
		newer: `global: "service_account" is not a category`, `{"global":{"service_account":{},"other":[]}}`: "",
	})
	r := mustParse(t, newer)
	if _, unread := r.Globals(); len(unread) != 1 || r.Document().String() != newer {
		t.Errorf("unread: %v, document: %s", unread, r.Document())
	}
	for text, want := range map[string]bool{
		`{"global":{"role":{},"service_account":{"manage":{"names":["a"]}}}}`:     true,
		`{"global":{"service_account":{"manage":{"names":["a"],"roles":["b"]}}}}`: false,
	} {
		if r.Same(mustParse(t, text)) != want {
			t.Errorf("%s: want Same to be %t", text, want)
		}
	}
}

func TestSelectorInRegexByVersion(t *testing.T) {
	for version, want := range map[role.Version]string{
		{Major: 8, Minor: 18}: "", {Major: 9, Minor: 0}: "", {Major: 8, Minor: 19}: "indices[0].names[0]:", {Major: 9, Minor: 1}: "indices[0].names[0]:",
	} {
		check := func(r role.Role) diag.Problems { return Server{Version: version}.Refusals(Draft{Name: "a", Role: r}) }
		wantOne(t, check, map[string]string{withName("/a::data/"): want})
	}
}
