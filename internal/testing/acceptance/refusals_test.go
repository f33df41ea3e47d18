package acceptance

import "testing"

// A server stores any query in remote_indices, so a role with a malformed one can exist already.
func TestMalformedQueryIsRefusedOnlyWhenWritten(t *testing.T) {
	const stored = `{"remote_indices":[{"clusters":["eu"],"names":["a"],"privileges":["read"],` +
		`"query":"{\"term\":{\"a\":[1,2]}}"}]}`
	p := newCluster(t).needs(documentSecurity, stackFeatures).newProject()
	p.declare(`roles_json = { "§sound" = "{}", "§listed" = jsonencode(` + stored + `) }`)
	p.applyFails("The server would refuse this role", `For a list, write "terms"`)
	p.wantWrites()

	p.put("§listed", stored)
	p.apply()
	p.wantWrites("POST §sound")
}
