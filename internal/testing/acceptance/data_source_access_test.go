package acceptance

import (
	"fmt"
	"net/http"
	"os"
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"

	"terraform-provider-esroles/internal/testing/simulator"
)

// askAboutSalaries is a data source with more arguments, and an output of its name.
// That leaves out what is built in, and gives the keys' ways without their random IDs.
func askAboutSalaries(name, arguments string) string {
	found := "data.esroles_access." + name
	return `data "esroles_access" "` + name + `" {
		  access = jsonencode({ indices = [{ names = ["pay-*"], privileges = ["read"], field_security = { grant = ["salary"] } }] })
		  ` + arguments + `
		}
		output "` + name + `" {
		  value = {
		    roles       = [for name in keys(` + found + `.roles) : name if startswith(name, "r_")]
		    users       = { for name, ways in ` + found + `.users : name => ways if startswith(name, "u_") }
		    mappings    = ` + found + `.role_mappings
		    keys        = sort([for way in flatten(values(` + found + `.api_keys)) : way if strcontains(way, " of u_")])
		    people      = ` + found + `.matching_people
		    blind_spots = [for spot in ` + found + `.blind_spots : split(",", spot)[0]]
		  }
		}
		`
}

func readerOf(name, limits string) string {
	return `{"indices":[{"names":["` + name + `"],"privileges":["read"]` + limits + `}]}`
}

// grantKey makes an API key for a native user.
func (c *cluster) grantKey(name, owner, descriptors string) {
	c.t.Helper()
	c.grantKeyWith(owner, map[string]any{"name": name, "role_descriptors": decodeJSON(c.t, descriptors)})
}

func (c *cluster) grantKeyWith(owner string, key map[string]any) {
	c.t.Helper()
	c.request(http.MethodPost, "/_security/api_key/grant", encodeJSON(c.t, map[string]any{
		"grant_type": "password", "username": os.Getenv("ELASTICSEARCH_USERNAME"), "password": os.Getenv("ELASTICSEARCH_PASSWORD"),
		"run_as": owner, "api_key": key,
	}))
	c.t.Cleanup(func() { c.send(http.MethodDelete, "/_security/api_key", fmt.Sprintf(`{"name":%q}`, key["name"])) })
}

func (c *cluster) addElevenWaysIn() {
	const onlyName, teamA = `,"field_security":{"grant":["name"]}`, `,"query":{"term":{"team":"a"}}`
	c.putUntilCleanup("/pay-1", `{"aliases":{"comp":{}},"settings":{"number_of_replicas":0}}`)
	for name, body := range map[string]string{
		"r_pay": readerOf("pay-*", ""), "r_team": readerOf("pay-*", teamA), "r_names": readerOf("pay-*", onlyName),
		"r_comp": readerOf("comp", ""), "r_comp_names": readerOf("comp", onlyName), "r_help": `{"run_as":["u_ann"]}`,
		"r_ingest": `{"indices":[{"names":["pay-*"],"privileges":["create_doc"]}]}`,
	} {
		c.put(name, body)
	}
	for name, roles := range map[string]string{
		"u_ann": `"r_pay"`, "u_lifted": `"r_names","r_ingest"`, "u_summed": `"r_team","r_comp_names"`, "u_alias": `"r_comp"`,
		"u_help": `"r_help"`, "u_gone": `"r_pay"`, "u_moved": `"r_pay"`,
	} {
		c.putUser(name, `"roles":[`+roles+`]`)
	}
	for group, role := range map[string]string{"hr": "r_pay", "finance": "r_comp", "ingest": "r_ingest"} {
		c.putUntilCleanup("/_security/role_mapping/"+group, `{"enabled":true,"roles":["`+role+`"],"rules":{"field":{"groups":"`+group+`"}}}`)
	}
	c.putUntilCleanup("/_security/role_mapping/everybody", `{"enabled":true,"roles":["r_names"],"rules":{"all":[]}}`)
	c.grantKey("narrow", "u_ann", `{"own":`+readerOf("pay-*", teamA)+`}`)
	c.grantKey("orphan", "u_gone", `{}`)
	c.grantKey("stale", "u_moved", `{}`)
	c.request(http.MethodDelete, "/_security/user/u_gone", "")
	c.putUser("u_moved", `"roles":["r_names"]`)
}

