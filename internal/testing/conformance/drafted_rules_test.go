package conformance

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
)

// What rules ask for and what people have are close to each other, so that most edits change who matches.
var (
	ruleNames = []any{
		"hr", "HR", "dev-ops", "Dev-Ops", "dev*", "DEV*", "dEv*", "dev-*", "*ops", "d?v*", "h?", "*", "", "/", "/hr",
		"/hr|dev-ops/", "/dev-[a-z]+/", "/[A-Z]+/", "/~(hr)/", "/.*&~(dev.*)/", "/dev-<1-12>/", "//", `dev\*`, "**",
		"équipe", "ÉQ*", "straße", "*SSE", "cn=ann,ou=people,dc=x", "CN=Ann, OU=People, DC=x", "cn=ann;ou=people;dc=x",
		`cn=doe\, jo,ou=people,dc=x`, `CN=Doe\2C  Jo,OU=People,DC=x`, "cn=ann+uid=1,dc=x", "2.5.4.3=ann,dc=x",
		"cn=*,ou=people,dc=x", "CN=*,OU=People,DC=x", "*,ou=people,dc=x", "*,OU=People, DC=x", "*,dc=x", "*,DC=X", "*,",
		"*,hr", `*\\, jo,*`, "/cn=[a-zé]+,.*/", "cn=É,dc=x", `cn=\\c3*`, `/cn=a\\=b,dc=x/`, "ou=people,dc=x", nil, 7,
	}
	heldNames = []string{
		"hr", "HR", "Hr", "h?", "dev", "dev-ops", "Dev-Ops", "dEv-7", "dev-07", "dev*", "ops", "/", "/hr", "other",
		"Équipe", "Straße", "cn=ann,ou=people,dc=x", "CN=Ann, OU=People, DC=x", "cn = ann ; ou=people;dc=X",
		`cn=\41nn\20,ou=people,dc=x`, `CN=Doe\, Jo,OU=People,DC=x`, `cn="Doe, Jo",ou=people,dc=x`, "uid=1+cn=ann,dc=x",
		"cn=bob,ou=eu,ou=people,dc=x", "ou=people,dc=x", "dc=x", "cn=ann,dc=y", `cn=\c3\a9, dc=x`, `cn=a\3db, dc=x`,
		"a b,ou=people,dc=x", "a,dc=x", `cn=a\,dc=x`, "2.5.4.3=ann,dc=x", "cn=ann, dc=x,", "a,hr",
	}
	ruleValues = map[string][]any{
		"groups":                   ruleNames,
		"dn":                       ruleNames,
		"username":                 {"ann", "Ann", "bob", "a*", "*n", "a?n", "a?n*", "/ann|bob/", "/~(ann)/", "*", nil, 7},
		"realm.name":               {"sso", "SSO", "s*", "ldap", "*", nil},
		"metadata.jwt_claim_level": {7, 8, "7", "7*", "high", "HIGH", "*", true, false, "true", nil},
		"group":                    {"hr", "*", nil},
	}
	ruleFields    = []string{"groups", "groups", "groups", "groups", "dn", "dn", "username", "username", "realm.name", "metadata.jwt_claim_level", "group"}
	heldUsernames = []string{"ann", "Ann", "anna", "a?n", "bob", "ben", "7"}
	heldLevels    = []string{`7`, `7.0`, `7.5`, `8`, `"7"`, `"high"`, `true`, `false`, `"true"`, `[]`, `[7,8]`, `["high","7x"]`}
)

// draftRule is a field with its values, or else an any or an all of parts.
type draftRule struct {
	kind       string
	values     []any
	parts      []draftRule
	isExcepted bool
}

func (r draftRule) MarshalJSON() ([]byte, error) {
	document := object{r.kind: append([]draftRule{}, r.parts...)}
	if r.values != nil {
		document = object{"field": object{r.kind: r.values}}
	}
	if r.isExcepted {
		document = object{"except": document}
	}
	return json.Marshal(document)
}

type ruleEditor struct{ *rand.Rand }

func drawn[T any](e ruleEditor, choices []T) T { return choices[e.IntN(len(choices))] }

func (e ruleEditor) newRule(depth int) draftRule {
	if depth == 0 || e.IntN(3) == 0 {
		r := draftRule{kind: drawn(e, ruleFields)}
		for range 1 + e.IntN(2) {
			r.values = append(r.values, drawn(e, ruleValues[r.kind]))
		}
		return r
	}
	r := draftRule{kind: drawn(e, []string{"any", "all"})}
	for range drawn(e, []int{0, 1, 2, 2, 2, 2, 3, 3}) {
		r.parts = append(r.parts, e.newPart(r, depth-1))
	}
	return r
}

func (e ruleEditor) newPart(of draftRule, depth int) draftRule {
	part := e.newRule(depth)
	part.isExcepted = of.kind == "all" && e.IntN(3) == 0
	return part
}

// edit adds or replaces one value or part. Read backwards, it drops one.
func (e ruleEditor) edit(r draftRule) draftRule {
	switch {
	case r.values != nil:
		r.values = edited(e, r.values, drawn(e, ruleValues[r.kind]))
	case len(r.parts) == 0:
		r.parts = []draftRule{e.newPart(r, 1)}
	case e.IntN(3) == 0:
		r.parts = edited(e, r.parts, e.newPart(r, 1))
	default:
		i := e.IntN(len(r.parts))
		r.parts = slices.Clone(r.parts)
		r.parts[i] = e.edit(r.parts[i])
	}
	return r
}

func edited[T any](e ruleEditor, list []T, item T) []T {
	i := e.IntN(len(list))
	if e.IntN(3) == 0 {
		return slices.Insert(slices.Clone(list), i, item)
	}
	return slices.Replace(slices.Clone(list), i, i+1, item)
}

// claims are those of a token.
func (e ruleEditor) claims() object {
	claims := object{"sub": drawn(e, heldUsernames)}
	var groups []string
	for range drawn(e, []int{0, 1, 1, 1, 2, 3}) {
		groups = append(groups, drawn(e, heldNames))
	}
	if groups != nil {
		claims["groups"] = groups
	}
	if e.IntN(4) > 0 {
		claims["dn"] = drawn(e, heldNames)
	}
	if e.IntN(3) > 0 {
		claims["level"] = json.RawMessage(drawn(e, heldLevels))
	}
	return claims
}
