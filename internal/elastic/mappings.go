package elastic

import (
	"context"
	"fmt"
	"net/http"

	"github.com/go-json-experiment/json/jsontext"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/mapping"
)

const (
	mappingsPath = "/_security/role_mapping"

	// searchCheckPath asks for two users, who need not exist. The server looks for several users as it does for
	// mappings, with a scroll over the security index, but reports a failure. A query of users does not scroll.
	searchCheckPath = "/_security/user/esroles-check-1,esroles-check-2"
)

// Mappings are role mappings on the server, by name.
type Mappings = item.Listing[mapping.Mapping]

// ListMappings gives every role mapping, the operator's too. It sees a write only after a refresh.
func (c *Client) ListMappings(ctx context.Context) (Mappings, error) {
	mappings, err := c.VisibleMappings(ctx)
	if err != nil {
		return nil, err
	}
	return c.ConfirmMappings(ctx, mappings)
}

// ConfirmMappings takes VisibleMappings, and gives a listing from which none is missing.
//
// A node that has not recovered lists no native mapping, and so does one whose search has failed.
// Both are ruled out before such an answer is believed. Where they cannot be, see TrustedAnEmptyAnswer.
func (c *Client) ConfirmMappings(ctx context.Context, mappings Mappings) (_ Mappings, err error) {
	if HasNative(mappings) {
		return mappings, nil
	}
	if _, err := c.awaitRecovery(ctx); err != nil {
		return nil, err
	}
	if err := c.checkSearch(ctx); err != nil {
		return nil, err
	}
	for range readsAgain {
		if mappings, err = c.VisibleMappings(ctx); err != nil || HasNative(mappings) {
			break
		}
	}
	return mappings, err
}

// VisibleMappings gives the mappings that one request finds, which may be too few.
func (c *Client) VisibleMappings(ctx context.Context) (Mappings, error) {
	bodies, reply, err := call[map[string]jsontext.Value](ctx, c, http.MethodGet, mappingsPath, nil)
	if err != nil {
		return nil, err
	}
	if len(bodies) == 0 {
		return Mappings{}, c.checkGenuine(ctx, reply)
	}
	mappings := make(Mappings, len(bodies))
	for name, body := range bodies {
		document, err := jsontree.Parse(string(body))
		if err == nil {
			mappings[name], err = mapping.ParseStored(document)
		}
		if err != nil {
			return nil, reply.Unreadable(fmt.Errorf("mapping %q: %w", name, err))
		}
	}
	return mappings, nil
}

// checkSearch gives an error if the server cannot search for mappings. Like awaitRecovery,
// it speaks only for later answers.
func (c *Client) checkSearch(ctx context.Context) error {
	_, reply, err := call[map[string]jsontext.Value](ctx, c, http.MethodGet, searchCheckPath, nil)
	foundNobody := reply.Status == http.StatusNotFound && reply.IsEmptyObject()
	_, isBlocked := blockIn(err)
	switch {
	case err == nil || foundNobody:
		return c.checkGenuine(ctx, reply)
	case IsUnavailableToCaller(err) && !isBlocked && reply.Status != http.StatusUnauthorized:
		c.trustedAnEmptyAnswer.Store(true)
		return nil
	default:
		return fmt.Errorf("the server lists no role mappings, but it cannot search the index that holds them: %w", err)
	}
}
