package role

import (
	"testing"

	"terraform-provider-esroles/internal/diag"
)

func managing(grant string) string {
	return `{"global":{"role":{"manage":{"indices":[{` + grant + `}]}}}}`
}

func withDataSource(grant string) string { return `{"global":{"data_source":[{` + grant + `}]}}` }

func TestWhatFailsTheWriteOfGlobal(t *testing.T) {
	const role, source = "global.role.manage.indices[0].", "global.data_source[0]."
	tests := map[string]string{
		managing(`"names":"a","privileges":["read"]`):                 role + `names: found a string`,
		managing(`"names":["a"],"privileges":"read"`):                 role + `privileges: found a string`,
		managing(`"names":["a"],"privileges":["Read_failure_store"]`): role + `privileges[0]: "Read_failure_store" cannot`,
		withDataSource(`"names":"a","privileges":["read"]`):           source + `names: found a string`,
		withDataSource(`"names":["a"],"privileges":["READ","share"]`): "",
		withDataSource(`"names":["a"],"privileges":["raed"]`): source +
			`privileges[0]: there is no data source privilege "raed". Did you mean "read"?`,
	}
	wantOne(t, lockoutsOn(Version{}), tests)
	for text := range tests {
		wantOne(t, Role.Validate, map[string]string{text: ""})
	}
	wantOne(t, Role.Warnings, map[string]string{
		withDataSource(`"names":["a"],"privileges":["READ","share"]`): source + `privileges[1]: "share" is not`,
	})
}

func TestRepeatedGlobalPrivilegeIsSentOnce(t *testing.T) {
	written := managing(`"names":["a"],"privileges":["read","READ","read"]`)
	r := mustParse(t, written)
	sent := EncodeAll(map[string]Role{"a": r})["a"]
	if sent != managing(`"names":["a"],"privileges":["read","READ"]`) || !Same(r, mustParse(t, sent)) {
		t.Errorf("sent %s", sent)
	}
	if shown := r.Document().String(); shown != written {
		t.Errorf("the document became %s", shown)
	}
}

func TestNewerCategoryPassesThrough(t *testing.T) {
	const newer = `{"global":{"service_account":{"manage":{"names":["a"],"roles":[]}}}}`
	wantOne(t, Role.Validate, map[string]string{newer: ""})
	wantOne(t, Role.Warnings, map[string]string{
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
		if Same(r, mustParse(t, text)) != want {
			t.Errorf("%s: want Same to be %t", text, want)
		}
	}
}

func TestSelectorInRegexByVersion(t *testing.T) {
	for version, want := range map[Version]string{
		{8, 18}: "", {9, 0}: "", {8, 19}: "indices[0].names[0]:", {9, 1}: "indices[0].names[0]:",
	} {
		check := func(r Role) diag.Problems { return Server{Version: version}.Check("a", r) }
		wantOne(t, check, map[string]string{withName("/a::data/"): want})
	}
}
