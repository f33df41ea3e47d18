package report

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
)

// limitWords follow the access that they limit, as in ", filtered, some fields".
func limitWords(limits access.Limits, saysUnfiltered bool) (words string) {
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
func permissionPhrase(p access.Permission, verb access.Verb) diag.Phrase {
	on := targetPhrase(p.Target)
	switch p.Kind {
	case access.IndexPrivilege:
		return diag.Format("%s on %s", privilegesPhrase(p), on)
	case access.AnyIndexAccess:
		if len(p.Names) == 0 {
			return diag.Format("access%s", on)
		}
		return diag.Format("access to %s", on)
	case access.AllDocuments:
		return diag.Format("all documents on %s", on)
	case access.SomeDocuments:
		return diag.Format("documents on %s where %s", on, p.Where)
	case access.AllFields:
		return diag.Format("all fields on %s", on)
	case access.OneField:
		return diag.Format("field %s on %s", diag.Name(p.Field), on)
	case access.MatchingFields:
		return diag.Format("fields matching %s on %s", diag.Name(p.Field), on)
	case access.OtherFields:
		if verb == access.Gain {
			return diag.Format("the fields outside its old grant on %s", on)
		}
		return diag.Format("the fields outside its new grant on %s", on)
	case access.Updates:
		return diag.Format("updates on %s", on)
	case access.AliasingAndCloning:
		return diag.Format("aliasing and cloning on %s", on)
	case access.QueryRewrites:
		return diag.Format("query rewrites on %s", on)
	case access.ClusterPrivilege:
		if len(p.Kept) > 0 {
			return diag.Format("%s on the cluster", privilegesPhrase(p))
		}
		return diag.Format("cluster privilege %s", privilegesPhrase(p))
	case access.RunAs:
		return diag.Format("run_as on %s", on)
	case access.RemoteClusterPrivilege:
		return diag.Format("%s on remote cluster %s", privilegesPhrase(p), on)
	case access.ApplicationPrivilege:
		return diag.Format("%s on %s in application %s", privilegesPhrase(p), on, diag.Name(p.Application))
	case access.ManageApplications:
		return diag.Format("global management of the privileges of application %s", on)
	case access.WriteProfiles:
		return diag.Format("global write to the user profiles of application %s", on)
	case access.ManageRoles:
		return diag.Format("%s to hand out in global.role on %s", privilegesPhrase(p), on)
	case access.DataSourcePrivilege:
		return diag.Format("%s on global data source %s", privilegesPhrase(p), on)
	case access.UnknownGlobal:
		return diag.Format("global privileges of the category %s", on)
	case access.UnknownKey:
		return diag.Format("access through %s", on)
	case access.DroppedKeys:
		return diag.Format("access by dropping %s", diag.Name(strings.Join(p.Names, ",")))
	case access.MappedRole:
		return on.And(peoplePhrase(p, verb))
	case access.TemplateRole:
		return diag.Format("the roles of template %s%s", on, peoplePhrase(p, verb))
	case access.ScriptRole:
		return diag.Format("the roles of script %s%s", on, peoplePhrase(p, verb))
	case access.Created:
		return diag.Words("new")
	case access.Deleted:
		return diag.Words("deleted")
	case access.Enabled:
		return diag.Words("no longer disabled by the licence")
	default:
		return diag.Words("access")
	}
}

func peoplePhrase(p access.Permission, verb access.Verb) diag.Phrase {
	if verb == access.Take {
		return diag.Format(" from %s", p.People)
	}
	return diag.Format(" to %s", p.People)
}

// privilegesPhrase also says which parts of a lost privilege are kept.
func privilegesPhrase(p access.Permission) diag.Phrase {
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
	case len(p.Kept) == 0 && p.Kind == access.ApplicationPrivilege:
		return patternsPhrase(p.Privileges)
	case len(p.Kept) == 0:
		return join(p.Privileges, ", ")
	case p.Privileges[0] == "all" || p.Privileges[0] == "*":
		return diag.Format("everything but %s", join(p.Kept, " and "))
	default:
		return diag.Format("%s except %s", join(p.Privileges, ", "), join(p.Kept, " and "))
	}
}

func targetPhrase(t access.Target) diag.Phrase {
	phrase := patternsPhrase(t.Names)
	if t.Through.Name != "" {
		const mostNames = 3
		phrase = diag.Format("%s through "+string(t.Through.Kind)+" %s",
			diag.Names(t.Names, mostNames, " and "), diag.Name(t.Through.Name))
	}
	if t.Restricted == access.RestrictedOnly {
		phrase = diag.Format("restricted indices matching %s", phrase)
	}
	if len(t.RemoteClusters) > 0 {
		phrase = diag.Format("%s in remote cluster %s", phrase, patternsPhrase(t.RemoteClusters))
	}
	if t.Restricted == access.RestrictedToo {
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
