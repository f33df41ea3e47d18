package role

import (
	"regexp"
	"strings"
)

// KibanaApplication is the name under which Kibana keeps its privileges, unless its index was renamed.
const KibanaApplication = "kibana-.kibana"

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
	notKnownYet kibanaForm = iota
	globalBase
	spaceBase
	featurePrivilege
	reservedPrivilege
	kibanaAction
	wildcardOverNames
	malformedPrivilege
)

func formOf(privilege string) kibanaForm {
	switch privilege {
	case "":
		return notKnownYet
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

func isKibanaID(text string) bool {
	for _, c := range []byte(text) {
		isAlphanumeric := 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9'
		if !isAlphanumeric && c != '_' && c != '-' {
			return false
		}
	}
	return text != ""
}

var privilegeName = regexp.MustCompile(`^[a-z][a-zA-Z0-9_.-]*$`)

// isAction reports whether the server reads an application privilege as a pattern over actions.
func isAction(privilege string) bool { return !privilegeName.MatchString(privilege) }
