package rolefile

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/mapping"
)

const (
	benchmarkKeys = `"cluster": ["monitor"],
  "indices": [{
    "names": ["logs-§-*", "metrics-§-*"],
    "privileges": ["read", "view_index_metadata"],
    "field_security": {"grant": ["*"], "except": ["secret"]},
    "query": "{\"term\": {\"team\": §}}"
  }]`
	benchmarkYAML = `team_§:
  cluster: [monitor]
  indices:
    - names: ['logs-§-*', 'metrics-§-*']
      privileges: [read, view_index_metadata]
      field_security:
        grant: ['*']
        except: [secret]
      query: '{"term": {"team": §}}'
`
)

// BenchmarkDecode shows linear growth as the same MB/s at every size. The largest is close to MaxSize.
func BenchmarkDecode(b *testing.B) {
	// A § is a role's number, or in a head the number of roles.
	forms := []struct{ name, head, role, separator, tail string }{
		{"roles.yml", "", benchmarkYAML, "", ""},
		{"documents", "", benchmarkYAML, "---\n", ""},
		{"get", "{", `"team_§": {` + benchmarkKeys + "}", ",\n", "}"},
		{"bulk", `{"roles": {`, `"team_§": {` + benchmarkKeys + "}", ",\n", "}}"},
		{"query", `{"total": §, "roles": [`, `{"name": "team_§", ` + benchmarkKeys + "}", ",\n", "]}"},
		{"kibana", "[", `{"name": "team_§", "elasticsearch": {` + benchmarkKeys + `}, "kibana": [{"base": ["read"]}]}`, ",\n", "]"},
		{"console", "", "PUT _security/role/team_§\n{" + benchmarkKeys + "}", "\n", ""},
	}
	numbered := func(text string, n int) string { return strings.ReplaceAll(text, "§", strconv.Itoa(n)) }
	for _, form := range forms {
		for _, count := range []int{1_000, 10_000, 100_000} {
			b.Run(fmt.Sprintf("%s/%d", form.name, count), func(b *testing.B) {
				roles := make([]string, count)
				for i := range roles {
					roles[i] = numbered(form.role, i)
				}
				text := numbered(form.head, count) + strings.Join(roles, form.separator) + form.tail
				b.SetBytes(int64(len(text)))
				b.ReportAllocs()
				for b.Loop() {
					if decoded, err := Decode(text); len(decoded) != count {
						b.Fatalf("read %d roles: %v", len(decoded), err)
					}
				}
			})
		}
	}
}

func BenchmarkDecodeMappings(b *testing.B) {
	const count = 2_000
	for _, form := range []struct {
		name, entry string
		decode      func(string) (map[string]mapping.Mapping, error)
	}{
		{"mappings.yml", `team_§:
  roles: [team_§_reader, viewer]
  rules:
    all:
      - field: { realm.name: sso }
      - field: { groups: ['cn=team §,ou=groups,dc=x', team-§] }
      - except: { field: { username: 007 } }
`, DecodeMappings},
		{"role_mapping.yml", "team_§:\n  - cn=team §,ou=groups,dc=x\n  - cn=lead §,ou=people,dc=x\n", forRealms("ldap1")},
	} {
		b.Run(form.name, func(b *testing.B) {
			var text strings.Builder
			for i := range count {
				text.WriteString(strings.ReplaceAll(form.entry, "§", strconv.Itoa(i)))
			}
			for b.Loop() {
				if decoded, err := form.decode(text.String()); len(decoded) != count {
					b.Fatalf("read %d mappings: %v", len(decoded), err)
				}
			}
		})
	}
}
