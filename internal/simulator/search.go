package simulator

import (
	"fmt"
	"net/http"
	"sort"
	"strconv"
	"strings"
)

const (
	expensiveQuery = "queries cannot be executed against [runtime] fields while " +
		"[search.allow_expensive_queries] is set to [false]."
	windowTooLarge = "Result window is too large, from + size must be less than or equal to: [%d] but was [%d]."
)

const (
	defaultPageSize = 10
	maxResultWindow = 10_000
)

// searchIndex describes one of the two query APIs, for roles or for users.
type searchIndex struct {
	listKey string // holds the hits in the answer
	nameKey string // holds the name in each hit
	fields  map[string]bool

	absent         map[string]bool // names that this version keeps outside the index
	forbiddenField string          // one that is too expensive to search, if any
	licence        Licence
}

type searchRequest struct {
	matches    matcher
	from, size int
	order      sortOrder
	after      []sortValue
}

func (x searchIndex) search(data *snapshot, body []byte) (response, error) {
	request, err := x.parseSearch(body)
	if err != nil {
		return response{}, err
	}
	page, total := request.run(data, x.absent)
	return renderedResponse(http.StatusOK, x.render(page, total)), nil
}

func (x searchIndex) checkField(field string) error {
	if x.fields[field] && field == x.forbiddenField {
		cause := badRequest("exception", expensiveQuery)
		return badRequest("search_phase_execution_exception", "all shards failed").because(cause)
	}
	inMetadata := x.fields["metadata"] && strings.HasPrefix(field, "metadata.")
	if x.fields[field] || inMetadata {
		return nil
	}
	return illegalArgument("Field [%s] is not allowed for querying or aggregation", field)
}

func (x searchIndex) parseSearch(body []byte) (searchRequest, error) {
	request := searchRequest{matches: matchAll, size: defaultPageSize}
	if len(body) == 0 {
		return request, nil
	}
	root, err := parseBody(body)
	if err != nil {
		return request, err
	}
	for _, member := range root.members {
		switch member.key {
		case "query":
			request.matches, err = x.parseQuery(member.value)
		case "from":
			request.from, err = parseCount(member)
		case "size":
			request.size, err = parseCount(member)
		case "sort":
			request.order, err = parseEach(member.value.oneOrMany(), x.parseSortKey)
		case "search_after":
			// This is read below, once the sort is known.
		default:
			err = badRequest(typeContentParse, "%s unknown field [%s]", position(body, member.value.offset), member.key)
		}
		if err != nil {
			return request, err
		}
	}
	if after, ok := root.member("search_after"); ok {
		if request.after, err = request.order.parseSearchAfter(after); err != nil {
			return request, err
		}
	}
	return request, request.checkWindow()
}

func parseCount(member jsonMember) (int, error) {
	count, err := strconv.ParseInt(member.value.text, 10, 32)
	if err != nil {
		return 0, badRequest(typeContentParse, "failed to parse field [%s]", member.key)
	}
	if count < 0 {
		return 0, validationFailed(typeRequestValidation,
			fmt.Sprintf("[%s] parameter cannot be negative but was [%d]", member.key, count))
	}
	return int(count), nil
}

func (r searchRequest) checkWindow() error {
	if r.after != nil && r.from > 0 {
		return validationFailed(typeRequestValidation, "[from] parameter must be set to 0 when [search_after] is used")
	}
	if r.from+r.size > maxResultWindow {
		return illegalArgument(windowTooLarge, maxResultWindow, r.from+r.size)
	}
	return nil
}

// run counts every match, even those before search_after. Unreadable documents
// take up room on the page before they are dropped, so a short page need not be
// the last.
func (r searchRequest) run(data *snapshot, absent map[string]bool) (page []hit, total int) {
	hits := data.sortedBy(r.order)
	start := 0
	if r.after != nil {
		start = sort.Search(len(hits), func(i int) bool { return r.order.compare(hits[i].values, r.after) > 0 })
	}
	passed := 0
	for i, candidate := range hits {
		if absent[candidate.doc.name] || !r.matches(candidate.doc) {
			continue
		}
		total++
		if i < start {
			continue
		}
		onPage := passed >= r.from && passed < r.from+r.size
		if onPage && !candidate.doc.unreadable {
			page = append(page, candidate)
		}
		passed++
	}
	return page, total
}

// render splices the name and the sort values into each rendered document.
func (x searchIndex) render(page []hit, total int) []byte {
	out := fmt.Appendf(nil, `{"total":%d,"count":%d,%q:[`, total, len(page), x.listKey)
	for i, h := range page {
		out = append(appendComma(out, i), '{')
		out = append(appendString(appendKey(out, x.nameKey), h.doc.name), ',')
		body := x.licence.show(h.doc)
		out = append(out, body[1:len(body)-1]...)
		if len(h.values) > 0 {
			out = append(out, `,"_sort":[`...)
			for j, value := range h.values {
				out = value.appendTo(appendComma(out, j))
			}
			out = append(out, ']')
		}
		out = append(out, '}')
	}
	return append(out, "]}"...)
}
