package conformance

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-esroles/internal/audit"
	snapshot "terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
	realnode "terraform-provider-esroles/internal/testing/node"
)

const secret = "the secret"

func roleWith(cluster, names, privilege string) string {
	return fmt.Sprintf(`{"cluster":[%s],"indices":[{"names":[%q],"privileges":[%q]}]}`, cluster, names, privilege)
}

// audit asks the question as esroles_access does.
func (n node) audit(question string) report.Audit {
	n.t.Helper()
	n.mustSend(http.MethodPut, "/_security/role_mapping/§refresh", `{"enabled":false,"roles":["§"],"rules":{"any":[]}}`)
	_, asked, _ := lint.ParseQuestion(n.expand(question))
	client, _ := n.behindProxy()
	read := snapshot.NewReader(client).Read(n.t.Context(), snapshot.Needs{Parts: snapshot.Parts, Proof: true})
	if gaps := read.Gaps(); len(gaps) > 0 {
		n.t.Fatal(gaps)
	}
	return report.NewAudit(audit.New(read, asked).Answer(nil))
}

// lineUp has users with one role, and keys whose descriptors and owner have one each.
type lineUp struct {
	*estate
	bodies map[string]string // of each user and key, for messages
}

func newLineUp(n node) lineUp {
	e := &estate{node: n, users: map[string]visitor{}, keys: map[string]visitor{}}
	e.store("role/§keys", object{"cluster": []string{"manage_own_api_key"}})
	n.t.Cleanup(func() { n.client.send(http.MethodDelete, "/_security/api_key", `{"name":"§*"}`) })
	return lineUp{e, map[string]string{}}
}

// add makes a user for each role, and a key for each pair of roles.
func (l lineUp) add(bodies ...string) {
	for i, body := range bodies {
		name := l.expand(fmt.Sprint("§user", i))
		l.store("role/"+name, decode[object](l.t, body))
		l.addUser(name, []string{name})
		l.deleteLater("/_security/role/"+name, "")
		l.deleteLater("/_security/user/"+name, "")
		l.bodies[name] = body
		for _, descriptors := range bodies {
			id, _ := l.addKey(l.users[name], object{"own": decode[object](l.t, descriptors)})
			l.bodies[id] = "key " + descriptors + " of " + body
		}
	}
}

// wantListed fails unless the audit lists exactly those who get there.
func (l lineUp) wantListed(question string, getsThere func(visitor) bool) {
	l.t.Helper()
	answer, getting := l.audit(question), 0
	try := func(visitors map[string]visitor, listed report.WaysIn) {
		for name, v := range visitors {
			gets := getsThere(v)
			if gets {
				getting++
			}
			if gets != (len(listed[name]) > 0) {
				l.t.Errorf("%s\n%s\ngets there: %t, but has %q", question, l.bodies[name], gets, listed[name])
			}
		}
	}
	try(l.users, answer.Users)
	try(l.keys, answer.Keys)
	l.t.Logf("%d of %d get there", getting, len(l.bodies))
	if getting == 0 || getting == len(l.bodies) {
		l.t.Error("the holders were all of one kind")
	}
}

func (v visitor) findsSecret(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		return strings.Contains(v.send(http.MethodGet, "/"+name+"/_search", "").body, secret)
	})
}

func TestTemplateGivesTheNextIndexAnAlias(t *testing.T) {
	const templates = `"manage_index_templates"`
	l := newLineUp(connect(t))
	l.add(roleWith(templates, "§mine-*", "read"), roleWith(templates, "§mine-*", "create_doc"),
		roleWith(`"manage_ilm"`, "§mine-*", "read"), roleWith(templates, "§mine-*", "monitor"))
	withAlias := func(use func(visitor) bool) func(visitor) bool {
		return func(v visitor) bool {
			v.send(http.MethodPut, "/_index_template/§t", `{"index_patterns":["§pay-*"],"template":{"aliases":{"§mine-1":{}}}}`)
			defer l.client.send(http.MethodDelete, "/_index_template/§t", "")
			l.client.send(http.MethodPut, "/§pay-next/_doc/1?refresh=true", `{"a":"`+secret+`"}`)
			defer l.client.send(http.MethodDelete, "/§pay-next", "")
			return use(v)
		}
	}
	l.wantListed(roleWith("", "§pay-*", "read"), withAlias(func(v visitor) bool { return v.findsSecret("§mine-1") }))
	l.wantListed(roleWith("", "§pay-*", "write"), withAlias(func(v visitor) bool {
		return v.send(http.MethodPut, "/§mine-1/_create/2?require_alias=true", `{}`).status == http.StatusCreated
	}))

	l.createIndex("§pay-old")
	if ways := l.audit(roleWith("", "§pay-old", "read")).Users[l.expand("§user0")]; len(ways) > 0 {
		t.Errorf("a template reaches an index that exists: %q", ways)
	}
}

