package conformance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
)

// Each open role is followed by one that does as who_can advises.
func TestWhoCanListsTheHoldersWhoGetAField(t *testing.T) {
	const (
		filtered = `,"query":{"match_all":{}}`
		onlyName = `,"field_security":{"grant":["name"]}`
	)
	on := func(name, privilege, limits string) string {
		return fmt.Sprintf(`{"names":[%q],"privileges":[%q]%s}`, name, privilege, limits)
	}
	hiding := func(grant, except string) string {
		return fmt.Sprintf(`,"field_security":{"grant":[%q],"except":[%s]}`, grant, except)
	}
	nameReader, aliasReader := on("§pay", "read", onlyName), on("§mine*", "read", "")
	tests := []struct {
		field   string
		entries []string
		isOpen  bool
	}{
		{"ssn", []string{on("§pay", "read", hiding("*", `"ssn"`))}, true},
		{"ssn", []string{on("§pay", "read", hiding("*", `"ssn","ssn.*"`))}, false},
		{"address", []string{on("§pay", "read", hiding("*", `"address"`))}, true},
		{"address", []string{on("§pay", "read", hiding("*", `"address","address.*"`))}, false},
		{"_secret", []string{nameReader}, true},
		{"_secret", []string{on("§pay", "read", hiding("name", `"_secret","_secret.*"`))}, false},
		{"ssn", []string{on("§pay", "write", "")}, true},
		{"ssn", []string{on("§pay", "create_doc", ""), on("§pay", "create", ""), on("§pay", "delete", "")}, false},
		{"ssn", []string{on("§pay", "index", filtered), on("§pay*", "index", onlyName)}, true},
		{"ssn", []string{on("§pay", "index", filtered), on("§pay*", "create_doc", "")}, true},
		{"ssn", []string{on("§pay", "index", filtered)}, false},
		{"ssn", []string{on("§pay", "index", hiding("*", ""))}, true},
		{"ssn", []string{on("§pay", "index", hiding("*", `"name"`))}, false},
		{"ssn", []string{nameReader, aliasReader, on("§*", "manage", "")}, true},
		{"ssn", []string{nameReader, aliasReader, on("§*", "view_index_metadata", "")}, false},
		{"ssn", []string{nameReader, aliasReader, on("§pay*", "manage", "")}, false},
		{"ssn", []string{nameReader, aliasReader, on("§*", "manage", filtered)}, false},
	}
	n := connect(t)
	n.createIndex("§pay", `{"name":"ann","ssn":"value of ssn","address":{"city":"value of address"},"_secret":"value of _secret"}`)
	holder := n.holderOf(`{}`)
	for i, test := range tests {
		body := `{"indices":[` + strings.Join(test.entries, ",") + `]}`
		n.replaceRoleOf(holder, body)
		alias := fmt.Sprint("§mine", i)
		holder.send(http.MethodPut, "/§pay/_alias/"+alias, "")
		seen := holder.send(http.MethodGet, "/§pay/_search?docvalue_fields=*.keyword", "").body +
			holder.send(http.MethodPost, "/§pay/_update/1?_source=true", `{"doc":{}}`).body +
			holder.send(http.MethodPost, "/§pay/_bulk", `{"update":{"_id":"1"}}`+"\n"+`{"doc":{},"_source":true}`+"\n").body +
			holder.send(http.MethodGet, "/"+alias+"/_search", "").body
		question := `{"indices":[` + on("§pay", "read", hiding(test.field, "")) + `]}`
		ways := waysIn(t, parseRole(t, body), parseRole(t, question))
		if gets := strings.Contains(seen, "value of "+test.field); gets != test.isOpen || len(ways) > 0 != test.isOpen {
			t.Errorf("%s\ngets %s: %t, want %t; who_can says %q", body, test.field, gets, test.isOpen, ways)
		}
	}
}
