package acceptance

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
)

func TestEmptyValuesAreNoDiff(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(`
		role "§block" {
		  description = ""
		  cluster     = []
		  run_as      = []
		  metadata    = "{}"
		  global      = jsonencode({ application = {}, data_source = [] })
		  indices {
		    names                    = ["a"]
		    privileges               = ["read", "read"]
		    query                    = ""
		    allow_restricted_indices = false
		    field_security {
		      grant  = ["*"]
		      except = []
		    }
		  }
		}
		roles_json = { "§json" = jsonencode({
		  description = "", cluster = [], indices = [], applications = [], remote_indices = [], remote_cluster = [],
		  run_as = null, metadata = {}, global = null, transient_metadata = { enabled = true }
		}) }`)
	p.apply()

	if !p.has(bulkAPI) {
		return
	}
	const entry = `{"names":["a"],"privileges":["read"],"field_security":{"grant":["*"]}}`
	requests := p.Requests()
	sent := requests[slices.IndexFunc(requests, proxy.Request.IsWrite)]
	equal(t, "what was sent", `{"roles":{"§block":{"indices":[`+entry+`]},"§json":{}}}`, p.shorten(string(sent.Body)))
}

func TestNoFieldsIsNotAllFields(t *testing.T) {
	isLong(t)
	p := newCluster(t).needs(documentSecurity).newProject()
	const entry = "role \"§a\" {\n indices {\n names = [\"a\"]\n privileges = [\"read\"]\n"
	const stored = `[{"names":["a"],"privileges":["read"],"allow_restricted_indices":false`
	p.step(entry+"field_security { grant = [] }\n }\n }", verdicts{"§a": "created"}, "POST §a")
	p.wantField("§a", "indices", stored+`,"field_security":{"grant":[]}}]`)
	p.step(entry+"}\n }", verdicts{"§a": "updated"}, "POST §a")
	p.wantField("§a", "indices", stored+`}]`)
}

func TestNumbersAndTextPassThrough(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(`role "§a" { metadata = "{\"big\": 9007199254740993, \"fraction\": 1.10, \"power\": 1e3, \"text\": \"é<日本>😀\"}" }`)
	p.apply()
	p.wantField("§a", "metadata", `{"big":9007199254740993,"fraction":1.1,"power":1000.0,"text":"é<日本>😀"}`)

	p.put("§a", `{"metadata":{"big":9007199254740992,"fraction":1.1,"power":1000,"text":"é<日本>😀"}}`)
	p.plan(verdicts{"§a": "updated"})
}

// Terraform would read both spellings of é as the same string.
func TestDriftToAnotherUnicodeFormIsSeen(t *testing.T) {
	p := newCluster(t).newProject()
	composed := blockOf("§a", indicesOf(`"caf\u00e9"`, `"read"`))
	p.step(composed, verdicts{"§a": "created"}, "POST §a")
	p.put("§a", `{"indices":[{"names":["cafe\u0301"],"privileges":["read"]}]}`)
	p.step(composed, verdicts{"§a": "updated"}, "POST §a")
}

func TestEveryNameWorksThroughItsLife(t *testing.T) {
	isLong(t)
	p := newCluster(t).needs(stackFeatures).newProject()
	names := []string{"§a,b", "§,", "§a/b", "§a//b/..", "§a b+c", "§50%", "§%2F", "§*", "§a?b#c", `§"${x}"\`, "§A", "§a", "§" + strings.Repeat("/", 507-len(p.prefix))}
	for character := byte('!'); character <= '~'; character++ {
		names = append(names, "§x"+string(character))
	}
	p.declare("refresh_policy = false\nroles_json = jsondecode(file(\"roles.json\"))")
	declareAll := func(names []string, body string) {
		roles := map[string]string{}
		for _, name := range names {
			roles[name] = body
		}
		text, err := json.Marshal(roles)
		check(t, err)
		p.write("roles.json", string(text))
	}

	declareAll(names, `{"metadata":{"drop":1}}`)
	p.apply()
	declareAll(names, `{"cluster":["monitor"]}`)
	p.apply()
	for _, name := range []string{"§a,b", "§a/b"} {
		p.wantField(name, "metadata", `{}`)
		p.put(name, `{}`)
	}
	p.plan(verdicts{"§a,b": "updated", "§a/b": "updated"})
	p.applySaved()
	p.wantNoRefusedSearch()
	p.wantRoles(names...)
	p.run(0, "destroy -auto-approve")
	p.wantRoles()
}

// These names cannot have a prefix.
func TestNamesThatLookLikePaths(t *testing.T) {
	p := newWholeCluster(t).needs(stackFeatures).newProject()
	const forNames = `roles_json = { for name in [".", "..", "*", ",", "_query", "_clear_cache", "/"] : name => `
	p.declare(forNames + `jsonencode({ metadata = { drop = 1 } }) }`)
	p.apply()
	p.declare(forNames + `"{}" }`)
	p.apply()
	p.wantNativeRoles("*", ",", ".", "..", "/", "_clear_cache", "_query")
	p.run(0, "destroy -auto-approve")
	p.wantNativeRoles()
}
