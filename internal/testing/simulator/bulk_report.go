package simulator

import "net/http"

// bulkReport gathers the answer to a bulk put or a bulk delete.
type bulkReport struct {
	groups   map[outcome][]string
	failures map[string]*Error
}

func newBulkReport() *bulkReport {
	return &bulkReport{groups: map[outcome][]string{}, failures: map[string]*Error{}}
}

func (r *bulkReport) add(name string, result outcome) {
	r.groups[result] = append(r.groups[result], name)
}

func (r *bulkReport) fail(name string, err error) {
	r.failures[name] = asError(err)
}

// response is a 200 even if every role failed. Empty groups are left out.
func (r *bulkReport) response() response {
	type failures struct {
		Count   int               `json:"count"`
		Details map[string]*Error `json:"details"`
	}
	body := struct {
		Created  []string  `json:"created,omitempty"`
		Updated  []string  `json:"updated,omitempty"`
		Noop     []string  `json:"noop,omitempty"`
		Deleted  []string  `json:"deleted,omitempty"`
		NotFound []string  `json:"not_found,omitempty"`
		Errors   *failures `json:"errors,omitempty"`
	}{
		Created:  r.groups[created],
		Updated:  r.groups[updated],
		Noop:     r.groups[noop],
		Deleted:  r.groups[deleted],
		NotFound: r.groups[notFound],
	}
	if len(r.failures) > 0 {
		body.Errors = &failures{Count: len(r.failures), Details: r.failures}
	}
	return jsonResponse(http.StatusOK, body)
}
