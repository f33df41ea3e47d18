package role

import (
	"fmt"
	"slices"

	"terraform-provider-esroles/internal/diag"
)

// Registered holds the names of the privileges that each Kibana has put on the cluster, sorted, by application.
// An application without names is not checked.
type Registered map[string][]string

// KibanaApplications gives the applications whose registered privileges r relies on, perhaps with repeats.
func (r Role) KibanaApplications() (applications []string) {
	for _, e := range r.Applications {
		if slices.ContainsFunc(e.Privileges, func(privilege string) bool { return e.kibanaOf(privilege) != "" }) {
			applications = append(applications, e.kibana())
		}
	}
	return applications
}

func (e ApplicationEntry) kibana() string {
	if e.Application == everyKibana {
		return KibanaApplication
	}
	return e.Application
}

// kibanaOf gives the application that should have registered a privilege, or "".
// Role.Warnings finds the malformed privileges.
func (e ApplicationEntry) kibanaOf(privilege string) string {
	form := formOf(privilege)
	isFeature := form == featurePrivilege && isOneKibana(e.Application)
	isReserved := form == reservedPrivilege && e.Application == everyKibana
	if isFeature || isReserved {
		return e.kibana()
	}
	return ""
}

// Lacks finds, by the role's name, the privileges of Kibana that are not registered.
func (registered Registered) Lacks(roles map[string]Role) map[string]diag.Problems {
	type privilegeOf struct{ application, privilege string }
	remedies := map[privilegeOf]string{} // one slip is often in every role, and the search is slow
	lacking := map[string]diag.Problems{}
	for name, r := range roles {
		var problems diag.Problems
		for i, e := range r.Applications {
			for j, privilege := range e.Privileges {
				key := privilegeOf{e.kibanaOf(privilege), privilege}
				names := registered[key.application]
				if _, isRegistered := slices.BinarySearch(names, privilege); isRegistered || len(names) == 0 {
					continue
				}
				if remedies[key] == "" {
					remedies[key] = remedyUnregistered(key.application, privilege, names)
				}
				problems.Add(diag.At("applications").Index(i).Key("privileges").Index(j),
					"Kibana has not registered %s on this cluster, so it grants nothing. %s",
					diag.Quoted(privilege), remedies[key])
			}
		}
		if len(problems) > 0 {
			lacking[name] = problems
		}
	}
	return lacking
}

func remedyUnregistered(application, privilege string, names []string) string {
	// These names share so much that more edits would reach another feature.
	const maxEdits = 2
	if meant, found := diag.ClosestWord(privilege, names, maxEdits); found {
		return fmt.Sprintf("Did you mean %q?", meant)
	}
	return fmt.Sprintf("GET /_security/privilege/%s lists those that its version and licence have.",
		diag.Name(application))
}
