package simulator

import (
	"net/http"
	"slices"
)

// Licence decides whether roles may use document and field level security.
type Licence int

const (
	// Enterprise allows everything.
	Enterprise Licence = iota
	// Basic is the free licence, without document and field level security.
	Basic
	// Lapsed is a platinum licence that has expired. It allows what Basic does.
	Lapsed
)

// SetLicence changes the licence at once. Stored roles stay, even those that
// the new licence would refuse.
func (s *Server) SetLicence(licence Licence) {
	s.currentLicence.Store(int64(licence))
}

func (s *Server) licence() Licence {
	return Licence(s.currentLicence.Load())
}

// check refuses a role that needs more than the licence allows.
func (l Licence) check(r role) error {
	if l == Enterprise || len(r.paidFeatures()) == 0 {
		return nil
	}
	const feature = "field and document level security"
	err := newError(http.StatusForbidden, typeSecurity, "current license is non-compliant for [%s]", feature)
	err.ExpiredFeature = feature
	return err
}

// show gives a document as reads return it under the licence.
func (l Licence) show(doc *document) []byte {
	if l != Enterprise && doc.unlicensedBody != nil {
		return doc.unlicensedBody
	}
	return doc.body
}

// paidFeatures names what the role uses of field and document level security.
// Elasticsearch overlooks remote_indices here.
func (r role) paidFeatures() []string {
	var features []string
	if slices.ContainsFunc(r.Indices, indexEntry.hidesFields) {
		features = append(features, "fls")
	}
	if slices.ContainsFunc(r.Indices, indexEntry.hidesDocuments) {
		features = append(features, "dls")
	}
	return features
}

func (e indexEntry) hidesFields() bool {
	fields := e.FieldSecurity
	return fields != nil && (len(fields.Except) > 0 || !slices.Equal(fields.Grant, []string{"*"}))
}

func (e indexEntry) hidesDocuments() bool {
	return e.Query != ""
}
