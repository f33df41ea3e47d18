package lint

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/access/pattern"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
)

func withFields(grant, except string) string {
	return readable(`"field_security":{"grant":[` + grant + `],"except":[` + except + `]}`)
}

func lockoutsOn(v role.Version) func(role.Role) diag.Problems {
	return func(r role.Role) diag.Problems { return Server{Version: v}.Lockouts(Draft{Role: r}) }
}

func TestLockouts(t *testing.T) {
	const bad, name, fields = `["/a\\b/"]`, "indices[0].names[0]: ", "indices[0].field_security."
	const grant = `[{"names":` + bad + `,"privileges":["read"]}]`
	tests := map[string]string{
		withName(`/logs\b/`):          name + `"/logs\\b/" is not a regular expression that the server takes: Lucene has no \b`,
		withName(`/<1-2147483648>/`):  name + `"/<1-2147483648>/" is not a regular expression that the server takes`,
		withName(`/.*a.{20}/`):        name + `"/.*a.{20}/" is too complex`,
		withName(`/[a-z\.-]+/`):       "",
		withName(`*/a`):               "",
		`{"run_as":["*/a","b"]}`:      `run_as[0]: "*/a" fails in a list`,
		`{"run_as":["*\\/a","b"]}`:    "",
		withFields(`"/a.*/"`, `"b"`):  fields + `except[0]: "b" is not within grant. Remove`,
		withFields(`"a*"`, `"/a|c/"`): fields + `except[0]: "/a|c/" is not within grant, which lacks "c"`,

		withFields(`"/a.*/","b*"`, `"/[ab]x/","_id"`):      "",
		withFields(`"/a\\b/"`, `"c"`):                      fields + "grant[0]:",
		withFields(`"a*"`, `"/c\\b/"`):                     fields + "except[0]:",
		withName(strings.Repeat("a", pattern.MaxLength)):   "",
		withName(strings.Repeat("a", pattern.MaxLength+1)): name + `"` + strings.Repeat("a", 600) + `..." is too long`,

		`{"remote_indices":[{"clusters":` + bad + `,"names":["a"],"privileges":["read"]}]}`: "remote_indices[0].clusters[0]:",
		`{"remote_cluster":[{"clusters":` + bad + `,"privileges":["monitor_enrich"]}]}`:     "remote_cluster[0].clusters[0]:",
		`{"global":{"role":{"manage":{"indices":` + grant + `}}}}`:                          "global.role.manage.indices[0].names[0]:",
		`{"global":{"data_source":` + grant + `}}`:                                          "global.data_source[0].names[0]:",
	}
	wantOne(t, lockoutsOn(role.Version{}), tests)
	for text := range tests {
		wantOne(t, validate, map[string]string{text: ""})
	}
}

func TestLockoutsDoNotRepeatValidate(t *testing.T) {
	wantOne(t, lockoutsOn(role.Version{Major: 9, Minor: 5}), map[string]string{withName("/(a/"): "", withFields(`"a"`, `"b"`): ""})
}

func TestLockoutsByVersion(t *testing.T) {
	dash := withName(`/[a-z\.-]+/`)
	wantOne(t, lockoutsOn(role.Version{Major: 9, Minor: 1}), map[string]string{dash: ""})
	wantOne(t, lockoutsOn(role.Version{Major: 9, Minor: 0}), map[string]string{
		dash: `indices[0].names[0]: "/[a-z\\.-]+/" is not a regular expression on Elasticsearch 9.0`,
	})
}

func manyFields(grant, except string) role.Role {
	var security role.FieldSecurity
	for i := range 2000 {
		security.Grant = append(security.Grant, fmt.Sprintf(grant, i))
		security.Except = append(security.Except, fmt.Sprintf(except, i))
	}
	return role.Role{Indices: []role.IndexEntry{{Names: []string{"a"}, Privileges: []string{"read"}, FieldSecurity: &security}}}
}

func TestManyProblemsOfOneListPrintLittle(t *testing.T) {
	for _, problems := range []diag.Problems{
		validate(manyFields("a%d.*", "b%d.*")),
		validate(manyFields("a%d.*", "/b%d")),
		lockoutsOn(role.Version{})(manyFields("/a%d-.*/", "a%d*")),
	} {
		const last = "indices[0].field_security.except: and 1995 more such problems in this list."
		if text := fmt.Sprint(problems); len(text) > 1500 || !strings.Contains(text, last) {
			t.Errorf("%.2000s", text)
		}
	}
}

func BenchmarkManyExceptions(b *testing.B) {
	r := manyFields("a%d.*", "a%d*")
	for b.Loop() {
		validate(r)
	}
}
