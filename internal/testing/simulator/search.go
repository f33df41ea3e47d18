package simulator

import (
	"fmt"
	"net/http"
	"slices"
)

const defaultPageSize = 10

// searchIndex describes one of the two query APIs, for roles or for users.
type searchIndex struct {
	listKey string // holds the hits in the answer
	nameKey string // holds the name in each hit, and is all that can be sorted by
	fields  map[string]bool

	absent         map[string]bool // names that this version keeps outside the index
	forbiddenField string          // one that is too expensive to search, if any
	licence        Licence
}

type searchRequest struct {
	matches     matcher
	size        int
	sort, after []string
}

func (x searchIndex) parseSearch(body []byte) (r searchRequest, err error) {
	r = searchRequest{matches: matchAll, size: defaultPageSize}
	var query clause
	known := fields{"query": &query, "size": &r.size, "sort": &r.sort, "search_after": &r.after}
	if err := known.parse(body); err != nil {
		return r, err
	}
	if byName := slices.Equal(r.sort, []string{x.nameKey}); !byName && len(r.sort)+len(r.after) > 0 {
		return r, illegalArgument("the simulator sorts and pages only by [%s]", x.nameKey)
	}
	if query != nil {
		r.matches, err = x.parseQuery(query)
	}
	return r, err
}

// search counts every match, even those before search_after. Unreadable documents take up room
// on the page before they are dropped, so a short page need not be the last.
func (x searchIndex) search(docs snapshot, body []byte) (response, error) {
	request, err := x.parseSearch(body)
	if err != nil {
		return response{}, err
	}
	var hits [][]byte
	total, room := 0, request.size
	for _, doc := range docs {
		if x.absent[doc.name] || !request.matches(doc) {
			continue
		}
		total++
		if onEarlierPage := len(request.after) > 0 && doc.name <= request.after[0]; onEarlierPage || room == 0 {
			continue
		}
		room--
		if !doc.unreadable {
			hits = append(hits, x.renderHit(doc, len(request.sort) > 0))
		}
	}
	opening := fmt.Sprintf(`{"total":%d,"count":%d,%q:[`, total, len(hits), x.listKey)
	return response{http.StatusOK, enclose(opening, hits, "]}")}, nil
}

// renderHit splices the name and the sort value into the rendered document.
func (x searchIndex) renderHit(doc *document, sorted bool) []byte {
	name, body := marshal(doc.name), x.licence.show(doc)
	members := [][]byte{member(x.nameKey, name), body[1 : len(body)-1]}
	if sorted {
		members = append(members, fmt.Appendf(nil, `"_sort":[%s]`, name))
	}
	return enclose("{", members, "}")
}
