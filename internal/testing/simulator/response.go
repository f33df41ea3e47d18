package simulator

import (
	"net/http"
	"slices"
)

// unsignedStatuses come without the header that names the product.
var unsignedStatuses = []int{http.StatusUnauthorized, http.StatusForbidden, http.StatusRequestEntityTooLarge}

type response struct {
	status int
	body   []byte // JSON
}

func jsonResponse[T any](status int, body T) response {
	return response{status, marshal(body)}
}

func (r response) send(w http.ResponseWriter) {
	w.Header().Set("Content-Type", "application/json")
	if !slices.Contains(unsignedStatuses, r.status) {
		w.Header().Set("X-elastic-product", "Elasticsearch")
	}
	w.WriteHeader(r.status)
	_, _ = w.Write(r.body) // fails only when the client has gone
}

type creation struct {
	Created bool `json:"created"`
}

func deletionResponse(found bool) response {
	status := http.StatusNotFound
	if found {
		status = http.StatusOK
	}
	return jsonResponse(status, map[string]bool{"found": found})
}
