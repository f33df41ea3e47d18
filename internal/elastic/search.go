package elastic

import (
	"context"
	"errors"
	"maps"
	"net/http"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/wildcard"
)

// ListRoles gives the native roles whose names match, apart from those in except. The
// server does the selecting where it can. A listing sees a write only after a refresh.
func (c *Client) ListRoles(ctx context.Context, patterns wildcard.List, except []string) (Roles, error) {
	if len(patterns) == 0 {
		return Roles{}, nil
	}
	excepted := isAmong(except)
	keep := func(name string) bool { return patterns.Matches(name) && !excepted(name) }
	searchExcept := func(names []string) (Roles, error) {
		selection := func(part wildcard.List) query { return matching(part, names) }
		return search(ctx, c, patterns, maxPatterns, selection, keep)
	}
	list := func() (Roles, error) {
		roles, err := searchExcept(except)
		if isTooLarge(err) && len(except) > 0 { // exceptions cannot be split, so keep alone applies them
			roles, err = searchExcept(nil)
		}
		maps.DeleteFunc(roles, func(_ string, stored role.Stored) bool { return stored.Body.IsBuiltIn() })
		return roles, err
	}
	if len(except) > 0 {
		// This is a search for strays. None is the usual answer, and a false one deletes nothing.
		return list()
	}
	return confirmListing(ctx, c, list, HasNative)
}

// ListRolesWithBuiltIn downloads every role, since the query API has the built-in ones only from 8.18.
func (c *Client) ListRolesWithBuiltIn(ctx context.Context, patterns wildcard.List) (Roles, error) {
	if len(patterns) == 0 {
		return Roles{}, nil
	}
	list := func() (Roles, error) { return c.getAll(ctx, patterns.Matches) }
	return confirmListing(ctx, c, list, HasNative)
}

const pageSize = 1000

var errPageUnreadable = errors.New("a whole page of roles is unreadable")

type searchRequest struct {
	Query       query    `json:"query,omitzero"`
	Size        int      `json:"size"`
	Sort        []string `json:"sort"`
	SearchAfter []string `json:"search_after,omitempty"`
}

type searchPage struct {
	Total *int             `json:"total"`
	Count int              `json:"count"`
	Roles []jsontext.Value `json:"roles"`
}

func (c *Client) searchByName(ctx context.Context, names []string) (Roles, error) {
	return search(ctx, c, names, pageSize, withNames, isAmong(names))
}

func isAmong(names []string) func(name string) bool {
	sorted := slices.Sorted(slices.Values(names))
	return func(name string) bool { return lists.HasSorted(sorted, name) }
}

// search reads the roles that the items select and that keep agrees to, with at most so many items in
// one query. Where the query API cannot give them all, it picks them from the list of all roles.
func search[S ~[]T, T any](
	ctx context.Context, c *Client, items S, most int, selection func(S) query, keep func(name string) bool,
) (Roles, error) {
	found := Roles{}
	err := inParts(items, most, func(part []T) error {
		hits, err := c.allPages(ctx, selection(part))
		for _, hit := range hits {
			if keep(hit.name) {
				found[hit.name] = hit.Stored
			}
		}
		return err
	})
	if cannotSearch(err) || errors.Is(err, errPageUnreadable) {
		return c.getAll(ctx, keep)
	}
	if err != nil {
		return nil, err
	}
	return found, nil
}

// cannotSearch reports whether the server has no query API, as before 8.15,
// or cannot run the script through which that API sees a role's name.
func cannotSearch(err error) bool {
	isReason := func(text string) bool { return reasonMentions(err, text) }
	return isMissingAPI(err) || slices.ContainsFunc(scriptRefusals, isReason)
}

var scriptRefusals = []string{
	"search.allow_expensive_queries",
	"script_lang not supported",       // no Painless
	"cannot execute [inline] scripts", // script.allowed_types
	"cannot execute scripts using",    // script.allowed_contexts
}

