package conformance

import (
	"context"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/elastic/transport"
	"terraform-provider-esroles/internal/mapping"
	testnode "terraform-provider-esroles/internal/testing/node"
	"terraform-provider-esroles/internal/testing/proxy"
)

// behindProxy gives the provider's own client of the node.
func (n node) behindProxy() (*elastic.Client, *proxy.Proxy) {
	endpoint, err := url.Parse(n.url)
	if err != nil {
		n.t.Fatal(err)
	}
	front := proxy.New(proxy.Remote(endpoint, nil))
	signedIn := &http.Request{Header: http.Header{}}
	signedIn.SetBasicAuth(n.username, n.password)
	return elastic.New(transport.Config{
		Endpoints: []*url.URL{endpoint}, Header: signedIn.Header, RequestTimeout: time.Minute, Network: front,
	}), front
}

// holdsMappedRole signs in as a member of §g, and reports whether that gives §a.
func (n node) holdsMappedRole() bool {
	request, _ := http.NewRequestWithContext(n.t.Context(), http.MethodGet, n.url+"/_security/_authenticate", nil)
	token := testnode.Token(map[string]any{
		"sub": n.expand("§ann"), "groups": []string{n.expand("§g")},
		"iat": mappingTestStart.Unix(), "exp": mappingTestStart.Add(time.Hour).Unix(),
	})
	request.Header.Set("Authorization", "Bearer "+token)
	got := n.do(request)
	if got.status != http.StatusOK {
		n.t.Errorf("signing in: HTTP %d: %s", got.status, got.body)
	}
	return strings.Contains(got.body, n.expand(`"§a"`))
}

// mappingTestStart keeps a token the same, since the realm caches by token.
var mappingTestStart = time.Now()

// revocation takes §a away by writing or deleting two mappings, of which the first gives it.
type revocation struct{ deletes, secondFails, isInterrupted bool }

func revokes(string) bool { return true }

// try signs in before each request, so that the realm caches whatever it can.
func (r revocation) try(n node) {
	first, second := n.expand("§first"), n.expand("§second")
	n.mustSend(http.MethodPut, mappings+"/§second", givesOther)
	n.mustSend(http.MethodPut, mappings+"/§first", plainMapping)
	ctx, interrupt := context.WithCancel(n.t.Context())
	defer interrupt()

	client, front := n.behindProxy()
	if r.secondFails {
		front.Inject(proxy.Fault{Effect: proxy.FailMappings("exception", "no", second)})
	}
	if r.isInterrupted {
		front.Inject(proxy.Fault{
			Match:  func(request proxy.Request) bool { return request.Mapping() == first },
			Effect: proxy.Call(func(proxy.Request) { interrupt() }),
		})
	}

	front.Inject(proxy.Fault{Effect: proxy.Call(func(proxy.Request) { n.holdsMappedRole() })})
	if !n.holdsMappedRole() {
		n.t.Fatal("the role is not held to begin with")
	}

	var itemErrors elastic.ItemErrors
	if r.deletes {
		itemErrors = client.DeleteMappings(ctx, []string{first, second})
	} else {
		other, _ := mapping.ParseText(n.expand(givesOther))
		itemErrors = client.WriteMappings(ctx, map[string]mapping.Mapping{first: other, second: other}, revokes)
	}
	if itemErrors[first] != nil || r.secondFails && itemErrors[second] == nil {
		n.t.Fatalf("errors: %v", itemErrors)
	}
}

const givesOther = `{"enabled":true,"roles":["§other"],` + ofGroup + `}`

func TestRevokedRoleDoesNotStayCached(t *testing.T) {
	for name, revocation := range map[string]revocation{
		"write":             {},
		"delete":            {deletes: true},
		"failed write":      {secondFails: true},
		"failed delete":     {deletes: true, secondFails: true},
		"interrupted write": {isInterrupted: true},
	} {
		t.Run(name, func(t *testing.T) {
			n := connect(t)
			if revocation.try(n); n.holdsMappedRole() {
				t.Fatal("the revoked role is still held")
			}
		})
	}
}

func TestMappingNamesStayText(t *testing.T) {
	n := connect(t)
	client, _ := n.behindProxy()
	body, _ := mapping.ParseText(n.expand(plainMapping))
	names := []string{"..", n.expand("§a/../b"), n.expand("§a,§b"), n.expand(" §%2F+é?#* ")}
	sent := map[string]mapping.Mapping{}
	for _, name := range names {
		sent[name] = body
	}
	itemErrors := client.WriteMappings(t.Context(), sent, revokes)
	listed, err := client.ListMappings(t.Context())
	if len(itemErrors) > 0 || err != nil || slices.ContainsFunc(names, listed.Lacks) {
		t.Errorf("listed %v, %v, errors %v", listed, err, itemErrors)
	}
	if itemErrors := client.DeleteMappings(t.Context(), names); len(itemErrors) > 0 {
		t.Error(itemErrors)
	}
}

func TestFailedSearchIsNotTakenForNoMappings(t *testing.T) {
	n := connect(t)
	n.mustSend(http.MethodPut, mappings+"/§a", plainMapping)
	limitScrolls := func(limit string) {
		n.mustSend(http.MethodPut, "/_cluster/settings", `{"persistent":{"search.max_open_scroll_context":`+limit+`}}`)
	}
	limitScrolls("0")
	defer limitScrolls("null")

	if got := n.mustSend(http.MethodGet, mappings, "").body; got != "{}" {
		t.Errorf("the node does not hide the failure: %s", got)
	}
	client, _ := n.behindProxy()
	if listed, err := client.ListMappings(t.Context()); err == nil || !strings.Contains(err.Error(), "cannot search") {
		t.Errorf("listed %v, %v", listed, err)
	}
}
