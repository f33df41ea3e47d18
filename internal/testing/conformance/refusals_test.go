package conformance

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/role"
)

var (
	refusalRoles = flag.Int("refusal-roles", 300, "how many generated roles go to the validator and the node")
	refusalSeed  = flag.Uint64("refusal-seed", 1, "the seed of those roles")
)

// The plan refuses what the server refuses. Beyond that, it refuses only what locks a holder out or is documented.
func TestPlanRefusesWhatTheServerRefuses(t *testing.T) {
	n := connect(t)
	version := role.ParseVersion(nodeVersion(t))
	count := *refusalRoles
	if testing.Short() {
		count /= 5
	}
	g := roleGenerator{rand.New(rand.NewPCG(*refusalSeed, 0))}
	roles := rolesAtTheLimits()
	for range count {
		roles = append(roles, g.role())
	}

	outcomes := map[string]int{}
	for i, refusal := range n.refusalsOf(roles, version) {
		r := roles[i]
		problems := planErrors(r.body, lint.Server{Version: version})
		shown := diag.Excerpt(r.body, 250)
		switch {
		case refusal != "" && len(problems) == 0:
			t.Errorf("only the server refuses %s: %s", shown, diag.Excerpt(refusal, 400))
		case refusal != "":
			outcomes["refused by both"]++
		case len(problems) == 0:
			outcomes["taken by both"]++
			if problems := planErrors(r.body, lint.Server{}); len(problems) > 0 {
				t.Errorf("without a version, the plan refuses %s: %v", shown, problems)
			}
		case r.isDocumented:
			outcomes["stored, and on the documented list"]++
		case n.locksOut(generatedName(i)):
			outcomes["stored, and locks the holder out"]++
		default:
			t.Errorf("only the plan refuses %s: %v", shown, problems)
		}
	}
	t.Logf("%d roles: %v", len(roles), outcomes)
}

func planErrors(body string, server lint.Server) diag.Problems {
	parsed, malformed := role.ParseText(body)
	draft := lint.Draft{Name: "a", Role: parsed, Malformed: malformed}
	if errors, _ := lint.Check(draft); len(errors) > 0 {
		return errors
	}
	return slices.Concat(server.Refusals(draft), server.Lockouts(draft))
}

func generatedName(i int) string { return fmt.Sprint("§", i) }

// refusalsOf writes the roles, and gives for each the server's error, or "".
func (n node) refusalsOf(roles []generatedRole, version role.Version) []string {
	refusals := make([]string, len(roles))
	if !version.AtLeast(role.Version{Major: 8, Minor: 15}) {
		for i, r := range roles {
			got := n.send(http.MethodPut, "/_security/role/"+generatedName(i)+"?refresh=false", r.body)
			if got.status != http.StatusOK {
				refusals[i] = got.body
			}
		}
		return refusals
	}
	bodies := map[string]json.RawMessage{}
	for i, r := range roles {
		bodies[generatedName(i)] = json.RawMessage(r.body)
	}
	got := n.mustSend(http.MethodPost, "/_security/role?refresh=false", `{"roles":`+encode(n.t, bodies)+`}`)
	failed := decode[struct {
		Errors struct{ Details map[string]json.RawMessage }
	}](n.t, got.body).Errors.Details
	for i := range roles {
		refusals[i] = string(failed[n.expand(generatedName(i))])
	}
	return refusals
}

// locksOut signs in as a holder of the role, and searches.
func (n node) locksOut(name string) bool {
	const password = "a-long-password"
	n.mustSend(http.MethodPut, "/_security/user/"+name+"?refresh=false",
		fmt.Sprintf(`{"password":%q,"roles":[%q]}`, password, name))
	status := n.as(name, password).send(http.MethodGet, "/§*/_search", "").status
	return !slices.Contains([]int{http.StatusOK, http.StatusUnauthorized, http.StatusForbidden}, status)
}
