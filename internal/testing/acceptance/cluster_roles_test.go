package acceptance

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/testing/proxy"
)

const rolesPath = "/_security/role"

func escape(name string) string {
	return strings.NewReplacer("+", "%20", ".", "%2E").Replace(url.QueryEscape(name))
}

func (c *cluster) rolePath(name string) string { return rolesPath + "/" + escape(c.expand(name)) }

// put and delete change a role as someone outside Terraform would, between two runs.
func (c *cluster) put(name, body string) {
	c.t.Helper()
	c.request(http.MethodPut, c.rolePath(name), body)
	c.forgetRequests()
}

func (c *cluster) delete(name string) {
	c.t.Helper()
	c.request(http.MethodDelete, c.rolePath(name), "")
	c.forgetRequests()
}

// putDuringRun is for a fault's hook.
func (c *cluster) putDuringRun(name, body string) {
	if answer := c.send(http.MethodPut, c.rolePath(name), body); answer.Code != http.StatusOK {
		c.t.Errorf("putting %s: %d %s", name, answer.Code, answer.Body)
	}
}

// putEmptyRoles takes one request, and so takes names that a single put refuses.
func (c *cluster) putEmptyRoles(names []string) {
	c.t.Helper()
	roles := map[string]struct{}{}
	for _, name := range names {
		roles[c.expand(name)] = struct{}{}
	}
	c.request(http.MethodPost, rolesPath, encodeJSON(c.t, map[string]any{"roles": roles}))
}

// nativeRoles gives every role that is not built in, whoever made it.
func (c *cluster) nativeRoles() map[string]json.RawMessage {
	c.t.Helper()
	if c.sim != nil {
		return c.sim.Roles()
	}
	c.send(http.MethodDelete, c.rolePath("§absent")+"?refresh=true", "") // the list sees only refreshed writes
	all := map[string]json.RawMessage{}
	check(c.t, json.Unmarshal(c.request(http.MethodGet, rolesPath, ""), &all))
	maps.DeleteFunc(all, func(_ string, body json.RawMessage) bool { return bytes.Contains(body, []byte(`"_reserved":true`)) })
	return all
}

// roles gives this test's roles as the server shows them.
func (c *cluster) roles() map[string]any {
	c.t.Helper()
	ours := map[string]any{}
	for name, body := range c.nativeRoles() {
		if c.isOurs(name) {
			ours[c.shorten(name)] = decodeJSON(c.t, string(body))
		}
	}
	return ours
}

func (c *cluster) wantRoles(names ...string) {
	c.t.Helper()
	equal(c.t, "roles on the server", slices.Sorted(slices.Values(names)), slices.Sorted(maps.Keys(c.roles())))
}

// wantNativeRoles is wantRoles for a test that has the whole cluster.
func (c *cluster) wantNativeRoles(names ...string) {
	c.t.Helper()
	equal(c.t, "roles on the server", names, slices.Sorted(maps.Keys(c.nativeRoles())))
}

// wantField compares one key of a stored role with JSON.
func (c *cluster) wantField(name, key, want string) {
	c.t.Helper()
	body, _ := decodeJSON(c.t, c.shorten(string(c.nativeRoles()[c.expand(name)]))).(map[string]any)
	equal(c.t, fmt.Sprintf("%s of %s", key, name), decodeJSON(c.t, want), body[key])
}

func (c *cluster) forgetRequests() { c.ClearRequests() }

// wantWrites checks the writes since the last check, each as its method and the roles in it,
// such as "POST §a §b".
func (c *cluster) wantWrites(want ...string) {
	c.t.Helper()
	var got []string
	for _, request := range c.Requests() {
		// A server without the bulk API is asked once whether it has it.
		if request.IsWrite() && (c.has(bulkAPI) || !request.IsBulkWrite()) {
			got = append(got, c.shorten(request.Method+" "+strings.Join(request.Roles(), " ")))
		}
	}
	c.forgetRequests()
	if !c.has(bulkAPI) {
		want, got = asSingleCalls(want), asSingleCalls(got)
	}
	equal(c.t, "writes", want, got)
}

// asSingleCalls also sorts, since single calls run side by side.
func asSingleCalls(writes []string) (calls []string) {
	for _, write := range writes {
		words := strings.Fields(strings.Replace(write, "POST", "PUT", 1))
		for _, name := range words[1:] {
			calls = append(calls, words[0]+" "+name)
		}
	}
	return slices.Sorted(slices.Values(calls))
}

// wantNoRefusedSearch catches a query that the server refuses, which a fallback could hide.
func (c *cluster) wantNoRefusedSearch() {
	c.t.Helper()
	for _, request := range c.Requests() {
		if strings.HasPrefix(request.Path, "/_security/_query/") && request.Status != http.StatusOK && c.has(bulkAPI) {
			c.t.Errorf("%s answered %d to %s", request.Path, request.Status, request.Body)
		}
	}
}

// refuseWrites makes the server seem unable to store or delete some roles.
func (c *cluster) refuseWrites(names ...string) {
	var failing []string
	for _, name := range names {
		failing = append(failing, c.expand(name))
	}
	c.Inject(proxy.Fault{Effect: proxy.FailRoles("mapper_parsing_exception", "no room", failing...)})
}
