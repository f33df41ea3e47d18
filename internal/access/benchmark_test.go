package access_test

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/role"
)

// BenchmarkLargeRole compares two roles of 3,000 entries, or of 10,000 terms, that differ throughout.
func BenchmarkLargeRole(b *testing.B) {
	entries := func(add func(r *role.Role, i int, version string)) func(string) role.Role {
		return func(version string) (r role.Role) {
			for i := range 3000 {
				add(&r, i, version)
			}
			return r
		}
	}
	read := func(name string) role.IndexEntry {
		return role.IndexEntry{Names: []string{name}, Privileges: []string{"read"}}
	}
	kinds := map[string]func(version string) role.Role{
		"wildcards": entries(func(r *role.Role, i int, v string) {
			r.Indices = append(r.Indices, read(fmt.Sprintf("logs-%d-%s*", i, v)))
		}),
		"regexes": entries(func(r *role.Role, i int, v string) {
			r.Indices = append(r.Indices, read(fmt.Sprintf("/logs-%d-%s(web|db).*/", i, v)))
		}),
		"remote": entries(func(r *role.Role, i int, v string) {
			e := read(fmt.Sprintf("logs-%d-%s*", i, v))
			e.Clusters = []string{fmt.Sprint("eu", i%10)}
			r.RemoteIndices = append(r.RemoteIndices, e)
		}),
		"fields": entries(func(r *role.Role, i int, v string) {
			e := read("hr")
			e.FieldSecurity = &role.FieldSecurity{Grant: []string{fmt.Sprintf("f%d.%s*", i, v)}}
			r.Indices = append(r.Indices, e)
		}),
		"application resources": entries(func(r *role.Role, i int, v string) {
			r.Applications = append(r.Applications, role.ApplicationEntry{
				Application: "shop", Privileges: []string{"buy"}, Resources: []string{fmt.Sprintf("%d/%s*", i, v)},
			})
		}),
		"application privileges": entries(func(r *role.Role, i int, v string) {
			r.Applications = append(r.Applications, role.ApplicationEntry{
				Application: "shop", Privileges: []string{fmt.Sprintf("p%d%s", i, v)}, Resources: []string{"*"},
			})
		}),
		"terms": func(version string) role.Role {
			terms := make([]string, 10_000)
			for i := range terms {
				terms[i] = fmt.Sprintf(`"t%d"`, i)
			}
			e := read("orders")
			e.Query = `{"terms":{"tenant":["` + version + `",` + strings.Join(terms, ",") + `]}}`
			return role.Role{Indices: []role.IndexEntry{e}}
		},
	}
	for name, build := range kinds {
		b.Run(name, func(b *testing.B) {
			before, after := build("a"), build("")
			for b.Loop() {
				reasons := append(access.Gains(before, after, nil), access.Losses(before, after, nil)...)
				for _, reason := range reasons {
					if reason.Doubt == access.ComplexPatterns || reason.Doubt == access.ComplexQueries {
						b.Fatal(reason)
					}
				}
			}
		})
	}
}
