package revocation

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"terraform-provider-esroles/internal/testing/node"
)

const (
	mappingCount = 300
	peopleInHR   = 6
	callInterval = 100 * time.Millisecond
)

// A mappingEdit takes a role from the group hr. Each mapping gives the role of its own name.
type mappingEdit func(mappings map[string]string, name string)

func moveToFinance(mappings map[string]string, name string) { mappings[name] = giving(name, "finance") }

func deleteMapping(mappings map[string]string, name string) { delete(mappings, name) }

// moveAmongOtherWrites adds mappings too. Each of those writes empties the realm's cache, so that
// people are being mapped anew at the moment of the revocation.
func moveAmongOtherWrites(mappings map[string]string, name string) {
	moveToFinance(mappings, name)
	for i := range 5 {
		added := fmt.Sprintf("added_%d_with_%s", i, name)
		mappings[added] = giving(added, "sales")
	}
}

func giving(role, group string) string {
	return fmt.Sprintf(`{"enabled":true,"roles":[%q],"rules":{"field":{"groups":%q}}}`, role, group)
}

func payroll(number int) string { return fmt.Sprintf("payroll_%03d", number) }

func TestRevokingAMappedRole(t *testing.T) {
	t.Parallel()
	n, err := node.Start(t.Context(), nodeConfig(t))
	check(t, err)
	t.Cleanup(n.Stop)

	t.Run("moved", func(t *testing.T) { newOffice(t, n).revokeRepeatedly(moveToFinance) })
	t.Run("deleted", func(t *testing.T) { newOffice(t, n).revokeRepeatedly(deleteMapping) })
	t.Run("among other writes", func(t *testing.T) { newOffice(t, n).revokeRepeatedly(moveAmongOtherWrites) })
	t.Run("killed after the PUT", func(t *testing.T) { newOffice(t, n).revokeAndKillTerraform(moveToFinance) })
	t.Run("killed after the DELETE", func(t *testing.T) { newOffice(t, n).revokeAndKillTerraform(deleteMapping) })
	t.Run("by hand first", func(t *testing.T) { newOffice(t, n).revokeByHandAndCopy() })
}

// office is a node on which applied mappings give payroll roles to the people in hr, who keep calling.
type office struct {
	project
	node     *node.Node
	mappings map[string]string
	people   []caller
}

func newOffice(t *testing.T, n *node.Node) office {
	o := office{project: newProject(t), node: n, mappings: map[string]string{}}
	for i := range mappingCount {
		o.mappings[payroll(i)] = giving(payroll(i), "hr")
	}
	o.declareMappings(o.mappings)
	o.apply(n.URL)
	t.Cleanup(func() { o.start("destroy -auto-approve -no-color", n.URL).mustSucceed(t) })

	var calling sync.WaitGroup
	t.Cleanup(calling.Wait)
	for i := range peopleInHR {
		person := member(fmt.Sprintf("person_%d", i), "hr")
		o.people = append(o.people, person)
		calling.Go(func() { o.keepCalling(t.Context(), person) })
	}
	return o
}

func (o office) keepCalling(ctx context.Context, person caller) {
	for ; ctx.Err() == nil; time.Sleep(callInterval) {
		if _, err := person.send(http.MethodGet, o.node.URL+"/_security/_authenticate", ""); err != nil {
			o.t.Error(err)
			return
		}
	}
}

func (o office) holdersOf(role string) (names []string) {
	o.t.Helper()
	for _, person := range o.people {
		answer := person.mustSend(o.t, http.MethodGet, o.node.URL+"/_security/_authenticate", "")
		if slices.Contains(decode[struct{ Roles []string }](o.t, answer).Roles, role) {
			names = append(names, person.name)
		}
	}
	return names
}

// declareRevoked first checks that there is something to revoke.
func (o office) declareRevoked(role string, edit mappingEdit) {
	o.t.Helper()
	if holders := o.holdersOf(role); len(holders) != peopleInHR {
		o.t.Fatalf("before the revocation, only %q have %s", holders, role)
	}
	edit(o.mappings, role)
	o.declareMappings(o.mappings)
}

// applyRevokes reports whether an apply left nobody with the role.
func (o office) applyRevokes(role string) bool {
	o.t.Helper()
	o.apply(o.node.URL)
	holders := o.holdersOf(role)
	if len(holders) > 0 {
		o.t.Errorf("the apply succeeded, and %q still have %s", holders, role)
	}
	return len(holders) == 0
}

func (o office) revokeRepeatedly(edit mappingEdit) {
	failures := 0
	for i := range *applies {
		o.declareRevoked(payroll(i), edit)
		if !o.applyRevokes(payroll(i)) {
			failures++
		}
	}
	o.t.Logf("%d of %d applies left somebody with the role", failures, *applies)
	o.wantEmptyPlan(o.node.URL)
}

func (o office) revokeAndKillTerraform(edit mappingEdit) {
	role := payroll(0)
	o.declareRevoked(role, edit)

	// Killing it before the answer leaves no time for a further request. The write still goes through.
	endpoint := newTurnstile(o.t, o.node)
	apply := o.startApply(endpoint.server.URL)
	endpoint.awaitWrite(o.t, apply)
	apply.kill()
	endpoint.release()
	waitUntil(o.t, "the write is answered", func() bool { return slices.ContainsFunc(endpoint.Requests(), isWrite) })

	o.signInAndAwaitRefresh(role)
	o.applyRevokes(role)
	o.wantEmptyPlan(o.node.URL)
}

// A write without a refresh leaves the role in the realm's cache, whatever the provider's own writes do.
func (o office) revokeByHandAndCopy() {
	role := payroll(0)
	o.declareRevoked(role, moveToFinance)
	admin.mustSend(o.t, http.MethodPut, o.mappingURL(role)+"?refresh=false", o.mappings[role])

	o.signInAndAwaitRefresh(role)
	o.applyRevokes(role)
	o.wantEmptyPlan(o.node.URL)
}

// signInAndAwaitRefresh has everybody sign in right after a write. It returns once a plan would see
// that write, and so find nothing left to send.
func (o office) signInAndAwaitRefresh(role string) {
	o.t.Logf("after the write, %q have %s", o.holdersOf(role), role)
	waitUntil(o.t, "a read shows the write", func() bool {
		return !strings.Contains(string(admin.mustSend(o.t, http.MethodGet, o.mappingURL(role), "")), `"hr"`)
	})
}

func (o office) mappingURL(name string) string { return o.node.URL + "/_security/role_mapping/" + name }
