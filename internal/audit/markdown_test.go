package audit_test

import (
	"strings"
	"testing"

	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/mapping/rule"
	"terraform-provider-esroles/internal/role"
)

// outsideCode drops the code spans of one line of Markdown. A span ends at a run of as many backticks as began it.
func outsideCode(line string) string {
	var outside strings.Builder
	for fence := 0; line != ""; {
		ticks := len(line) - len(strings.TrimLeft(line, "`"))
		switch {
		case ticks == 0 && fence == 0:
			outside.WriteByte(line[0])
		case fence == 0:
			fence = ticks
		case ticks == fence:
			fence = 0
		}
		if line = line[max(ticks, 1):]; line == "" && fence > 0 {
			return "a span that never ends: EVIL"
		}
	}
	return outside.String()
}

func TestNamesStayTextInTheReport(t *testing.T) {
	for _, name := range []string{
		"`EVIL`", "a`` EVIL`", "a\n# EVIL", "a\r\n\n- EVIL", "@EVIL", "[EVIL](http://example.com)", "<b>EVIL</b>", "%sEVIL", "\x1b[2JEVIL\\",
	} {
		s := newSample(t)
		s.IndexNames = append(s.IndexNames, indexname.Name{Name: name, Kind: "alias", Indices: []string{"pay"}})
		entry := role.IndexEntry{Names: []string{"*EVIL*"}, Privileges: []string{"read", name}}
		s.Roles[name] = role.Stored{Body: role.Role{Indices: []role.IndexEntry{entry}, RunAs: []string{"*"}}}
		s.addUser(name, name, name+"missing")
		s.addMapping("hr", name)
		s.Mappings[name] = s.Mappings["hr"]
		s.addTemplate("teams", `{"id":"stored"}`)
		s.Mappings[name+"templated"] = s.Mappings["teams"]
		s.people = map[string]rule.Person{name: {Groups: []string{"hr", "teams"}}}
		s.addKey("reader", "")
		s.Keys[0].ID, s.Keys[0].Name, s.Keys[0].Owner = name, name, name
		entry.Names, entry.FieldSecurity = []string{name}, &role.FieldSecurity{Grant: []string{name}}

		report := s.ask().Markdown(role.Role{Indices: []role.IndexEntry{entry}})
		for line := range strings.SplitSeq(report, "\n") {
			if strings.Contains(outsideCode(line), "EVIL") || strings.ContainsAny(line, "\r\x1b") {
				t.Errorf("%q is not text in %q", name, line)
			}
		}
		sections := strings.Split(report, "\n## ")
		if len(sections) != 7 {
			t.Errorf("there should be a summary and six sections:\n%s", report)
		}
		for _, section := range sections {
			if !strings.Contains(section, "EVIL") {
				t.Errorf("%q is missing from:\n%s", name, section)
			}
		}
	}
}
