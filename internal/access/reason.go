package access

import (
	"maps"
	"slices"

	"terraform-provider-esroles/internal/diag"
)

// Reason is one way in which a role goes beyond another, or falls short of it.
type Reason struct {
	Verb Verb
	Subject
	// What follows the verb, such as "write on logs-*".
	What diag.Phrase
	// Limits say how far a gain of reading goes.
	Limits Limits
	// Example is a name that the reason holds for, where the pattern does not make that plain.
	Example string
	Doubt   Doubt
	Gravity Gravity
}

// Verb is what a role or a mapping does in a Reason.
type Verb string

const (
	gain Verb = "gain"
	lose Verb = "lose"
	be   Verb = "be"
	// Give and Take are for a mapping, as in "gives hr_reader to group hr".
	Give Verb = "give"
	Take Verb = "take"
)

// Doubt is why something could not be compared. It is empty for what is certain.
type Doubt string

const (
	certain            Doubt = ""
	quirkyPattern      Doubt = "the server's reading of a pattern is not certain"
	tooComplex         Doubt = "the patterns are too complex"
	otherQuery         Doubt = "the queries differ"
	complexQuery       Doubt = "the queries are too complex"
	unknownPrivilege   Doubt = "the provider does not know the privilege"
	actionPattern      Doubt = "only the server knows which privileges an action pattern covers"
	unknownKey         Doubt = "the provider does not know the key"
	unknownRestriction Doubt = "only the server knows which indices are restricted"
	ownPrivileges      Doubt = "only the application knows what its privileges cover"
)

// Gravity orders reasons for a reviewer, who should meet the highest first.
type Gravity int

const (
	Ordinary Gravity = iota
	liftsRestriction
	everyName
	everyPrivilege
	actsAsOthers
	ReachesEverybody // a mapping that everybody matches
	AdministersSecurity
)

// Limits are what a reader does not see. They are empty for access that reads no documents.
type Limits string

const (
	unfiltered           Limits = ", unfiltered"
	unfilteredSomeFields Limits = ", unfiltered, some fields"
	filtered             Limits = ", filtered"
	filteredSomeFields   Limits = ", filtered, some fields"
)

var leastLimitedFirst = []Limits{unfiltered, "", unfilteredSomeFields, filtered, filteredSomeFields}

// Weight orders reasons for a reviewer: the highest Gravity first, and within it the least limited.
func (r Reason) Weight() int {
	return int(r.Gravity)*len(leastLimitedFirst) - slices.Index(leastLimitedFirst, r.Limits)
}

// Access is What, with its Limits.
func (r Reason) Access() diag.Phrase { return r.What.And(diag.Words(string(r.Limits))) }

// Phrase gives the reason to follow its subject: one role, or several.
func (r Reason) Phrase(ofSeveral bool) diag.Phrase {
	what := r.Access()
	if r.Example != "" {
		what = diag.Format("%s, such as %s", what, diag.Name(r.Example))
	}
	switch {
	case r.Doubt != certain:
		return diag.Format("may "+string(r.Verb)+" %s (could not be compared: "+string(r.Doubt)+")", what)
	case r.Verb == be && ofSeveral:
		return diag.Format("are %s", what)
	case r.Verb == be:
		return diag.Format("is %s", what)
	case ofSeveral:
		return diag.Format(string(r.Verb)+" %s", what)
	default:
		return diag.Format(string(r.Verb)+"s %s", what)
	}
}

func (r Reason) String() string { return r.Phrase(false).String() }

// AsPast words the reason for a change that has already been made.
func (r Reason) AsPast() diag.Phrase {
	past := map[Verb]string{gain: "gained", lose: "lost", Give: "gave", Take: "took"}[r.Verb]
	if r.Doubt != certain {
		past = "may have " + map[Verb]string{gain: "gained", lose: "lost", Give: "given", Take: "taken"}[r.Verb]
	}
	return diag.Format(past+" %s", r.Access())
}

// Reasons are sorted by their sentences.
type Reasons []Reason

func (reasons Reasons) Sentences() (sentences []string) {
	for _, reason := range reasons {
		sentences = append(sentences, reason.String())
	}
	return sentences
}

// And gives the reasons of both, each once.
func (reasons Reasons) And(others Reasons) Reasons {
	var set reasonSet
	for _, reason := range slices.Concat(reasons, others) {
		set.add(reason)
	}
	return set.sorted()
}

// reasonSet has one reason for each thing: the first that is certain, or else the first.
type reasonSet map[string]Reason

func (set *reasonSet) add(reason Reason) {
	if *set == nil {
		*set = reasonSet{}
	}
	thing := string(reason.Verb) + reason.Access().String()
	earlier, found := (*set)[thing]
	if isSurer := earlier.Doubt != certain && reason.Doubt == certain; !found || isSurer {
		(*set)[thing] = reason
	}
}

func (set reasonSet) sorted() (reasons Reasons) {
	bySentence := make(map[string]Reason, len(set))
	for _, reason := range set {
		bySentence[reason.String()] = reason
	}
	for _, sentence := range slices.Sorted(maps.Keys(bySentence)) {
		reasons = append(reasons, bySentence[sentence])
	}
	return reasons
}
