package access

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
)

// verbForms are the forms of a verb, as in "gives", "give", "gave" and "may have given".
type verbForms struct{ singular, plural, past, participle string }

var verbs = map[Verb]verbForms{
	Gain: {"gains", "gain", "gained", "gained"},
	Lose: {"loses", "lose", "lost", "lost"},
	Give: {"gives", "give", "gave", "given"},
	Take: {"takes", "take", "took", "taken"},
	Be:   {"is", "are", "was", "been"},
}

var doubts = map[Doubt]string{
	AmbiguousPattern:   "the server's reading of a pattern is not certain",
	ComplexPatterns:    "the patterns are too complex",
	DifferentQueries:   "the queries differ",
	ComplexQueries:     "the queries are too complex",
	UnknownPrivilege:   "the provider does not know the privilege",
	HeldActionPattern:  "only the server knows which privileges an action pattern covers",
	UnknownRoleKey:     "the provider does not know the key",
	UnknownRestriction: "only the server knows which indices are restricted",
	ApplicationDefined: "only the application knows what its privileges cover",
	UnsettledRules:     "the rules' patterns could not be settled",
	TemplateOutput:     "what a template gives depends on who signs in",
	TooManyPairs:       "there are too many pairs of roles",
}

func withDoubt(phrase diag.Phrase, doubt Doubt) diag.Phrase {
	if doubt == Certain {
		return phrase
	}
	return diag.Format("%s (could not be compared: "+doubts[doubt]+")", phrase)
}

// Phrase gives the reason to follow its subject: one role, or several.
func (r Reason) Phrase(ofSeveral bool) diag.Phrase {
	what := r.Access()
	if r.Example != "" {
		what = diag.Format("%s, such as %s", what, diag.Name(r.Example))
	}
	verb := verbs[r.Verb].singular
	if r.Doubt != Certain {
		verb = "may " + verbs[r.Verb].plural
	} else if ofSeveral {
		verb = verbs[r.Verb].plural
	}
	return withDoubt(diag.Format(verb+" %s", what), r.Doubt)
}

func (r Reason) String() string { return r.Phrase(false).String() }

// AsPast words the reason for a change that has already been made.
func (r Reason) AsPast() diag.Phrase {
	verb := verbs[r.Verb].past
	if r.Doubt != Certain {
		verb = "may have " + verbs[r.Verb].participle
	}
	return diag.Format(verb+" %s", r.Access())
}

// Access gives what follows the verb, such as "read on logs-*, filtered".
func (r Reason) Access() diag.Phrase {
	what := permissionPhrase(r.Permission, r.Verb)
	if !r.Limits.ReadsDocuments {
		return what
	}
	return what.And(diag.Words(limitWords(r.Limits, true)))
}

// Sentences gives each reason as it is said of one role or mapping.
func (reasons Reasons) Sentences() (sentences []string) {
	for _, reason := range reasons {
		sentences = append(sentences, reason.String())
	}
	return sentences
}

// inOrder sorts reasons by their sentences.
func inOrder(reasons []*Reason) []*Reason { return sortedByText(reasons, (*Reason).String) }

// gravestFirst sorts the parts of a description.
func gravestFirst(parts []Reason) []Reason {
	parts = sortedByText(parts, func(r Reason) string { return permissionPhrase(r.Permission, r.Verb).String() })
	slices.SortStableFunc(parts, func(a, b Reason) int { return cmp.Compare(b.Weight(), a.Weight()) })
	return parts
}

// sortedByText is stable, and makes each text only once.
func sortedByText[T any](items []T, text func(T) string) []T {
	if len(items) < 2 {
		return items
	}
	texts, positions := make([]string, len(items)), make([]int, len(items))
	for i, item := range items {
		texts[i], positions[i] = text(item), i
	}
	slices.SortFunc(positions, func(a, b int) int { return cmp.Or(strings.Compare(texts[a], texts[b]), a-b) })
	sorted := make([]T, len(items))
	for i, position := range positions {
		sorted[i] = items[position]
	}
	return sorted
}

func limitWords(limits Limits, saysUnfiltered bool) (words string) {
	if limits.IsFiltered {
		words = ", filtered"
	} else if limits.ReadsDocuments && saysUnfiltered {
		words = ", unfiltered"
	}
	if limits.HidesFields {
		words += ", some fields"
	}
	return words
}

