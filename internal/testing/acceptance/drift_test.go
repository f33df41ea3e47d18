package acceptance

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

const fullBody = `{
  "description": "d", "cluster": ["monitor", "manage_ilm"], "run_as": ["u"],
  "metadata": {"k": 1}, "global": {"application": {"manage": {"applications": ["app"]}}},
  "indices": [{"names": ["z"], "privileges": ["write"]},
    {"names": ["b", "a"], "privileges": ["read"], "query": "{\"term\":{\"f\":1}}", "allow_restricted_indices": true,
     "field_security": {"grant": ["g*"], "except": ["gx"]}}],
  "remote_indices": [{"clusters": ["eu"], "names": ["r"], "privileges": ["read_cross_cluster"]}],
  "applications": [{"application": "shop", "privileges": ["buy"], "resources": ["*"]}],
  "remote_cluster": [{"clusters": ["us"], "privileges": ["monitor_enrich"]}]}`

const fullBlock = `
  description = "d"
  cluster     = ["monitor", "manage_ilm"]
  run_as      = ["u"]
  metadata    = "{ \"k\": 1 }"
  global      = jsonencode({ application = { manage = { applications = ["app"] } } })
  indices {
    names      = ["z"]
    privileges = ["write"]
  }
  indices {
    names                    = ["b", "a"]
    privileges               = ["read"]
    query                    = "{ \"term\": { \"f\": 1 } }"
    allow_restricted_indices = true
    field_security {
      grant  = ["g*"]
      except = ["gx"]
    }
  }
  remote_indices {
    clusters   = ["eu"]
    names      = ["r"]
    privileges = ["read_cross_cluster"]
  }
  applications {
    application = "shop"
    privileges  = ["buy"]
    resources   = ["*"]
  }
  remote_cluster {
    clusters   = ["us"]
    privileges = ["monitor_enrich"]
  }`

// Each drift replaces a text in fullBody, and may show in the plan only at its path.
var drifts = []struct{ path, old, new string }{
	{"description", `"d"`, `"other"`},
	{"description", `"d"`, `""`},
	{"cluster", `"monitor", "manage_ilm"`, `"all", "manage_ilm", "monitor"`},
	{"cluster", `"monitor", "manage_ilm"`, ``},
	{"run_as", `["u"]`, `["*"]`},
	{"run_as", `["u"]`, `[]`},
	{"metadata", `"k": 1`, `"k": 2`},
	{"metadata", `"k": 1`, `"k": 1, "added": 1`},
	{"metadata", `"k": 1`, ``},
	{"global", `["app"]`, `["*"]`},
	{"global", `"global": {`, `"global": {"profile": {"write": {"applications": ["*"]}}, `},
	{"global", `{"manage": {"applications": ["app"]}}`, `{}`},
	{"indices.2", `"indices": [`, `"indices": [{"names": ["*"], "privileges": ["all"]}, `},
	{"indices.0.query", `["write"]`, `["write"], "query": {"match_all": {}}`},
	{"indices.0.field_security", `["write"]`, `["write"], "field_security": {"grant": []}`},
	{"indices.0.allow_restricted_indices", `["write"]`, `["write"], "allow_restricted_indices": true`},
	{"indices.1.names", `["b", "a"]`, `["c", "a", "b"]`},
	{"indices.1.privileges", `["read"]`, `["all"]`},
	{"indices.1.query", `\"f\":1`, `\"f\":2`},
	{"indices.1.query", `"{\"term\":{\"f\":1}}"`, `null`},
	{"indices.1.allow_restricted_indices", `true`, `false`},
	{"indices.1.field_security.grant", `["g*"]`, `["*"]`},
	{"indices.1.field_security.except", `["gx"]`, `["gy"]`},
	{"indices.1.field_security.except", `["gx"]`, `[]`},
	{"indices.1.field_security", ",\n     \"field_security\": {\"grant\": [\"g*\"], \"except\": [\"gx\"]}", ``},
	{"remote_indices.0.clusters", `["eu"]`, `["*"]`},
	{"remote_indices.0.clusters", `["eu"]`, `[]`},
	{"remote_indices.0.names", `["r"]`, `["*"]`},
	{"remote_indices.0.privileges", `["read_cross_cluster"]`, `["read"]`},
	{"remote_indices", `{"clusters": ["eu"], "names": ["r"], "privileges": ["read_cross_cluster"]}`, ``},
	{"applications.0.application", `"shop"`, `"bank"`},
	{"applications.0.privileges", `["buy"]`, `["buy", "sell"]`},
	{"applications.0.resources", `["*"]`, `["x"]`},
	{"applications", `{"application": "shop", "privileges": ["buy"], "resources": ["*"]}`, ``},
	{"remote_cluster.0.clusters", `["us"]`, `["*"]`},
	{"remote_cluster", `{"clusters": ["us"], "privileges": ["monitor_enrich"]}`, ``},
}