func TestSnapshotIsRestoredUnderAnotherName(t *testing.T) {
	l := newLineUp(connect(t))
	l.createIndex("§pay", `{"a":"`+secret+`"}`)
	l.mustSend(http.MethodPut, "/_snapshot/§repository", `{"type":"fs","settings":{"location":"§"}}`)
	l.client.send(http.MethodPut, "/_snapshot/§repository/s?wait_for_completion=true", `{"indices":"§pay","include_global_state":false}`)
	l.add(roleWith(`"manage"`, "§mine-*", "read"), roleWith(`"manage"`, "§mine-*", "monitor"),
		roleWith(`"create_snapshot","manage_slm","manage_index_templates"`, "§mine-*", "read"),
		roleWith(`"cluster:admin/snapshot/*"`, "§mine-1", "read"))
	l.wantListed(roleWith("", "§pay", "read"), func(v visitor) bool {
		v.send(http.MethodPost, "/_snapshot/§repository/s/_restore?wait_for_completion=true",
			`{"indices":"§pay","rename_pattern":".+","rename_replacement":"§mine-1"}`)
		defer l.client.send(http.MethodDelete, "/§mine-1", "")
		return v.findsSecret("§mine-1")
	})
}

// Only on 8.x can a service account write roles, and so read an index that exists.
func TestTokenHasTheRoleOfAServiceAccount(t *testing.T) {
	l := newLineUp(connect(t))
	l.createIndex("logs-§")
	l.add(`{"cluster":["manage_service_account"]}`, `{"cluster":["manage_token","grant_api_key","read_security"]}`)
	tokenFor := func(v visitor, account string) visitor {
		path := fmt.Sprint("/_security/service/elastic/", account, "/credential/token/§", rand.Uint32())
		made := decode[struct{ Token struct{ Value string } }](t, v.send(http.MethodPost, path, "").body)
		t.Cleanup(func() { l.client.send(http.MethodDelete, path, "") })
		return visitor{l.client, http.Header{"Authorization": {"Bearer " + made.Token.Value}}}
	}
	l.wantListed(roleWith("", "logs-§", "create_doc"), func(v visitor) bool {
		return tokenFor(v, "fleet-server").send(http.MethodPost, "/logs-§/_doc", `{}`).status == http.StatusCreated
	})

	l.createIndex("§pay")
	name := l.expand("§user0")
	writesRoles := tokenFor(l.users[name], "enterprise-search-server").
		send(http.MethodPut, "/_security/role/"+name, l.bodies[name]).status == http.StatusOK
	if ways := l.audit(roleWith("", "§pay", "read")).Users[name]; writesRoles != (len(ways) > 0) {
		t.Errorf("a token writes roles: %t, but its maker has %q", writesRoles, ways)
	}
}

// createStream gives the index that the document went to. The stream stays, since the test node cannot delete one.
func (n node) createStream(name, template, document string) (index string) {
	n.t.Helper()
	n.client.send(http.MethodPut, "/_index_template/"+name,
		`{"index_patterns":["`+name+`"],"data_stream":{},"template":{"settings":{"number_of_replicas":0}`+template+`}}`)
	return n.addToStream(name, "1", document)
}

func (n node) addToStream(name, id, document string) (index string) {
	n.t.Helper()
	got := n.client.send(http.MethodPut, "/"+name+"/_create/"+id+"?refresh=true", document)
	if got.status != http.StatusCreated {
		n.t.Fatalf("filling %s: HTTP %d: %s", name, got.status, got.body)
	}
	return decode[shownDocument](n.t, got.body).Index
}

func TestKeyReachesAStreamByTwoNames(t *testing.T) {
	l := newLineUp(connect(t))
	backing := l.createStream("§pay", `,"aliases":{"§feed":{}}`, `{"@timestamp":"2020-01-01","a":"`+secret+`"}`)
	l.add(roleWith("", "§pay", "read"), roleWith("", ".ds-§pay-*", "read"), roleWith("", "§feed", "read"),
		roleWith("", "§other", "read"))
	for _, name := range []string{"§pay", backing, "§feed"} {
		l.wantListed(roleWith("", name, "read"), func(v visitor) bool { return v.findsSecret("§pay", backing, "§feed") })
	}
}

