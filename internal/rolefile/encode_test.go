package rolefile

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/unicode/norm"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
)

func parsed(t *testing.T, texts bodies) map[string]role.Role {
	t.Helper()
	roles := map[string]role.Role{}
	for name, text := range texts {
		r, problems := role.ParseText(text)
		if problems != nil {
			t.Fatal(problems)
		}
		roles[name] = r
	}
	return roles
}

func TestEncodeIsTidy(t *testing.T) {
	got, err := Encode(parsed(t, bodies{
		"yes": `{"cluster":[],"run_as":null}`,
		"ops": `{"metadata":{"zone":null,"area":"007"},"cluster":["monitor"],"indices":[
			{"names":["logs-*","*"],"privileges":["read"],"allow_restricted_indices":false,
				"field_security":{"grant":[]},"query":"{\"range\":{\"age\":{\"lt\":2,\"gt\":1}}}"},
			{"names":[".old"],"privileges":["read"],"query":"{\"prefix\":{\"v\":1.10}}"}]}`,
	}))
	want := `ops:
  cluster: [monitor]
  indices:
    - names: [logs-*, '*']
      privileges: [read]
      field_security:
        grant: []
      query:
        range:
          age:
            lt: 2
            gt: 1
    - names: ['.old']
      privileges: [read]
      query: '{"prefix":{"v":1.10}}'
  metadata:
    area: '007'
    zone: null

'yes': {}
`
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("error %v, (-want +got):\n%s", err, diff)
	}
}

func TestEncodeNamesARoleThatNoFileCanHold(t *testing.T) {
	for _, metadata := range []string{`{"a":1e400}`, `{"` + strings.Repeat("k", 2000) + `":1}`, `{"_reserved":true}`} {
		_, err := Encode(parsed(t, bodies{"odd": `{"metadata":` + metadata + `}`}))
		if !errors.Is(err, errNotForFiles) || !strings.Contains(err.Error(), `role "odd"`) {
			t.Errorf("%.20s gave the error %v", metadata, err)
		}
	}
}

var awkwardPieces = []string{
	"", " ", "a", "yes", "No", "null", "~", "007", "1e3", ".", "*", "#", " #", ": ", "-", "--", "---", "<<", "&", "!",
	"'", `"`, `\`, ",", "[", "{{", "|", "\n", "\n\n", "\r", "\t", "\x00", "\u0085", "\u2028", "\uFEFF", "\u00A0", "é",
	"e\u0301", "\u0301", "😀", "roles", "cluster", "kind", "name", "PUT _security/role/a", strings.Repeat("long ", 30),
}

type generator struct{ *rand.Rand }

func (g generator) text() (text string) {
	for range 1 + g.IntN(3) {
		text += awkwardPieces[g.IntN(len(awkwardPieces))]
	}
	return text
}

func (g generator) object(depth int) jsontree.Value {
	key := g.text()
	return jsontree.NewObject(
		jsontree.Member{Key: key + "z", Value: g.value(depth)}, jsontree.Member{Key: key, Value: g.value(depth)})
}

func (g generator) value(depth int) jsontree.Value {
	literals := []string{"null", "true", "-0", "12", "1.10", "0.5", "1e3", "1E-9", "12345678901234567890", "[]", "{}"}
	switch choice := g.IntN(4); {
	case choice == 0 && depth > 0:
		return g.object(depth - 1)
	case choice == 1 && depth > 0:
		return jsontree.NewArray(g.value(depth-1), g.value(depth-1))
	case choice == 2:
		literal, _ := jsontree.Parse(literals[g.IntN(len(literals))])
		return literal
	default:
		return jsontree.NewString(g.text())
	}
}

func TestEncodeThenDecodeKeepsEveryMeaning(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(1, 2))}
	for range 150 {
		roles := map[string]role.Role{}
		for range g.IntN(4) {
			entry := role.IndexEntry{Names: []string{g.text(), g.text()}, Privileges: []string{"read"}, Query: g.object(2).String()}
			roles[g.text()] = role.Role{Description: g.text(), Indices: []role.IndexEntry{entry}, Metadata: g.object(2)}
		}
		roles[[]string{"roles", "cluster", "kibana"}[g.IntN(3)]] = role.Role{}
		file, err := Encode(roles)
		if err != nil {
			t.Fatal(err)
		}
		back, err := Decode(norm.NFC.String(file)) // as Terraform passes it on
		if err != nil || !cmp.Equal(roles, back, cmp.Comparer(role.Role.Same)) {
			t.Fatalf("error %v, or other roles, from:\n%s", err, file)
		}
	}
}

func TestNoRolesAreEncodedAsAFileThatIsNotBlank(t *testing.T) {
	file, encodeErr := Encode(nil)
	if roles, err := Decode(file); encodeErr != nil || err != nil || len(roles) > 0 {
		t.Errorf("%q gives %v: %v, %v", file, roles, encodeErr, err)
	}
}
