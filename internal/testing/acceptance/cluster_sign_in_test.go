package acceptance

import (
	"encoding/json"
	"net/http"
	"slices"

	"terraform-provider-esroles/internal/testing/node"
)

// holder is someone who has roles, and can sign in to a real node.
// The simulator enforces no role, so there a holder's checks do nothing.
type holder struct {
	cluster
	name string
}

// addUser takes the roles as the elements of a JSON array.
func (c *cluster) addUser(name, roles string) *holder {
	c.t.Helper()
	c.putUser(name, `"roles":[`+roles+`]`)
	return c.signIn(name, "Basic "+inBase64(c.expand(name)+":"+userPassword))
}

// addMappedUser gives the one person of a new role mapping.
func (c *cluster) addMappedUser(name, roles string) *holder {
	c.t.Helper()
	c.putUntilCleanup("/_security/role_mapping/"+name,
		`{"enabled":true,"roles":[`+roles+`],"rules":{"field":{"username":"`+name+`"}}}`)
	return c.signIn(name, "Bearer "+node.Token(map[string]any{"sub": c.expand(name)}))
}

func (c *cluster) signIn(name, authorization string) *holder {
	h := &holder{*c, name}
	h.header = http.Header{"Authorization": {authorization}}
	return h
}

// addLogs makes the index §logs-1, with a document of the team db and one of the team web.
func (c *cluster) addLogs() *cluster {
	c.t.Helper()
	if c.needsOwnServer().sim != nil {
		return c
	}
	index := c.expand("/§logs-1")
	c.putUntilCleanup(index, `{"settings":{"number_of_replicas":0}}`)
	c.request(http.MethodPost, index+"/_bulk?refresh=true",
		"{\"index\":{}}\n{\"team\":\"db\"}\n{\"index\":{}}\n{\"team\":\"web\"}\n")
	return c
}

// wantLogsOf checks whose documents the holder finds in the index of addLogs.
func (h *holder) wantLogsOf(teams ...string) {
	h.t.Helper()
	if h.sim != nil {
		return
	}
	var found struct {
		Hits struct {
			Hits []struct {
				Source struct{ Team string } `json:"_source"`
			}
		}
	}
	answer := h.send(http.MethodGet, h.expand("/§logs-1/_search"), "")
	if answer.Code != http.StatusOK && answer.Code != http.StatusForbidden {
		h.t.Fatalf("searching as %s: %d %s", h.name, answer.Code, answer.Body)
	}
	check(h.t, json.Unmarshal(answer.Body.Bytes(), &found))
	var got []string
	for _, hit := range found.Hits.Hits {
		got = append(got, hit.Source.Team)
	}
	slices.Sort(got)
	equal(h.t, "teams whose logs "+h.name+" reads", teams, got)
}

// wantToReadSettings checks a request that takes a cluster privilege.
func (h *holder) wantToReadSettings(want bool) {
	h.t.Helper()
	if h.sim == nil {
		status := map[bool]int{true: http.StatusOK, false: http.StatusForbidden}[want]
		equal(h.t, "reading the settings as "+h.name, status, h.send(http.MethodGet, "/_cluster/settings", "").Code)
	}
}
