package revocation

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/node"
)

const (
	canWrite = `{"indices":[{"names":["salaries"],"privileges":["read","write"]}]}`
	canRead  = `{"indices":[{"names":["salaries"],"privileges":["read"]}]}`
)

// A roleEdit changes the configuration so that the role no longer grants write.
type roleEdit func(p project, role string)

func narrowRole(p project, role string) { p.declareRoles(map[string]string{role: canRead}) }

func deleteRole(p project, _ string) { p.declareRoles(map[string]string{}) }

func removeSet(p project, _ string) { check(p.t, p.workspace.Write("main.tf", "")) }

func TestRevokingWhileANodeDies(t *testing.T) {
	t.Parallel()
	cluster, err := node.StartCluster(t.Context(), nodeConfig(t))
	check(t, err)
	t.Cleanup(cluster.Stop)

	t.Run("narrowed with one endpoint", func(t *testing.T) { newOutage(t, cluster, narrowRole).applyAgain() })
	t.Run("deleted with one endpoint", func(t *testing.T) { newOutage(t, cluster, deleteRole).applyAgain() })
	t.Run("destroyed with one endpoint", func(t *testing.T) { newOutage(t, cluster, removeSet).applyAgain() })
	t.Run("narrowed with failover", func(t *testing.T) { newOutage(t, cluster, narrowRole).failOver() })
	t.Run("deleted with failover", func(t *testing.T) { newOutage(t, cluster, deleteRole).failOver() })
}

// outage is a cluster in which every node has a role in its cache, and a project that is about to revoke it.
type outage struct {
	project
	cluster *node.Cluster
	role    string
	holder  caller
	// The security index has two copies. The victim is the node that has neither.
	primary, replica, victim *node.Node
}

func newOutage(t *testing.T, cluster *node.Cluster, edit roleEdit) outage {
	check(t, cluster.Heal(t.Context()))
	_, name, _ := strings.Cut(t.Name(), "/")
	o := outage{project: newProject(t), cluster: cluster, role: name, holder: nativeUser(name, node.Password)}

	url := cluster.Nodes[0].URL
	o.declareRoles(map[string]string{o.role: canWrite})
	o.apply(url)
	admin.mustSend(t, http.MethodPut, url+"/_security/user/"+name,
		fmt.Sprintf(`{"password":%q,"roles":[%q]}`, node.Password, o.role))
	o.locateSecurityIndex()
	if granting := o.nodesGrantingWrite(); len(granting) != len(cluster.Nodes) {
		t.Fatalf("before the revocation, only %q grant write", granting)
	}

	edit(o.project, o.role)
	return o
}

func (o *outage) locateSecurityIndex() {
	url := o.cluster.Nodes[0].URL
	admin.mustSend(o.t, http.MethodGet, url+"/_cluster/health?wait_for_nodes=3&wait_for_status=green&timeout=100s", "")
	type shard struct{ Node, Prirep string }
	copies := decode[[]shard](o.t, admin.mustSend(o.t, http.MethodGet, url+"/_cat/shards/.security?format=json", ""))
	for _, n := range o.cluster.Nodes {
		switch {
		case slices.Contains(copies, shard{n.Name, "p"}):
			o.primary = n
		case slices.Contains(copies, shard{n.Name, "r"}):
			o.replica = n
		default:
			o.victim = n
		}
	}
	if o.primary == nil || o.replica == nil || o.victim == nil {
		o.t.Fatalf("the security index has the copies %v, not a primary and one replica", copies)
	}
}

// applyAgain has the only endpoint die, and then applies through another node.
func (o outage) applyAgain() {
	if apply := o.applyAndKillNode(); apply.succeeded() {
		o.t.Fatalf("the apply succeeded although its only endpoint died:\n%s", apply.output)
	}
	if granting := o.nodesGrantingWrite(); len(granting) != len(o.cluster.Nodes) {
		o.t.Fatalf("only %q still grant write, so the node died too late for this test", granting)
	}
	o.apply(o.primary.URL)
	o.wantRevoked()
}

// failOver has the first endpoint die, and the same apply go on through the others. The repeated
// write then races with the first one, which the replica has yet to store.
func (o outage) failOver() {
	o.applyAndKillNode(o.primary.URL, o.replica.URL).mustSucceed(o.t)
	o.wantRevoked()
}

// applyAndKillNode kills the first endpoint's node once the write is stored, and before that node has
// cleared any cache. It clears them when both copies have the write, so a paused replica holds it back.
func (o outage) applyAndKillNode(otherEndpoints ...string) run {
	before := o.storedRole()
	endpoint := newTurnstile(o.t, o.victim)
	apply := o.startApply(append([]string{endpoint.server.URL}, otherEndpoints...)...)
	endpoint.awaitWrite(o.t, apply)

	check(o.t, o.replica.Pause())
	defer func() { check(o.t, o.replica.Resume()) }()
	endpoint.release()
	waitUntil(o.t, "the write is stored", func() bool { return o.storedRole() != before })
	endpoint.hangUp()
	o.cluster.Kill(o.victim)
	return apply
}

// storedRole is the role's document in the primary copy, with no cache between.
func (o outage) storedRole() string {
	return string(admin.mustSend(o.t, http.MethodGet, o.primary.URL+"/.security/_doc/role-"+o.role+"?preference=_local", ""))
}

func (o outage) nodesGrantingWrite() (names []string) {
	o.t.Helper()
	type verdict struct {
		IsGranted bool `json:"has_all_requested"`
	}
	for _, n := range o.cluster.Nodes {
		answer := o.holder.mustSend(o.t, http.MethodPost, n.URL+"/_security/user/_has_privileges",
			`{"index":[{"names":["salaries"],"privileges":["write"]}]}`)
		if decode[verdict](o.t, answer).IsGranted {
			names = append(names, n.Name)
		}
	}
	return names
}

func (o outage) wantRevoked() {
	o.t.Helper()
	if granting := o.nodesGrantingWrite(); len(granting) > 0 {
		o.t.Errorf("the apply succeeded, and %q still grant write", granting)
	}
	o.wantEmptyPlan(o.replica.URL)
}
