package conformance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
)

// privilegeKind is cluster or index privileges. Each template takes a JSON list of them.
type privilegeKind struct {
	name           string
	role, question string
	actions        string // patterns, to try beside the named privileges
}

var privilegeKinds = []privilegeKind{
	{
		name: "cluster", role: `{"cluster":%s}`, question: `{"cluster":%s}`,
		actions: `cluster:* cluster:monitor/health cluster:admin/xpack/security/api_key/*`,
	},
	{
		name:     "index",
		role:     `{"indices":[{"names":["§a"],"privileges":%s}]}`,
		question: `{"index":[{"names":["§a"],"privileges":%s}]}`,
		actions: `indices:* indices:admin/* indices:admin/create indices:data/read/* indices:data/read/search
			indices:data/write/index indices:data/write/bulk indices:monitor/*`,
	},
}

// eachKindOfPrivilege gives a test the node's privileges, each as a role.
func eachKindOfPrivilege(t *testing.T, test func(*testing.T, privilegesOnNode)) {
	for _, kind := range privilegeKinds {
		t.Run(kind.name, func(t *testing.T) {
			n := connect(t)
			p := privilegesOnNode{kind, n, n.holderOf(`{}`), map[string]role.Role{}}
			builtIn := n.mustSend(http.MethodGet, "/_security/privilege/_builtin", "")
			names := decode[map[string][]string](t, builtIn.body)[kind.name]
			for _, name := range append(names, strings.Fields(kind.actions)...) {
				if name != "none" {
					p.roles[name] = parseRole(t, p.roleWith(name))
				}
			}
			test(t, p)
		})
	}
}

type privilegesOnNode struct {
	kind   privilegeKind
	node   node
	holder client
	roles  map[string]role.Role
}

func (p privilegesOnNode) roleWith(name string) string {
	return fmt.Sprintf(p.kind.role, encode(p.node.t, []string{name}))
}

func (p privilegesOnNode) ask(held string, wanted []string) map[string]bool {
	p.node.replaceRoleOf(p.holder, p.roleWith(held))
	return p.holder.hasPrivileges(fmt.Sprintf(p.kind.question, encode(p.node.t, wanted)))
}

// The server is asked only about what the provider claims: some versions imply more than others.
func TestEveryImplicationHoldsOnTheServer(t *testing.T) {
	eachKindOfPrivilege(t, func(t *testing.T, p privilegesOnNode) {
		names, implications := lists.SortedKeys(p.roles), 0
		for _, held := range names {
			if gains := access.Gains(role.Role{}, p.roles[held], nil); len(gains) != 1 || gains[0].Doubt != access.Certain {
				t.Errorf("the provider does not know %s: %v", held, gains)
			}
			implied := lists.Filter(names, func(wanted string) bool {
				return wanted != held && len(access.Exceeds(p.roles[wanted], p.roles[held])) == 0
			})
			if len(implied) == 0 {
				continue
			}
			has := p.ask(held, implied)
			if lacking := lists.Filter(implied, func(wanted string) bool { return !has[wanted] }); len(lacking) > 0 {
				t.Errorf("%s does not imply %s on the server", held, lacking)
			}
			implications += len(implied)
		}
		t.Logf("%d privileges, %d implications", len(names), implications)
		if implications == 0 {
			t.Error("no privilege implies another")
		}
	})
}

// hasPrivileges takes a question about cluster privileges, or about one index.
func (c client) hasPrivileges(question string) map[string]bool {
	c.t.Helper()
	got := c.send(http.MethodPost, "/_security/user/_has_privileges", question)
	if got.status != http.StatusOK {
		c.t.Fatalf("asking %s: HTTP %d: %s", question, got.status, got.body)
	}
	held := decode[struct {
		Cluster map[string]bool
		Index   map[string]map[string]bool
	}](c.t, got.body)
	for _, onIndex := range held.Index {
		return onIndex
	}
	return held.Cluster
}

func parseRole(t *testing.T, body string) role.Role {
	t.Helper()
	parsed, problems := role.ParseText(body)
	if len(problems) > 0 {
		t.Fatalf("%s: %v", body, problems)
	}
	return parsed
}

func waysIn(t *testing.T, held, asked role.Role) []string {
	t.Helper()
	question, problems := access.NewQuestion(asked)
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	return report.WayTexts(access.Prepare(held).Ways(question))
}
