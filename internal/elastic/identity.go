package elastic

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"

	"github.com/go-json-experiment/json"
)

// noUUID is what a node reports until it has joined its cluster.
const noUUID = "_na_"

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

// UnidentifiedClusterError means that an endpoint did not say which cluster it belongs to.
// It does not unwrap: a caller that saw a 403 in it could take it for an optional call, and go on.
type UnidentifiedClusterError struct {
	Endpoint string
	Cause    error
}

func (e *UnidentifiedClusterError) Error() string {
	return fmt.Sprintf("allowed_clusters is set, and %s did not say which cluster it is: %s", e.Endpoint, e.Cause)
}

var errNotJoined = errors.New("its cluster UUID is " + noUUID + ", as on a node that is still starting")

// isClusterRefusal reports whether err rules out an endpoint for good, and with it the run.
func isClusterRefusal(err error) bool {
	_, wrong := errors.AsType[*WrongClusterError](err)
	unidentified, isUnidentified := errors.AsType[*UnidentifiedClusterError](err)
	staysUnidentified := isUnidentified && !errors.Is(unidentified.Cause, errNotJoined)
	return wrong || staysUnidentified
}

// identityRequest asks, with the credentials of another request, which cluster a node belongs to.
func identityRequest(like *http.Request) *http.Request {
	request := &http.Request{Method: http.MethodGet, URL: &url.URL{Path: "/"}, Host: like.Host}
	request.Header = like.Header.Clone()
	request.Header.Del("Content-Type")
	return request.WithContext(like.Context())
}

// checkIdentity judges the answer to an identityRequest.
func (c *Client) checkIdentity(endpoint *url.URL, reply answer, allowed []string) error {
	var cluster struct {
		Name string `json:"cluster_name"`
		UUID string `json:"cluster_uuid"`
	}
	shown := c.redact.text(endpoint.String())
	switch {
	case reply.status != http.StatusOK:
		return &UnidentifiedClusterError{shown, c.refusal(reply)}
	case json.Unmarshal(reply.body, &cluster) != nil || cluster.Name == "" || cluster.UUID == "":
		return &UnidentifiedClusterError{shown, c.unexpected(reply)}
	case cluster.UUID == noUUID:
		return &UnidentifiedClusterError{shown, errNotJoined}
	case slices.Contains(allowed, cluster.Name) || slices.Contains(allowed, cluster.UUID):
		return nil
	default:
		name, uuid := c.redact.excerpt(cluster.Name, 100), c.redact.excerpt(cluster.UUID, 100)
		return &WrongClusterError{Endpoint: shown, Name: name, UUID: uuid, Allowed: allowed}
	}
}
