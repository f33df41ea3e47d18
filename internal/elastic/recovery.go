package elastic

import (
	"context"
	"errors"
	"maps"
	"net/http"
	"slices"

	"github.com/go-json-experiment/json/jsontext"

	"terraform-provider-esroles/internal/elastic/transport"
	"terraform-provider-esroles/internal/item"
)

// A node that has started but not yet recovered the cluster's state answers as if no native role
// existed. So an answer without one is doubtful until the checks in this file have confirmed it.

const (
	// recoveryPath waits for a recovered master, and needs no more than read_security.
	recoveryPath = "/_security/settings"
	// shortWait is in place of 30 seconds.
	shortWait = "?master_timeout=5s"

	// witness is a built-in role. From 8.18 a query finds it in the index that holds the native ones.
	witness = "superuser"

	// readsAgain is more than one because a load balancer may give the first to the same node.
	readsAgain = 2
)

// NotRecoveredError means that a node found no roles or mappings, and that it cannot be believed.
type NotRecoveredError struct{ Cause error }

func (e *NotRecoveredError) Error() string {
	return "a node answered as if it held nothing, but the cluster is not ready to confirm that: " +
		e.Cause.Error()
}

func (e *NotRecoveredError) Unwrap() error { return e.Cause }

var (
	errNothingToDelete = &NotRecoveredError{errors.New("a delete does not find what a read finds")}
	errListingVanished = errors.New("a listing lost all of its items between two pages")
)

// ErrUnconfirmed is for a listing that must be whole, and whose emptiness had to be taken on trust.
var ErrUnconfirmed = errors.New("the server lists none, as a restarting node would, and a call that tells the two " +
	"apart is refused: GET /_security/settings or GET /_security/user/NAMES. Have any proxy pass that call on")

// TrustedAnEmptyAnswer reports whether the client has had to believe that items are missing, because
// the server offers no way to confirm it: it is Serverless, or the call is not open to us.
func (c *Client) TrustedAnEmptyAnswer() bool { return c.trustedAnEmptyAnswer.Load() }

// awaitRecovery waits, within the retries, for the cluster to say that it has recovered. That speaks
// only for later answers, so the caller must read again. It gives false if the cluster cannot be asked.
//
// Callers share a check that is under way. One that has ended is not used again: a node may have restarted since.
func (c *Client) awaitRecovery(ctx context.Context) (recovered bool, err error) {
	answer, err, _ := c.recoveryCheck.Do("", func() (any, error) { return c.checkRecovery(ctx) })
	return answer == true, err
}

func (c *Client) checkRecovery(ctx context.Context) (recovered bool, err error) {
	settings, reply, err := c.securitySettings(ctx)
	if err == nil && !reply.IsSigned() && settings["security"] == nil {
		err = reply.Unexpected()
	}
	switch {
	case err == nil:
		return true, nil
	case reply.Status == http.StatusServiceUnavailable:
		return false, &NotRecoveredError{Cause: err}
	case IsUnavailableToCaller(err) && reply.Status != http.StatusUnauthorized:
		c.trustedAnEmptyAnswer.Store(true)
		return false, nil
	default:
		return false, err
	}
}

func (c *Client) securitySettings(ctx context.Context) (map[string]jsontext.Value, transport.Answer, error) {
	if !c.lacksMasterTimeout.Load() {
		settings, reply, err := call[map[string]jsontext.Value](ctx, c, http.MethodGet, recoveryPath+shortWait, nil)
		if !reasonMentions(err, "unrecognized parameter: [master_timeout]") {
			return settings, reply, err
		}
		c.lacksMasterTimeout.Store(true) // 8.14
	}
	return call[map[string]jsontext.Value](ctx, c, http.MethodGet, recoveryPath, nil)
}

// confirmMissing gives those of the doubtful roles that exist after all.
func (c *Client) confirmMissing(ctx context.Context, doubtful []string) (Roles, error) {
	if recovered, err := c.awaitRecovery(ctx); !recovered {
		return nil, err
	}
	var mayExist []string
	err := inParts(doubtful, len(doubtful), func(part []string) error {
		listed, err := c.narrowBySearch(ctx, part)
		mayExist = append(mayExist, listed...)
		return err
	})
	if err != nil {
		return nil, err
	}
	// A search still lists a role that has just been deleted, so a read by name has the last word.
	found := Roles{}
	for range readsAgain {
		again, err := c.readByName(ctx, mayExist)
		if err != nil {
			return nil, err
		}
		maps.Copy(found, again.found)
		mayExist = again.doubtful
	}
	return found, nil
}

// narrowBySearch gives those of the names that may exist. One search does the work of many reads by name,
// and any hit, the witness too, proves that the very node that answered sees the index.
func (c *Client) narrowBySearch(ctx context.Context, names []string) ([]string, error) {
	selection := withNames(append(slices.Clone(names), witness))
	var hits []hit
	for tries := 0; len(hits) == 0 && tries < readsAgain; tries++ {
		page, total, err := c.searchPage(ctx, searchRequest{Query: selection, Size: pageSize, Sort: []string{"name"}})
		if incomplete := len(page) != total; incomplete || cannotSearch(err) || IsUnavailableToCaller(err) {
			return names, nil
		}
		if err != nil {
			return nil, err
		}
		hits = page
	}
	var listed []string
	asked := isAmong(names)
	for _, hit := range hits {
		if asked(hit.name) {
			listed = append(listed, hit.name)
		}
	}
	return listed, nil
}

// confirmListing makes a listing, and confirms it.
func confirmListing[T any](ctx context.Context, c *Client, list func() (T, error), isProof func(T) bool) (T, error) {
	listing, err := list()
	if err != nil {
		return listing, err
	}
	return confirm(ctx, c, listing, list, isProof)
}

// confirm gives a listing that proves that the node sees the security index, or else makes it
// again once the cluster has recovered. Where the cluster cannot be asked, see TrustedAnEmptyAnswer.
func confirm[T any](
	ctx context.Context, c *Client, listing T, list func() (T, error), isProof func(T) bool,
) (T, error) {
	if isProof(listing) {
		return listing, nil
	}
	recovered, err := c.awaitRecovery(ctx)
	if !recovered {
		return listing, err
	}
	for range readsAgain {
		if listing, err = list(); err != nil || isProof(listing) {
			break
		}
	}
	return listing, err
}

// HasNative reports whether roles or mappings prove that a node sees the security index.
// Built-in ones are kept elsewhere, and prove nothing.
func HasNative[B item.Body[B]](listing item.Listing[B]) bool {
	for _, stored := range listing {
		if !stored.Body.IsBuiltIn() {
			return true
		}
	}
	return false
}
