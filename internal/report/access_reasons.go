package report

import (
	"cmp"
	"slices"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// verbForms are the forms of a verb, as in "gives", "give", "gave" and "may have given".
type verbForms struct{ singular, plural, past, participle string }

var verbs = map[access.Verb]verbForms{
	access.Gain: {"gains", "gain", "gained", "gained"},
	access.Lose: {"loses", "lose", "lost", "lost"},
	access.Give: {"gives", "give", "gave", "given"},
	access.Take: {"takes", "take", "took", "taken"},
	access.Be:   {"is", "are", "was", "been"},
}

var doubts = map[access.Doubt]string{
	access.AmbiguousPattern:   "the server's reading of a pattern is not certain",
	access.ComplexPatterns:    "the patterns are too complex",
	access.DifferentQueries:   "the queries differ",
	access.ComplexQueries:     "the queries are too complex",
	access.UnknownPrivilege:   "the provider does not know the privilege",
	access.VariesByVersion:    "it depends on the version of Elasticsearch",
	access.VariesByRequest:    "it depends on the request",
	access.HeldActionPattern:  "action patterns may cover the privilege",
	access.UnknownRoleKey:     "the provider does not know the key",
	access.UnknownRestriction: "only the server knows which indices are restricted",
	access.ApplicationDefined: "only the application knows what its privileges cover",
	access.UnsettledRules:     "the rules' patterns could not be settled",
	access.TemplateOutput:     "what a template gives depends on who signs in",
	access.UnreadAliases:      "the account needs monitor to see whether aliases join their indices",
	access.UnlistedUsers:      "no API lists the users of an LDAP or Active Directory realm",
	access.TooManyPairs:       "there are too many pairs of roles",
}

func withDoubt(phrase diag.Phrase, doubt access.Doubt) diag.Phrase {
	if doubt == access.Certain {
		return phrase
	}
	return diag.Format("%s (could not be compared: "+doubts[doubt]+")", phrase)
}

func withExample(phrase diag.Phrase, example string) diag.Phrase {
	if example == "" {
		return phrase
	}
	return diag.Format("%s, such as %s", phrase, diag.Name(example))
}

// reasonPhrase gives the reason to follow its subject: one role, or several.
func reasonPhrase(r access.Reason, ofSeveral bool) diag.Phrase {
	what := withExample(accessPhrase(r), r.Example)
	verb := verbs[r.Verb].singular
	if r.Doubt != access.Certain {
		verb = "may " + verbs[r.Verb].plural
	} else if ofSeveral {
		verb = verbs[r.Verb].plural
	}
	return withDoubt(diag.Format(verb+" %s", what), r.Doubt)
}

func sentence(r access.Reason) string { return reasonPhrase(r, false).String() }

// pastPhrase words the reason for a change that has already been made.
func pastPhrase(r access.Reason) diag.Phrase {
	verb := verbs[r.Verb].past
	if r.Doubt != access.Certain {
		verb = "may have " + verbs[r.Verb].participle
	}
	return diag.Format(verb+" %s", accessPhrase(r))
}

// accessPhrase gives what follows the verb, such as "read on logs-*, filtered".
func accessPhrase(r access.Reason) diag.Phrase {
	what := permissionPhrase(r.Permission, r.Verb)
	if !r.Limits.ReadsDocuments {
		return what
	}
	return what.And(diag.Words(limitWords(r.Limits, true)))
}

// Sentences gives each reason as it is said of one role or mapping, in order.
func Sentences(reasons access.Reasons) (sentences []string) {
	for _, reason := range inOrder(reasons) {
		sentences = append(sentences, sentence(reason))
	}
	return sentences
}

// AccessOf gives the access of each reason without its verb, in order.
func AccessOf(reasons access.Reasons, withLimits bool) (parts []diag.Phrase) {
	for _, reason := range inOrder(reasons) {
		if !withLimits {
			reason.Limits = access.Limits{}
		}
		parts = append(parts, accessPhrase(reason))
	}
	return parts
}

// inOrder sorts reasons by their sentences, except that one about the whole item is first, and dropped keys are last.
func inOrder(reasons access.Reasons) access.Reasons {
	return lists.SortedByText(reasons, func(r access.Reason) string {
		switch r.Kind {
		case access.Created, access.Deleted:
			return "0"
		case access.DroppedKeys:
			return "2" + sentence(r)
		default:
			return "1" + sentence(r)
		}
	})
}

// describeRole gives what a role allows, the gravest first.
func describeRole(r role.Role) []access.Reason {
	parts := lists.SortedByText(access.Describe(r), func(part access.Reason) string {
		return permissionPhrase(part.Permission, part.Verb).String()
	})
	slices.SortStableFunc(parts, func(a, b access.Reason) int { return cmp.Compare(b.Weight(), a.Weight()) })
	return parts
}
