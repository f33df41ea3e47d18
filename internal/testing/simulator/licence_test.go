package simulator_test

import (
	"testing"

	"terraform-provider-esroles/internal/testing/simulator"
)

const (
	someDocuments = `"query":{"term":{"team":"a"}}`
	someFields    = `"field_security":{"grant":["title"]}`
)

func TestLicenceIsReported(t *testing.T) {
	for profile, want := range map[string]string{
		"9.5":    `"type":"enterprise","status":"active"`,
		"basic":  `"type":"basic","status":"active"`,
		"lapsed": `"type":"platinum","status":"expired"`,
	} {
		t.Run(profile, func(t *testing.T) {
			c := startProfile(t, profile)
			c.get("/_license").wantFragment(200, want)
		})
	}
}

func TestUnlicensedRoleFailsAlone(t *testing.T) {
	for _, profile := range []string{"basic", "lapsed"} {
		t.Run(profile, func(t *testing.T) {
			c := startProfile(t, profile)
			c.bulkPut(`"free":{},"paid":`+readEntry(someFields)).want(200, `{
				"created": ["free"],
				"errors": {"count": 1, "details": {"paid": {
					"type": "security_exception",
					"reason": "current license is non-compliant for [field and document level security]",
					"license.expired.feature": "field and document level security"
				}}}
			}`)
			c.do("PUT", rolesPath+"/paid", readEntry(someDocuments)).wantFragment(403, "non-compliant")
			c.wantStored("free")
		})
	}
}

func TestWhatNeedsALicence(t *testing.T) {
	tests := []struct {
		name, role string
		wantStatus int
	}{
		{"no-fields", readEntry(`"field_security":{"grant":[]}`), 403},
		{"all-fields-but-one", readEntry(`"field_security":{"grant":["*"],"except":["salary"]}`), 403},
		{"all-fields", readEntry(`"field_security":{"grant":["*"],"except":[]}`), 200},
		{"blank-query", readEntry(`"query":""`), 200},
		{"remote-query", `{"remote_indices":[{"names":["i"],"privileges":["read"],"clusters":["c"],` + someDocuments + `}]}`, 200},
		// The licence outranks a bad query, but not a reserved name.
		{"bad-query", readEntry(`"query":{}`), 403},
		{"viewer", readEntry(someDocuments), 400},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			startProfile(t, "basic").do("PUT", rolesPath+"/"+test.name, test.role).wantStatus(test.wantStatus)
		})
	}
}

func TestRoleOutlivesItsLicence(t *testing.T) {
	const disabled = `"transient_metadata":{"enabled":false,"unlicensed_features":["fls","dls"]}`
	role := readEntry(someDocuments + "," + someFields)
	c := startWith(t, "free")
	c.mustPut("both", role)
	c.mustPut("documents", readEntry(someDocuments))

	c.SetLicence(simulator.Lapsed)
	c.get(rolesPath+"/both").wantFragment(200, disabled)
	c.get(rolesPath+"/both").wantFragment(200, someFields)
	c.get(rolesPath).wantFragment(200, disabled)
	c.do("POST", queryPath, `{"size":100}`).wantFragment(200, disabled)
	wantContains(t, string(c.Roles()["documents"]), `"unlicensed_features":["dls"]`)
	wantJSON(t, string(c.Roles()["free"]), shown(t, `{}`))
	c.bulkPut(`"both":`+role).wantFragment(200, "non-compliant")
	c.do("DELETE", rolesPath+"/documents", "").want(200, `{"found":true}`)

	c.SetLicence(simulator.Enterprise)
	c.get(rolesPath+"/both").wantFragment(200, `"transient_metadata":{"enabled":true}`)
	c.bulkPut(`"both":`+role).want(200, `{"noop":["both"]}`)
}
