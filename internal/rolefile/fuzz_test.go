package rolefile

import (
	"errors"
	"strings"
	"testing"
	"unicode"

	"terraform-provider-esroles/internal/role"
)

func addSeeds(f *testing.F) {
	for _, file := range readable {
		f.Add(file.text)
	}
	for _, file := range unreadable {
		f.Add(file.text)
	}
}

func FuzzDecode(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, text string) {
		roles, err := Decode(text)
		if err != nil {
			wantPlainProblems(t, err)
			return
		}
		want := bodies{}
		for name, r := range roles {
			want[name] = wantStableJSON(t, r)
		}
		if !strings.Contains(text, "\r") {
			wantBodies(t, strings.ReplaceAll(text, "\n", "\r\n"), want)
		}
	})
}

func FuzzDecodeOne(f *testing.F) {
	addSeeds(f)
	f.Add(reading(`,"query":"""{"match_all": {}}""" // all` + "\n"))
	f.Add("cluster: [all]\nindices:\n\t- names: a\n\t  fields: [b]\nmetadata: {a: 1.5}")
	f.Add("elasticsearch: {run_as: [a]}\nkibana: [{base: [all], feature: {maps: [read]}, spaces: [a]}]")
	f.Fuzz(func(t *testing.T, text string) {
		if r, err := DecodeOne(text); err != nil {
			wantPlainProblems(t, err)
		} else {
			wantStableJSON(t, r)
		}
	})
}

// FuzzConsole puts any text around a request with a password, which no error may show.
func FuzzConsole(f *testing.F) {
	f.Add("PUT _security/role/a\n{\"description\": \"\"\"x\"\"\"}", "PUT _security/role/b\n{\"x\": 1}")
	f.Add("PUT _security/role/a\n{\"\"\"", "\"\"\": 1}")
	f.Add("PUT _security/role\n{\"roles\": {\"\"\"", "\"\"\": 1}}")
	f.Add("PUT kbn:api/security/role/a\n{\"kibana\": [{\"base\": [\"\"\"", "\"\"\"]}]}")
	f.Add("Some prose:\n```", "```")
	f.Add("? '", "': 1")
	f.Fuzz(func(t *testing.T, before, after string) {
		if strings.Contains(before+after, password) {
			t.Skip("may be quoted as a role's own text")
		}
		if _, err := Decode(before + "\n" + userRequest + after); err != nil && strings.Contains(err.Error(), password) {
			t.Errorf("the error shows the password: %v", err)
		}
	})
}

// wantPlainProblems checks that each problem has a line, and is safe to print.
func wantPlainProblems(t *testing.T, err error) {
	problems, _ := errors.AsType[Refusal](err)
	if len(problems) == 0 {
		t.Fatalf("an error without problems: %#v", err)
	}
	for _, problem := range problems {
		if problem.Line < 1 || strings.ContainsFunc(Refusal{problem}.Error(), unicode.IsControl) {
			t.Errorf("a malformed problem: %q", Refusal{problem}.Error())
		}
	}
}

// wantStableJSON checks that the resource reads back the very role that was decoded.
func wantStableJSON(t *testing.T, r role.Role) string {
	json := r.Document().String()
	if again, problems := role.ParseText(json); problems != nil || again.Document().String() != json {
		t.Errorf("%s reads back as %s, %v", json, again.Document(), problems)
	}
	return json
}