func TestAccAccessDataSource(t *testing.T) {
	c := newWholeCluster(t).needs(documentSecurity, stackFeatures)
	c.addElevenWaysIn()
	const people = `people = { hire = jsonencode({ groups = ["finance"] }), guest = "{}" }` + "\n"
	questions := askAboutSalaries("now", people) + askAboutSalaries("planned", people+`
		roles_json = { r_pay = "{}", r_comp = "{}", r_ingest = "{}", r_team = "{}", r_new = jsonencode(`+readerOf("pay-1", "")+`) }
		mappings_json = { finance = jsonencode({ roles = ["r_new"], rules = { field = { groups = "finance" } } }) }`)
	now := c.exactly(`{
		"roles": ["r_comp", "r_help", "r_pay", "r_team"],
		"users": {
			"u_ann":    ["read on pay-*, unfiltered, by role r_pay"],
			"u_lifted": ["read on pay-*, unfiltered, by roles r_ingest and r_names together"],
			"u_summed": [
				"read on pay-* together with read on pay-1 through alias comp, unfiltered, by roles r_comp_names and r_team together",
				"read on pay-*, filtered, by role r_team"],
			"u_alias":  ["read on pay-1 through alias comp, unfiltered, by role r_comp"],
			"u_help":   ["run_as user u_ann, who can reach it, by role r_help"]},
		"mappings": {
			"hr":      ["read on pay-*, unfiltered, by role r_pay"],
			"finance": ["read on pay-1 through alias comp, unfiltered, by role r_comp"],
			"ingest":  ["read on pay-*, unfiltered, by roles r_ingest and r_names together, from mappings everybody and ingest"]},
		"keys": [
			"read on pay-*, filtered, by role r_pay, with key \"narrow\" of u_ann",
			"read on pay-*, unfiltered, by role r_pay, with key \"orphan\" of u_gone, who no longer exists",
			"read on pay-*, unfiltered, by role r_pay, with key \"stale\" of u_moved, whose copy of the roles is out of date"],
		"people": {"hire": ["read on pay-1 through alias comp, unfiltered, by role r_comp, from mapping finance"]},
		"blind_spots": []}`)
	planned := c.exactly(`{
		"roles": ["r_new"], "users": {}, "mappings": {"finance": ["read on pay-1, unfiltered, by role r_new"]},
		"keys": [
			"read on pay-*, filtered, by role r_pay, with key \"narrow\" of u_ann, whose copy of the roles is out of date",
			"read on pay-*, unfiltered, by role r_pay, with key \"orphan\" of u_gone, who no longer exists",
			"read on pay-*, unfiltered, by role r_pay, with key \"stale\" of u_moved, whose copy of the roles is out of date"],
		"people": {"hire": ["read on pay-1, unfiltered, by role r_new, from mapping finance"]},
		"blind_spots": []}`)

	resource.Test(t, resource.TestCase{
		ProtoV6ProviderFactories: providerFactories,
		Steps: []resource.TestStep{
			{
				Config: c.config(questions),
				ConfigStateChecks: []statecheck.StateCheck{
					statecheck.ExpectKnownOutputValue("now", now),
					statecheck.ExpectKnownOutputValue("planned", planned),
				},
			},
			{
				Config: c.configWithOnly("read_security", askAboutSalaries("blind", "")),
				ConfigStateChecks: []statecheck.StateCheck{
					expectAmongOutput("blind", "blind_spots", "Aliases and data streams could not be listed"),
					expectAmongOutput("blind", "keys", "of u_gone, who no longer exists"),
				},
				PostApplyFunc: func() { c.wantWrites() },
			},
		},
	})
}

// expectAmongOutput looks for an element that holds these words, in a list of an output.
func expectAmongOutput(output, list, words string) statecheck.StateCheck {
	return statecheck.ExpectKnownOutputValueAtPath(output, tfjsonpath.New(list),
		knownvalue.SetPartial([]knownvalue.Check{knownvalue.StringRegexp(phrase(words))}))
}

// The conformance tests follow data streams on a real node, which cannot delete one, nor be Serverless.
func TestAccessFollowsDataStreams(t *testing.T) {
	for profile, blindSpots := range map[string]string{
		defaultProfile: `[]`, "serverless": `["Users could not be listed", "Role mappings could not be listed"]`,
	} {
		t.Run(profile, func(t *testing.T) {
			p := newSimulatedCluster(t, profile).newProject()
			p.sim.AddDataStream("pay-log", 1, "events")
			p.put("r_backing", readerOf(".ds-*", ""))
			p.put("r_events", readerOf("events", ""))
			p.put("r_other", readerOf("other", ""))
			_, err := p.sim.AddAPIKey(simulator.APIKey{Name: "ci", Owner: "u_ann", Realm: "saml", Roles: []string{"r_backing", "r_events"}})
			check(t, err)
			p.write("main.tf", askAboutSalaries("all", ""))
			p.run(0, "apply -auto-approve")
			p.wantOutput("all", `{"roles": ["r_backing", "r_events"], "users": {}, "mappings": {}, "people": {}, "keys": [
				"read on pay-log through alias events, unfiltered, by role r_events, with key \"ci\" of u_ann",
				"read on pay-log through backing index .ds-pay-log-2099.01.01-000001, unfiltered, by role r_backing, with key \"ci\" of u_ann"],
				"blind_spots": `+blindSpots+`}`)
		})
	}
}

func TestAccessRefusesBadInput(t *testing.T) {
	p := newSimulatedCluster(t, defaultProfile).newProject()
	p.write("main.tf", `data "esroles_access" "bad" {
		access        = "{}"
		people        = { typo = jsonencode({ group = ["hr"] }), single = jsonencode({ groups = "hr" }), text = "ann", none = null }
		roles_json    = { typo = jsonencode({ indexes = [] }) }
		mappings_json = { ruleless = jsonencode({ roles = ["a"] }) }
	}`)
	p.run(1, "plan", "Invalid access", "it describes no access",
		`people["typo"]: "group" is unknown`, `people["single"]: "groups" is unknown, or has the wrong type`,
		`people["text"]: it is not a JSON object`, `people["none"]: it is not a JSON object`,
		`roles_json["typo"]: unknown key "indexes"`, `mappings_json["ruleless"]: rules: missing`)
	equal(t, "requests", 0, len(p.Requests()))
}
