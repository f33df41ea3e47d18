package acceptance

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
)

// A key's row has the key's name for its random ID, and the hours from its making to its end.
const waysAsLines = `
	locals {
	  ways    = [for way in data.esroles_access.all.ways : way if startswith(way.role, "r_")]
	  columns = ["role", "privilege", "on", "through", "filtered", "fields_limited", "certain"]
	}
	output "rows" {
	  value = [for way in local.ways : join(" ", concat(
	    [way.kind, way.kind == "api_key" ? regex("key \"(.*)\"", way.text)[0] : way.holder],
	    [for column in local.columns : way[column] == null ? "-" : tostring(way[column])],
	    way.created == null ? [] : [timecmp(way.created, timeadd(plantimestamp(), "-1h")) > 0 ? "new" : "old"],
	    way.expires == null ? [] : [timecmp(way.expires, timeadd(way.created, "47h")) > 0 ? "lasting" : "brief"],
	  ))]
	}
	output "texts" { value = [for way in local.ways : way.text if way.holder == "u_alias"] }`

func TestAccAccessGivesWaysAsRows(t *testing.T) {
	c := newWholeCluster(t).needs(documentSecurity, stackFeatures)
	c.putUntilCleanup("/pay-1", `{"aliases":{"comp":{}},"settings":{"number_of_replicas":0}}`)
	c.put("r_comp", readerOf("comp", ""))
	c.put("r_team", readerOf("pay-*", `,"query":{"term":{"team":"a"}},"field_security":{"grant":["salary"]}`))
	c.put("r_help", `{"run_as":["u_alias","u_team"]}`)
	c.putUser("u_alias", `"roles":["r_comp"]`)
	c.putUser("u_team", `"roles":["r_team"]`)
	c.putUntilCleanup("/_security/role_mapping/finance", `{"enabled":true,"roles":["r_comp"],"rules":{"field":{"groups":"finance"}}}`)
	c.grantKey("forever", "u_team", `{}`)
	c.grantKeyWith("u_alias", map[string]any{"name": "expiring", "expiration": "48h"})

	resource.Test(t, resource.TestCase{
		ProtoV6ProviderFactories: providerFactories,
		Steps: []resource.TestStep{{
			Config: c.config(askAboutSalaries("all", `people = { hire = jsonencode({ groups = ["finance"] }) }`) + waysAsLines),
			ConfigStateChecks: []statecheck.StateCheck{
				statecheck.ExpectKnownOutputValue("rows", c.exactly(`[
					"role r_comp r_comp read pay-1 comp false false true",
					"role r_help r_help run_as - u_alias false false true",
					"role r_help r_help run_as - u_team false false true",
					"role r_team r_team read pay-* - true true true",
					"user u_alias r_comp read pay-1 comp false false true",
					"user u_team r_team read pay-* - true true true",
					"role_mapping finance r_comp read pay-1 comp false false true",
					"api_key forever r_team read pay-* - true true true new",
					"api_key expiring r_comp read pay-1 comp false false true new lasting",
					"person hire r_comp read pay-1 comp false false true"]`)),
				statecheck.ExpectKnownOutputValue("texts",
					c.exactly(`["read on pay-1 through alias comp, unfiltered, by role r_comp"]`)),
			},
		}},
	})
}

func TestAccAccessAsksWhatDeletingWouldDo(t *testing.T) {
	c := newWholeCluster(t).needs(documentSecurity, stackFeatures)
	c.addElevenWaysIn()
	resource.Test(t, resource.TestCase{
		ProtoV6ProviderFactories: providerFactories,
		Steps: []resource.TestStep{
			{
				Config:      c.config(askAboutSalaries("typo", `roles_json = { r_pya = null }`)),
				ExpectError: phrase(`roles_json["r_pya"] is null, which asks what deleting it would do, but the cluster has no such name.`),
			},
			{
				Config:      c.config(askAboutSalaries("typo", `mappings_json = { finanse = null }`)),
				ExpectError: phrase(`no such name. Did you mean "finance"?`),
			},
			{
				Config: c.config(askAboutSalaries("deleted", `
					roles_json    = { r_pay = null, r_ingest = null, r_team = null }
					mappings_json = { finance = null }`)),
				ConfigStateChecks: []statecheck.StateCheck{statecheck.ExpectKnownOutputValue("deleted", c.exactly(`{
					"roles": ["r_comp"], "mappings": {}, "people": {}, "blind_spots": [],
					"users": {"u_alias": ["read on pay-1 through alias comp, unfiltered, by role r_comp"]},
					"keys": [
						"read on pay-*, filtered, by role r_pay, with key \"narrow\" of u_ann, whose copy of the roles is out of date",
						"read on pay-*, unfiltered, by role r_pay, with key \"orphan\" of u_gone, who no longer exists",
						"read on pay-*, unfiltered, by role r_pay, with key \"stale\" of u_moved, whose copy of the roles is out of date"]}`))},
				PostApplyFunc: func() { c.wantWrites() },
			},
		},
	})
}
