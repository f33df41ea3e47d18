package lint

import (
	"slices"
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
)

// withBlanksUnknown gives the draft in which the empty lists and items of r are not known yet.
func withBlanksUnknown(r role.Role) Draft {
	d := Draft{Name: "a", Role: r}
	mark := func(path diag.Path, list []string) {
		if len(list) == 0 {
			d.Unknown = append(d.Unknown, path)
		}
		for i, item := range list {
			if item == "" {
				d.Unknown = append(d.Unknown, path.Index(i))
			}
		}
	}
	mark(diag.At("cluster"), r.Cluster)
	mark(diag.At("run_as"), r.RunAs)
	for path, e := range r.IndexEntries() {
		if e.FieldSecurity != nil {
			mark(path.Key("field_security").Key("grant"), e.FieldSecurity.Grant)
		}
	}
	for i, e := range r.Applications {
		mark(diag.At("applications").Index(i).Key("privileges"), e.Privileges)
		mark(diag.At("applications").Index(i).Key("resources"), e.Resources)
	}
	return d
}

func TestUnknownValuesCauseNoProblem(t *testing.T) {
	server := Server{Privileges: role.Privileges{Cluster: []string{"monitor"}}}
	all := func(r role.Role) diag.Problems {
		d := withBlanksUnknown(r)
		errors, warnings := Check(d)
		return slices.Concat(errors, warnings, server.Refusals(d), server.Lockouts(d))
	}
	wantOne(t, all, map[string]string{
		`{"cluster":["","","","","","","",""]}`:         "",
		`{"cluster":["","other"]}`:                      "cluster[1]: this server has no",
		withFields(`""`, `"a","b","c","d","e","f","g"`): "",
	})
}

func TestMalformedValueIsReportedOnce(t *testing.T) {
	for _, text := range []string{`{`, `[]`, `{"cluster":[null]}`, withEntry(`"privileges":"read"`),
		`{"applications":[{"application":"kibana-.kibana","privileges":[null],"resources":["*"]}]}`,
	} {
		r, malformed := role.ParseText(text)
		if errors, warnings := Check(Draft{Name: "a", Role: r, Malformed: malformed}); len(errors) != 1 || len(warnings) > 0 {
			t.Errorf("%s: %v, %v", text, errors, warnings)
		}
	}
}
