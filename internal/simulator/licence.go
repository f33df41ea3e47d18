package simulator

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
