package rolefile

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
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
