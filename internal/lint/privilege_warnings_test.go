package lint

import (
	"fmt"
	"testing"

	"terraform-provider-esroles/internal/diag"
)

func TestWarningsAboutPrivileges(t *testing.T) {
	const query, fields = `,"query":{"term":{"a":1}}`, `,"field_security":{"grant":["a"]}`
	const first = "indices[0].privileges[0]: "
	granting := func(privileges, limit string) string { return withEntry(`"privileges":[` + privileges + `]` + limit) }
	wantOne(t, warningsOf, map[string]string{
		granting(`"read","ALL","write"`, query+fields):           `indices[0].privileges[1]: "ALL" is not limited by the query`,
		granting(`"read","create"`, fields):                      `indices[0].privileges[1]: "create" is not limited by field_security`,
		granting(`"read","create_doc"`, query+fields):            "",
		granting(`"read","delete"`, fields):                      "",
		granting(`"all"`, `,"field_security":{"grant":["*"]}`):   "",
		granting(`"indices:admin/template/*"`, ""):               first + `"indices:admin/template/*" is checked as a cluster action`,
		granting(`"indices:data/read/serach*"`, ""):              first + fmt.Sprintf(noSuchAction, `"indices:data/read/serach*"`, `Write "indices:data/read/search*".`),
		granting(`"indices:read"`, ""):                           first + `"indices:read" matches no action`,
		`{"cluster":["cluster:monitor/helth"]}`:                  `cluster[0]: "cluster:monitor/helth" matches no action`,
		`{"cluster":["indices:admin/template/get","cluster:*"]}`: "",

		granting(`"indices:*/get","indices:data/re","indices:data/read/eql","indices:data/write/bulk[s]"`, ""): "",
	})
}

func TestOnlySystemIndicesNeedTheFlag(t *testing.T) {
	reading := func(name string) string { return `{"indices":[{"names":["` + name + `"],"privileges":["read"]}]}` }
	wantOne(t, warningsOf, map[string]string{
		reading(".security*"):     `indices[0].names[0]: ".security*" is for system`,
		reading(".tasks"):         `indices[0].names[0]: ".tasks" is for system`,
		reading(".security-mine"): "", reading(".monitoring-*"): "", reading(".*"): "",

		`{"remote_indices":[{"clusters":["a"],"names":[".security"],"privileges":["read"]}]}`:         "remote_indices[0].names[0]:",
		`{"indices":[{"names":[".security"],"privileges":["read"],"allow_restricted_indices":true}]}`: "",
	})
}

func TestUnknownLimitsCauseNoWarning(t *testing.T) {
	r := mustParse(t, `{"indices":[{"names":[".tasks",""],"privileges":["all"],"field_security":{"grant":[""]}}]}`)
	entry := diag.At("indices").Index(0)
	unknown := []diag.Path{
		entry.Key("names").Index(1), entry.Key("allow_restricted_indices"), entry.Key("field_security").Key("grant").Index(0),
	}
	if warnings := likelyMistakes(Draft{Role: r, Unknown: unknown}); len(warnings) > 0 {
		t.Error(warnings)
	}
}