func TestDriftInEveryFieldShowsAlone(t *testing.T) {
	isLong(t)
	p := newCluster(t).needs(documentSecurity, stackFeatures, featuresOf815).newProject()
	p.write("full.json", fullBody)
	blocks, texts := `role "§bare" {}`+"\n", ""
	for i := range drifts {
		blocks += fmt.Sprintf("role \"§block%d\" {%s\n}\n", i, fullBlock)
		texts += fmt.Sprintf("\"§json%d\" = file(\"full.json\")\n", i)
	}
	p.declare(blocks + "roles_json = {\n" + texts + "}")
	p.apply()
	intended := p.roles()

	want := verdicts{"§bare": "updated"}
	p.put("§bare", fullBody) // every field added
	for i, drift := range drifts {
		for _, form := range []string{"§block", "§json"} {
			name := fmt.Sprint(form, i)
			p.put(name, strings.Replace(fullBody, drift.old, drift.new, 1))
			want[name] = "updated"
		}
	}
	planned := p.plan(want)
	before, after := declaredRoles(t, planned.Before), declaredRoles(t, planned.After)
	for i, drift := range drifts {
		for _, form := range []string{"§block", "§json"} {
			name := fmt.Sprint(form, i)
			paths := differingPaths("", before[name], after[name])
			if len(paths) == 0 || slices.ContainsFunc(paths, func(path string) bool { return !strings.HasPrefix(path, "."+drift.path) }) {
				t.Errorf("%s: drift at %s shows at %v", name, drift.path, paths)
			}
		}
	}

	p.applySaved()
	repaired := p.roles()
	equal(t, "the repaired roles", intended, repaired)
}

func declaredRoles(t *testing.T, resource json.RawMessage) map[string]any {
	var forms struct {
		Role      map[string]any
		RolesJSON map[string]string `json:"roles_json"`
	}
	check(t, json.Unmarshal(resource, &forms))
	for name, text := range forms.RolesJSON {
		forms.Role[name] = decodeJSON(t, text)
	}
	return forms.Role
}

func differingPaths(path string, a, b any) (paths []string) {
	children := [2]map[string]any{childrenOf(a), childrenOf(b)}
	if len(children[0]) == 0 && len(children[1]) == 0 && fmt.Sprint(a) != fmt.Sprint(b) {
		return []string{path}
	}
	keys := maps.Clone(children[0])
	maps.Copy(keys, children[1])
	for key := range keys {
		paths = append(paths, differingPaths(path+"."+key, children[0][key], children[1][key])...)
	}
	return paths
}

func childrenOf(value any) map[string]any {
	if object, ok := value.(map[string]any); ok {
		return object
	}
	children := map[string]any{}
	list, _ := value.([]any)
	for i, item := range list {
		children[fmt.Sprint(i)] = item
	}
	return children
}

func TestRespellingOnTheServerIsNoDrift(t *testing.T) {
	p := newCluster(t).needs(documentSecurity, stackFeatures, featuresOf815).newProject()
	p.declare(`role "§a" {` + fullBlock + "\n}")
	p.apply()
	p.put("§a", strings.NewReplacer(
		`"monitor", "manage_ilm"`, `"MANAGE_ILM", "monitor", "monitor"`,
		`["b", "a"]`, `["a", "b"]`,
		`"k": 1`, `"k": 1.0`,
	).Replace(fullBody))
	p.wantSettled()
}

func TestRefreshForgetsARoleThatDisappears(t *testing.T) {
	p := newCluster(t).newProject()
	p.declare(`roles_json = { "§stays" = "{}", "§goes" = "{}" }`)
	p.apply()
	p.delete("§goes")
	p.run(0, "apply -auto-approve -refresh-only")
	p.wantAttribute("roles_json", `{"§stays": "{}"}`)
	p.plan(verdicts{"§goes": "created"}, "will be updated in-place")
}
