package effect

// People is who gains and who loses by a transition.
type People struct {
	Transition
	Shifts []Shift
	// Outcomes are those of the Shifts, and then those of people who match two mappings.
	Outcomes []Outcome
	Kept     []Kept
}

func (t Transition) People() People {
	shifts := t.Shifts()
	outcomes := append(t.Outcomes(shifts), t.liftsInOverlaps(shifts)...)
	return People{t, shifts, append(outcomes, t.furtherInOverlaps(shifts, outcomes)...), t.keptByKeys()}
}