func (c *Client) allPages(ctx context.Context, selection query) (hits []hit, err error) {
	request := searchRequest{Query: selection, Size: pageSize, Sort: []string{"name"}}
	for {
		page, total, err := c.nextPage(ctx, request)
		if err != nil {
			return nil, err
		}
		// The server drops unreadable roles after it cuts a page, so a short page need not
		// be the last, and an empty one gives nothing to continue from.
		switch hits = append(hits, page...); {
		case len(page) == 0 && total-len(hits) >= pageSize:
			return nil, errPageUnreadable
		case len(page) == 0, request.SearchAfter == nil && total <= pageSize:
			return hits, nil
		}
		request.SearchAfter = []string{page[len(page)-1].name}
	}
}

// nextPage does not take an unrecovered node's answer for the end of a listing. The total counts
// the earlier pages too, so on a later page it is not zero.
func (c *Client) nextPage(ctx context.Context, request searchRequest) (hits []hit, total int, err error) {
	for attempt := 0; ; attempt++ {
		hits, total, err = c.searchPage(ctx, request)
		if vanished := err == nil && total == 0 && request.SearchAfter != nil; !vanished {
			return hits, total, err
		}
		if !c.retries.Wait(ctx, attempt) {
			return nil, 0, &NotRecoveredError{Cause: errListingVanished}
		}
	}
}

type hit struct {
	name string
	role.Stored
}

func (c *Client) searchPage(ctx context.Context, request searchRequest) (hits []hit, total int, err error) {
	body, err := json.Marshal(request)
	if err != nil {
		return nil, 0, err
	}
	page, reply, err := call[searchPage](ctx, c, http.MethodPost, "/_security/_query/role", body)
	if err != nil {
		return nil, 0, err
	}
	if page.Total == nil || page.Roles == nil || page.Count != len(page.Roles) {
		return nil, 0, reply.Unexpected()
	}
	for _, raw := range page.Roles {
		next, err := parseHit(raw)
		// A page that does not move on would be asked for without end.
		isStuck := request.SearchAfter != nil && next.name <= request.SearchAfter[0]
		if err != nil || next.name == "" || isStuck {
			return nil, 0, reply.Unreadable(err)
		}
		hits = append(hits, next)
	}
	return hits, *page.Total, nil
}

func parseHit(raw jsontext.Value) (hit, error) {
	document, err := jsontree.Parse(string(raw))
	if err != nil {
		return hit{}, err
	}
	name := document.Get("name").Text
	document.Members = slices.DeleteFunc(document.Members, func(m jsontree.Member) bool {
		return m.Key == "name" || m.Key == "_sort"
	})
	stored, err := role.ParseStored(document)
	return hit{name, stored}, err
}

const (
	// maxPatterns leaves room for other clauses under the server's limit, which may be as low as 1,024.
	maxPatterns = 500
	// maxValues is as many IDs as 9.5 takes in one clause.
	maxValues = 10_000
)

// query is the part of the query language that we use.
type query struct {
	IDs      *idsQuery         `json:"ids,omitempty"`
	Wildcard map[string]string `json:"wildcard,omitempty"`
	Bool     *boolQuery        `json:"bool,omitempty"`
}

type idsQuery struct {
	Values []string `json:"values"`
}

type boolQuery struct {
	Should  []query `json:"should"`
	MustNot []query `json:"must_not,omitempty"`
}

// withNames selects roles by name.
func withNames(names []string) query { return query{Bool: &boolQuery{Should: idClauses(names)}} }

// matching selects the roles that match a pattern, apart from those in except.
func matching(patterns wildcard.List, except []string) query {
	selection := boolQuery{MustNot: idClauses(except)}
	for _, pattern := range patterns {
		selection.Should = append(selection.Should, query{Wildcard: map[string]string{"name": pattern.String()}})
	}
	return query{Bool: &selection}
}

// idClauses goes by the documents' IDs, because each value of a terms query on name counts as a clause.
func idClauses(names []string) (clauses []query) {
	for chunk := range slices.Chunk(names, maxValues) {
		ids := make([]string, len(chunk))
		for i, name := range chunk {
			ids[i] = documentID(name)
		}
		clauses = append(clauses, query{IDs: &idsQuery{ids}})
	}
	return clauses
}

func documentID(roleName string) string { return "role-" + roleName }