// permissionPhrase leaves out the limits.
func permissionPhrase(p Permission, verb Verb) diag.Phrase {
	on := targetPhrase(p.Target)
	switch p.Kind {
	case IndexPrivilege:
		return diag.Format("%s on %s", privilegesPhrase(p), on)
	case AnyIndexAccess:
		if len(p.Names) == 0 {
			return diag.Format("access%s", on)
		}
		return diag.Format("access to %s", on)
	case AllDocuments:
		return diag.Format("all documents on %s", on)
	case SomeDocuments:
		return diag.Format("documents on %s where %s", on, p.Where)
	case AllFields:
		return diag.Format("all fields on %s", on)
	case OneField:
		return diag.Format("field %s on %s", diag.Name(p.Field), on)
	case MatchingFields:
		return diag.Format("fields matching %s on %s", diag.Name(p.Field), on)
	case OtherFields:
		if verb == Gain {
			return diag.Format("the fields outside its old grant on %s", on)
		}
		return diag.Format("the fields outside its new grant on %s", on)
	case Updates:
		return diag.Format("updates on %s", on)
	case AliasingAndCloning:
		return diag.Format("aliasing and cloning on %s", on)
	case QueryRewrites:
		return diag.Format("query rewrites on %s", on)
	case ClusterPrivilege:
		if len(p.Kept) > 0 {
			return diag.Format("%s on the cluster", privilegesPhrase(p))
		}
		return diag.Format("cluster privilege %s", privilegesPhrase(p))
	case RunAs:
		return diag.Format("run_as on %s", on)
	case RemoteClusterPrivilege:
		return diag.Format("%s on remote cluster %s", privilegesPhrase(p), on)
	case ApplicationPrivilege:
		return diag.Format("%s on %s in application %s", privilegesPhrase(p), on, diag.Name(p.Application))
	case ManageApplications:
		return diag.Format("global management of the privileges of application %s", on)
	case WriteProfiles:
		return diag.Format("global write to the user profiles of application %s", on)
	case ManageRoles:
		return diag.Format("%s to hand out in global.role on %s", privilegesPhrase(p), on)
	case DataSourcePrivilege:
		return diag.Format("%s on global data source %s", privilegesPhrase(p), on)
	case UnknownGlobal:
		return diag.Format("global privileges of the category %s", on)
	case UnknownKey:
		return diag.Format("access through %s", on)
	case DroppedKeys:
		return diag.Format("access by dropping %s", diag.Name(strings.Join(p.Names, ",")))
	case MappedRole:
		return on.And(peoplePhrase(p, verb))
	case TemplateRole:
		return diag.Format("the roles of template %s%s", on, peoplePhrase(p, verb))
	case ScriptRole:
		return diag.Format("the roles of script %s%s", on, peoplePhrase(p, verb))
	case Created:
		return diag.Words("new")
	case Deleted:
		return diag.Words("deleted")
	case Enabled:
		return diag.Words("no longer disabled by the licence")
	default:
		return diag.Words("access")
	}
}

func peoplePhrase(p Permission, verb Verb) diag.Phrase {
	if verb == Take {
		return diag.Format(" from %s", p.People)
	}
	return diag.Format(" to %s", p.People)
}

// privilegesPhrase also says which parts of a lost privilege are kept.
func privilegesPhrase(p Permission) diag.Phrase {
	join := func(privileges []string, separator string) diag.Phrase {
		phrases := make([]diag.Phrase, len(privileges))
		for i, privilege := range privileges {
			if p.Kind.Knows(privilege) {
				phrases[i] = diag.Words(privilege)
			} else {
				phrases[i] = diag.Name(privilege)
			}
		}
		return diag.Join(phrases, separator)
	}
	switch {
	case len(p.Kept) == 0 && p.Kind == ApplicationPrivilege:
		return patternsPhrase(p.Privileges)
	case len(p.Kept) == 0:
		return join(p.Privileges, ", ")
	case p.Privileges[0] == "all" || p.Privileges[0] == "*":
		return diag.Format("everything but %s", join(p.Kept, " and "))
	default:
		return diag.Format("%s except %s", join(p.Privileges, ", "), join(p.Kept, " and "))
	}
}

func targetPhrase(t Target) diag.Phrase {
	phrase := patternsPhrase(t.Names)
	if t.Through.Name != "" {
		const mostNames = 3
		phrase = diag.Format("%s through "+t.Through.Kind+" %s",
			diag.Names(t.Names, mostNames, " and "), diag.Name(t.Through.Name))
	}
	if t.Restricted == RestrictedOnly {
		phrase = diag.Format("restricted indices matching %s", phrase)
	}
	if len(t.RemoteClusters) > 0 {
		phrase = diag.Format("%s in remote cluster %s", phrase, patternsPhrase(t.RemoteClusters))
	}
	if t.Restricted == RestrictedToo {
		phrase = diag.Format("%s, restricted indices too", phrase)
	}
	return phrase
}

// patternsPhrase lists patterns in order. A lone * comes first, so that it is never among those left out.
func patternsPhrase(texts []string) diag.Phrase {
	const most = 8
	if len(texts) == 1 {
		return diag.Name(texts[0])
	}
	sorted := lists.SortedSet(texts)
	if i := slices.Index(sorted, "*"); i > 0 {
		sorted[0], sorted[i] = sorted[i], sorted[0]
	}
	return diag.Names(sorted, most, ", ")
}

// Phrase gives the lift to follow the name of the edited role.
func (l Lift) Phrase() diag.Phrase {
	var limits []string
	if l.LiftsFilter {
		limits = append(limits, "filter")
	}
	if l.LiftsFieldList {
		limits = append(limits, "field list")
	}
	words := "with %s: lifts its "
	if l.IsOwn {
		words = "with %s: is freed of its own "
	}
	words += strings.Join(limits, " and ") + " on %s"
	return withDoubt(diag.Format(words, diag.Name(l.With), patternsPhrase(l.Names)), l.Doubt)
}
