package query

// MatchesNone reports whether q surely matches no document.
func (q Query) MatchesNone() bool { return q.formula == nothing }
