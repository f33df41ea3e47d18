package access

// Doubt is why something could not be compared.
type Doubt int

const (
	Certain            Doubt = iota
	AmbiguousPattern         // its meaning varies by server, or by the list that it is in
	ComplexPatterns          // the budget ran out
	DifferentQueries         // they may be related in a way that only the index's mapping decides
	ComplexQueries           // the budget ran out
	UnknownPrivilege         // a name from a newer server, or actions with a wildcard before their end
	HeldActionPattern        // it may cover the privilege in question
	VariesByVersion          // the supported versions disagree
	VariesByRequest          // allowed only outside data streams, or only for one's own API keys
	UnknownRoleKey           // from a newer server
	UnknownRestriction       // only the server knows which indices are restricted
	ApplicationDefined       // only the application knows what its privileges cover
	UnsettledRules           // nobody was found whom the patterns of a mapping's rules tell apart
	TemplateOutput           // a template's roles depend on who signs in
	UnreadAliases            // the names of two readers may lead to one index
	UnlistedUsers            // run_as may reach users of a directory, which no API lists
	TooManyPairs             // of roles, to confirm every Lift
)
