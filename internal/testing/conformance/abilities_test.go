package conformance

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
)

var sampleIndices = []string{"§pay-1", "§pay-2", "§pay-old", "§hr-1", "§hr-2", "§logs-1", "§logs-old"}

// fullDocument has every field. Dynamic mappings give each text a sub-field, such as ssn.keyword.
const fullDocument = `{"name":"n","ssn":"s","_secret":"x","address":{"city":"c","zip":"z"},"note":"o",%s}`

// createSampleIndices gives each index a document for every mix of teams and level: on, between and beyond the bounds.
func (n node) createSampleIndices() {
	var documents []string
	for _, team := range []string{`[]`, `"a"`, `"b"`, `"c"`, `["a","b","c"]`} {
		for level := range strings.FieldsSeq(`1 2 3 4 5 6 7 [] [1,7]`) {
			documents = append(documents, fmt.Sprintf(fullDocument, `"team":`+team+`,"level":`+level))
		}
	}
	for _, index := range sampleIndices {
		n.createIndex(index, documents...)
	}
}

// ability is one thing that a holder was seen to do: hold a privilege, make a request, or get a field with it.
type ability struct {
	index           string // empty for a cluster privilege
	privilege       string
	request         string
	document, field string
	name            string // what the request asked for, if that need not be the index
}

type abilities map[ability]bool

// beyond gives an ability that the others lack.
func (a abilities) beyond(others abilities) (example ability, found bool) {
	for candidate := range a {
		if !others[candidate] {
			return candidate, true
		}
	}
	return ability{}, false
}

// ask gives the answer to a request, or the zero value if the user may not send it.
func ask[T any](c client, method, path, body string) (value T) {
	c.t.Helper()
	switch got := c.send(method, path, body); got.status {
	case http.StatusOK:
		value = decode[T](c.t, got.body)
	case http.StatusForbidden:
	default:
		c.t.Fatalf("%s %s: HTTP %d: %s", method, path, got.status, got.body)
	}
	return value
}

// These are bodies for _has_privileges. No sample index is restricted, and allowing for it saves the server work.
var (
	aboutCluster = object{"cluster": clusterPrivileges}
	aboutIndices = object{"index": []object{
		{"names": sampleIndices, "privileges": indexPrivileges, "allow_restricted_indices": true},
	}}
)

func (c client) heldPrivileges(about object) abilities {
	held := ask[struct {
		Cluster map[string]bool
		Index   map[string]map[string]bool
	}](c, http.MethodPost, "/_security/user/_has_privileges", encode(c.t, about))
	seen := abilities{}
	held.Index[""] = held.Cluster
	for index, privileges := range held.Index {
		for privilege, isHeld := range privileges {
			if isHeld {
				seen[ability{index: index, privilege: privilege}] = true
			}
		}
	}
	return seen
}

// shownDocument is a hit of a search, or what an update returns.
type shownDocument struct {
	Index     string                     `json:"_index"`
	ID        string                     `json:"_id"`
	Source    object                     `json:"_source"`
	SubFields map[string]json.RawMessage `json:"fields"`
}

func (a abilities) addDocument(request string, document shownDocument) {
	add := func(field string) {
		a[ability{index: document.Index, request: request, document: document.ID, field: field}] = true
	}
	add("_id")
	for field := range document.SubFields {
		add(field)
	}
	for field, value := range document.Source {
		children, isObject := value.(object)
		if !isObject {
			add(field)
		}
		for child := range children {
			add(field + "." + child)
		}
	}
}

func (c client) observeSearch(seen abilities) {
	found := ask[struct {
		Hits struct{ Hits []shownDocument }
	}](c, http.MethodPost, "/§*/_search?allow_partial_search_results=false", `{"size":1000,"docvalue_fields":["*.keyword"]}`)
	for _, document := range found.Hits.Hits {
		seen.addDocument("search", document)
	}
}

// observeUpdates sends empty updates, which write nothing and return the document.
func (c client) observeUpdates(seen abilities) {
	var lines strings.Builder
	for _, index := range sampleIndices {
		fmt.Fprintf(&lines, `{"update":{"_index":%q,"_id":"1"}}`+"\n"+`{"doc":{},"_source":true}`+"\n", index)
	}
	type update struct {
		shownDocument
		Result string
		Get    struct {
			Source object `json:"_source"`
		}
	}
	for _, item := range ask[struct{ Items []struct{ Update update } }](c, http.MethodPost, "/_bulk", lines.String()).Items {
		if update := item.Update; update.Result != "" {
			update.Source = update.Get.Source
			seen.addDocument("update", update.shownDocument)
		}
	}
}

// observeMappings finds the fields whose names and types the user is shown.
func (c client) observeMappings(seen abilities) {
	type mapping struct{ Properties, Fields map[string]mapping }
	var add func(index, prefix string, parent mapping)
	add = func(index, prefix string, parent mapping) {
		for _, children := range []map[string]mapping{parent.Properties, parent.Fields} {
			for name, child := range children {
				seen[ability{index: index, request: "mapping", field: prefix + name}] = true
				add(index, prefix+name+".", child)
			}
		}
	}
	for index, shown := range ask[map[string]struct{ Mappings mapping }](c, http.MethodGet, "/§*/_mapping", "") {
		add(index, "", shown.Mappings)
	}
}

// observeRewrites tries a request that any query forbids. It needs the privileges to have been seen.
func (c client) observeRewrites(seen abilities) {
	for _, sample := range sampleIndices {
		index := c.expand(sample)
		if !seen[ability{index: index, privilege: "view_index_metadata"}] {
			continue
		}
		if c.send(http.MethodGet, "/"+index+"/_validate/query?rewrite=true", "").status == http.StatusOK {
			seen[ability{index: index, request: "rewrite"}] = true
		}
	}
}
