package lint

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
)

// everyKibana is the application under which Kibana expects its reserved privileges.
const everyKibana = "kibana-*"

func isOneKibana(application string) bool {
	return strings.HasPrefix(application, "kibana-") && !strings.HasSuffix(application, "*")
}

// isEveryKibana is true of the only two wildcards whose entries Kibana reads.
func isEveryKibana(application string) bool { return application == everyKibana || application == "*" }

// kibanaForm is what Kibana takes a privilege for.
type kibanaForm int

const (
	globalBase kibanaForm = iota
	spaceBase
	featurePrivilege
	reservedPrivilege
	kibanaAction
	wildcardOverNames
	malformedPrivilege
)

func formOf(privilege string) kibanaForm {
	switch privilege {
	case "all", "read", "*":
		return globalBase
	case "space_all", "space_read":
		return spaceBase
	}
	prefix, rest, _ := strings.Cut(privilege, "_")
	startsLikeName := prefix == "feature" || prefix == "space" || prefix == "reserved"
	feature, level, _ := strings.Cut(rest, ".")
	switch {
	case prefix == "feature" && isKibanaID(feature) && isKibanaID(level):
		return featurePrivilege
	case prefix == "reserved" && isKibanaID(rest):
		return reservedPrivilege
	case startsLikeName && strings.Contains(rest, "*"):
		return wildcardOverNames
	case !startsLikeName && strings.ContainsAny(privilege, "/*:"):
		return kibanaAction
	default:
		return malformedPrivilege
	}
}

func isKibanaID(text string) bool { return consistsOf(text, "_-ABCDEFGHIJKLMNOPQRSTUVWXYZ") }

var privilegeName = regexp.MustCompile(`^[a-z][a-zA-Z0-9_.-]*$`)

// isAction reports whether the server reads an application privilege as a pattern over actions.
func isAction(privilege string) bool { return !privilegeName.MatchString(privilege) }

// KibanaApplications gives the applications whose registered privileges r relies on, perhaps with repeats.
func KibanaApplications(r role.Role) (applications []string) {
	for _, e := range r.Applications {
		for _, privilege := range e.Privileges {
			if application := registeringApplication(e, privilege); application != "" {
				applications = append(applications, application)
				break
			}
		}
	}
	return applications
}

// registeringApplication gives the application that should have registered a privilege, or "".
// Check warns of the malformed privileges.
func registeringApplication(e role.ApplicationEntry, privilege string) string {
	switch form := formOf(privilege); {
	case form == featurePrivilege && isOneKibana(e.Application):
		return e.Application
	case form == reservedPrivilege && e.Application == everyKibana:
		return role.KibanaApplication
	default:
		return ""
	}
}

// Unregistered finds, by the role's name, the privileges of Kibana that are not registered.
func (s Server) Unregistered(roles map[string]role.Role) map[string]diag.Problems {
	type privilegeOf struct{ application, privilege string }
	remedies := map[privilegeOf]string{} // one slip is often in every role, and the search is slow
	lacking := map[string]diag.Problems{}
	for name, r := range roles {
		var problems diag.Problems
		for i, e := range r.Applications {
			for j, privilege := range e.Privileges {
				key := privilegeOf{registeringApplication(e, privilege), privilege}
				names := s.Kibana[key.application]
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
