package transport

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"

	"github.com/go-json-experiment/json"
)

// NoUUID is what a node reports until it has joined its cluster.
const NoUUID = "_na_"

// WrongClusterError means that an endpoint belongs to a cluster outside [Config.AllowedClusters].
type WrongClusterError struct {
	Endpoint   string
	Name, UUID string
	Allowed    []string
}

func (e *WrongClusterError) Error() string {
	return fmt.Sprintf("%s is the cluster %q with the UUID %q, and allowed_clusters has only %q",
		e.Endpoint, e.Name, e.UUID, e.Allowed)
}

// unidentifiedClusterError means that an endpoint did not say which cluster it belongs to.
// It does not unwrap: a caller that saw a 403 in it could take it for an optional call, and go on.
type unidentifiedClusterError struct {
	Endpoint string
	Cause    error
}

func (e *unidentifiedClusterError) Error() string {
	return fmt.Sprintf("allowed_clusters is set, and %s did not say which cluster it is: %s", e.Endpoint, e.Cause)
}

var ErrNotJoined = errors.New("the node gives the cluster UUID " + NoUUID + ", as one does that is still starting")

// isClusterRefusal reports whether err rules out an endpoint for good, and with it the run.
func isClusterRefusal(err error) bool {
	_, wrong := errors.AsType[*WrongClusterError](err)
	unidentified, isUnidentified := errors.AsType[*unidentifiedClusterError](err)
	staysUnidentified := isUnidentified && !errors.Is(unidentified.Cause, ErrNotJoined)
	return wrong || staysUnidentified
}

// attemptIfAllowed sends the request only to an endpoint of an allowed cluster.
// If the endpoint is too busy to identify itself, that answer stands for the request's.
func (c *Client) attemptIfAllowed(ctx context.Context, endpoint *url.URL, request Request) (Answer, error) {
	if _, identified := c.identified.Load(endpoint); len(c.config.AllowedClusters) > 0 && !identified {
		reply, err := c.attempt(ctx, endpoint, Request{Method: http.MethodGet, Path: "/"})
		if err != nil || IsTemporary(reply.Status) {
			return reply, err
		}
		if err := c.checkIdentity(endpoint, reply); err != nil {
			return Answer{}, err
		}
		c.identified.Store(endpoint, true)
	}
	return c.attempt(ctx, endpoint, request)
}

func (c *Client) checkIdentity(endpoint *url.URL, reply Answer) error {
	var cluster struct {
		Name string `json:"cluster_name"`
		UUID string `json:"cluster_uuid"`
	}
	shown, allowed := c.redact.text(endpoint.String()), c.config.AllowedClusters
	switch {
	case reply.Status != http.StatusOK:
		return &unidentifiedClusterError{shown, reply.Refusal()}
	case json.Unmarshal(reply.Body, &cluster) != nil || cluster.Name == "" || cluster.UUID == "":
		return &unidentifiedClusterError{shown, reply.Unexpected()}
	case cluster.UUID == NoUUID:
		return &unidentifiedClusterError{shown, ErrNotJoined}
	case slices.Contains(allowed, cluster.Name) || slices.Contains(allowed, cluster.UUID):
		return nil
	default:
		name, uuid := c.redact.excerpt(cluster.Name, 100), c.redact.excerpt(cluster.UUID, 100)
		return &WrongClusterError{Endpoint: shown, Name: name, UUID: uuid, Allowed: allowed}
	}
}
