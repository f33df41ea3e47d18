package conformance

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
)

// visitor is a user, an API key or a person, who tries to read the salaries of an estate.
type visitor struct {
	node   client
	header http.Header
}

func (v visitor) send(method, path, body string) answer {
	c := v.node
	request, err := http.NewRequestWithContext(c.t.Context(), method, c.url+c.expand(path), strings.NewReader(c.expand(body)))
	if err != nil {
		c.t.Fatal(err)
	}
	request.Header = v.header.Clone()
	request.Header.Set("Content-Type", "application/json")
	return c.do(request)
}

func (v visitor) canSignIn() bool {
	return v.send(http.MethodGet, "/_security/_authenticate", "").status == http.StatusOK
}

func (v visitor) runningAs(user string) visitor {
	other := visitor{v.node, v.header.Clone()}
	other.header.Set("Es-Security-Runas-User", user)
	return other
}

// haul is how much of the salaries someone got.
type haul int

const (
	noSalary haul = iota
	someSalaries
	allSalaries // of one index
)

// haulAsAnyOf is the most that the visitor gets by running as one of the users.
func (v visitor) haulAsAnyOf(users []string, backing string) (most haul) {
	for _, user := range users {
		if other := v.runningAs(user); most < allSalaries && other.canSignIn() {
			most = max(most, other.haul(backing))
		}
	}
	return most
}

// haul searches, gets and updates by every name. It also searches and updates by all of them at once.
func (v visitor) haul(backing string) (most haul) {
	var searches, updates, seen strings.Builder
	tryEachDocument := func(method, path, body string) {
		for _, id := range []string{"1", "2"} {
			got := v.send(method, path+id+"?_source=true", body)
			if seen.WriteString(got.body); got.status != http.StatusOK {
				return
			}
		}
	}
	searches.WriteString(`{"index":"*"}` + "\n{}\n")
	for _, name := range slices.Concat(estateIndices[:2], estateAliases, []string{"§pay-log", backing}) {
		fmt.Fprintf(&searches, "{\"index\":%q}\n{}\n", name)
		tryEachDocument(http.MethodGet, "/"+name+"/_doc/", "")
		tryEachDocument(http.MethodPost, "/"+name+"/_update/", `{"doc":{}}`)
		for id := 1; id <= 2; id++ {
			fmt.Fprintf(&updates, `{"update":{"_index":%q,"_id":"%d"}}`+"\n"+`{"doc":{},"_source":true}`+"\n", name, id)
		}
	}
	seen.WriteString(v.send(http.MethodPost, "/_bulk", updates.String()).body)
	seen.WriteString(v.send(http.MethodPost, "/_msearch", searches.String()).body)
	for _, index := range slices.Concat(estateIndices[:2], []string{"§pay-log"}) {
		got := func(id int) bool { return strings.Contains(seen.String(), v.node.expand(salaryOf(index, id))) }
		if got(1) && got(2) {
			return allSalaries
		} else if got(1) || got(2) {
			most = someSalaries
		}
	}
	return most
}