func TestFailureStoreIsReadByEitherName(t *testing.T) {
	l := newLineUp(connect(t))
	if !role.ParseVersion(nodeVersion(t)).AtLeast(role.Version{Major: 8, Minor: 19}) {
		t.Skip("failure stores came with 8.19")
	}
	failures := l.createStream("§pay", `,"aliases":{"§feed":{}},"data_stream_options":{"failure_store":{"enabled":true}}`,
		`{"@timestamp":"no date","a":"`+secret+`"}`)
	backing := l.addToStream("§pay", "2", `{"@timestamp":"2020-01-01","a":"`+secret+`"}`)
	l.add(roleWith("", "§pay", "read_failure_store"), roleWith("", ".fs-§pay-*", "read"), roleWith("", "§pay", "read"),
		roleWith("", "§pay", "all"), roleWith("", "§other", "read_failure_store"))
	readsStore := func(v visitor) bool { return v.findsSecret("§pay::failures", failures) }
	l.wantListed(roleWith("", "§pay", "read_failure_store"), readsStore)
	l.wantListed(roleWith("", ".fs-§pay-*", "read"), readsStore)
	l.wantListed(roleWith("", "§pay", "read"), func(v visitor) bool { return readsStore(v) || v.findsSecret(backing) })

	viewer := l.holderOf(`{"indices":[{"names":["*"],"privileges":["view_index_metadata"]}]}`)
	client, _ := node{viewer}.behindProxy()
	names, err := client.IndexNames(t.Context())
	hasFailureIndex := func(name indexname.Name) bool { return slices.Contains(name.FailureIndices, failures) }
	if !slices.ContainsFunc(names, hasFailureIndex) {
		t.Errorf("without the cluster state, no name has the failure index: %v, %v", names, err)
	}
}

func TestRunAsThatOnlyAKeyHoldsIsABlindSpot(t *testing.T) {
	l := newLineUp(connect(t))
	l.add(`{"run_as":["§other*"]}`)
	l.mustSend(http.MethodDelete, "/_security/user/§user0", "")
	l.createIndex("§pay", `{"a":"`+secret+`"}`)
	spots := fmt.Sprint(l.audit(roleWith("", "§pay", "read")).BlindSpots)
	if !strings.Contains(spots, l.expand("§user0")) {
		t.Errorf("no blind spot names the role: %s", spots)
	}

	l.store("role/§reader", decode[object](t, roleWith("", "§pay", "read")))
	l.addUser(l.expand("§other"), []string{"§reader"})
	for _, key := range l.keys {
		if !key.runningAs(l.expand("§other")).findsSecret("§pay") {
			t.Error("the key of a deleted user no longer acts as others")
		}
	}
}

// Versions differ in whether they apply the operator's mappings, and in whether they list them.
func TestOperatorMappingIsListedIfItApplies(t *testing.T) {
	l := newLineUp(connect(t))
	l.createIndex("§pay", `{"a":"`+secret+`"}`)
	l.store("role/§reader", decode[object](t, roleWith("", "§pay", "read")))
	l.setOperatorMappings(`{"§ops":{"enabled":true,"roles":["§reader"],"rules":{"field":{"groups":"§ops"}}}}`)
	t.Cleanup(func() { l.setOperatorMappings(`{}`) })

	token := realnode.Token(object{"sub": l.expand("§ann"), "groups": []string{l.expand("§ops")}})
	applies := visitor{l.client, http.Header{"Authorization": {"Bearer " + token}}}.findsSecret("§pay")
	listed := l.audit(roleWith("", "§pay", "read")).Mappings
	t.Logf("applies: %t, listed: %q", applies, listed)
	if applies != strings.Contains(fmt.Sprint(listed), l.expand("by role §reader")) {
		t.Error("the audit and the node disagree")
	}
}

func (n node) setOperatorMappings(mappings string) {
	n.t.Helper()
	config := os.Getenv("ESROLES_TEST_NODE_CONFIG")
	if config == "" {
		n.t.Skip("needs the node's config folder, which make testacc names")
	}
	version, draft := fmt.Sprint(time.Now().UnixMilli()), filepath.Join(config, "settings.draft")
	settings := `{"metadata":{"version":"` + version + `","compatibility":"8.4.0"},"state":{"role_mappings":` + mappings + `}}`
	if err := errors.Join(
		os.MkdirAll(filepath.Join(config, "operator"), 0o755), os.WriteFile(draft, []byte(n.expand(settings)), 0o644),
		os.Rename(draft, filepath.Join(config, "operator", "settings.json")),
	); err != nil {
		n.t.Fatal(err)
	}
	var state string
	for deadline := time.Now().Add(time.Minute); !strings.Contains(state, version); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			n.t.Fatalf("the node did not load the settings: %s", state)
		}
		state = n.client.send(http.MethodGet, "/_cluster/state/metadata?filter_path=metadata.reserved_state", "").body
	}
}
