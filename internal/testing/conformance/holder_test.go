package conformance

import (
	"crypto/rand"
	"fmt"
	"net/http"
	"slices"
	"strings"
)

// createIndex makes an index with dynamic mappings, until the test ends. Its documents have the IDs 1, 2 and so on.
func (n node) createIndex(name string, documents ...string) {
	n.t.Helper()
	n.deleteIndexLater(name)
	if got := n.client.send(http.MethodPut, "/"+name, `{"settings":{"number_of_replicas":0}}`); got.status != http.StatusOK {
		n.t.Fatalf("creating %s: HTTP %d: %s", name, got.status, got.body)
	}
	if len(documents) == 0 {
		return
	}
	var lines strings.Builder
	for i, document := range documents {
		fmt.Fprintf(&lines, "{\"index\":{\"_id\":\"%d\"}}\n%s\n", i+1, document)
	}
	got := n.mustSend(http.MethodPost, "/"+name+"/_bulk?refresh=true", lines.String())
	if decode[struct{ Errors bool }](n.t, got.body).Errors {
		n.t.Fatalf("filling %s: %s", name, got.body)
	}
}

// deleteIndexLater differs from deleteLater in sending no refresh parameter, which this API refuses.
func (n node) deleteIndexLater(name string) {
	n.t.Cleanup(func() {
		if got := n.client.send(http.MethodDelete, "/"+name+"?ignore_unavailable=true", ""); got.status != http.StatusOK {
			n.t.Errorf("cleaning up %s: HTTP %d: %s", name, got.status, got.body)
		}
	})
}

// holderOf stores the role bodies, and signs in as a new user who holds them all. They last until the test ends.
func (n node) holderOf(bodies ...string) client {
	n.t.Helper()
	username := "§" + strings.ToLower(rand.Text()[:8])
	var names []string
	for i, body := range bodies {
		names = append(names, fmt.Sprintf("%s_%d", username, i))
		n.mustSend(http.MethodPut, "/_security/role/"+names[i]+"?refresh=false", body)
	}
	password := rand.Text()
	n.mustSend(http.MethodPut, "/_security/user/"+username+"?refresh=false",
		fmt.Sprintf(`{"password":%q,"roles":%s}`, password, encode(n.t, names)))
	return n.as(username, password)
}

// replaceRoleOf rewrites the first role of a user from holderOf.
func (n node) replaceRoleOf(holder client, body string) {
	n.t.Helper()
	got := n.client.send(http.MethodPut, "/_security/role/"+holder.username+"_0?refresh=false", body)
	if got.status != http.StatusOK {
		n.t.Fatalf("storing %s: HTTP %d: %s", body, got.status, got.body)
	}
}

// hit is a document, with the fields that the searcher may see.
type hit struct {
	ID     string `json:"_id"`
	Source object `json:"_source"`
}

// search gives the documents that the user finds, in the order of their IDs. A failed search finds none.
func (c client) search(index string) ([]hit, answer) {
	c.t.Helper()
	got := c.send(http.MethodGet, "/"+index+"/_search?size=1000", "")
	hits := decode[struct{ Hits struct{ Hits []hit } }](c.t, got.body).Hits.Hits
	slices.SortFunc(hits, func(a, b hit) int { return strings.Compare(a.ID, b.ID) })
	return hits, got
}
