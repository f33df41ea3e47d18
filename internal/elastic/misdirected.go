package elastic

import (
	"errors"
	"net/http"
	"net/url"
	"strings"
)

// ErrKibana is the cause of a ConnectionError for an answer from Kibana.
var ErrKibana = errors.New("this is Kibana, not Elasticsearch")

// isFromKibana goes by a header that Kibana puts on every answer, also on the redirect to its login page.
func isFromKibana(response *http.Response) bool {
	return response.Header.Get("Kbn-Name") != "" && !answer{header: response.Header}.isSigned()
}

// surplusPath gives what the server received in front of the path that was asked for. A wrong path in an
// endpoint gets the same routing error as security that is off, and only the URI in it tells them apart.
func surplusPath(routingError, asked string) string {
	_, received, _ := strings.Cut(routingError, " for uri [")
	received, _, _ = strings.Cut(received, "] and method [")
	if surplus, found := strings.CutSuffix(decodedPath(received), decodedPath(asked)); found {
		return surplus
	}
	return ""
}

// decodedPath undoes the escaping, which a proxy may have changed.
func decodedPath(uri string) string {
	path, _, _ := strings.Cut(uri, "?")
	if decoded, err := url.PathUnescape(path); err == nil {
		return decoded
	}
	return path
}
