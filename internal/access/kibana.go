package access

import (
	"slices"
	"strings"
)

func isKibana(application string) bool { return strings.HasPrefix(application, "kibana-") }

// kibanaPrivilegesOver gives the privileges that cover one, whatever features Kibana has. They do
// so by construction, except that a feature's all covers its read only by convention.
func kibanaPrivilegesOver(privilege string) []string {
	switch privilege {
	case "read", "space_all":
		return []string{"all"}
	case "space_read":
		return []string{"all", "read", "space_all"}
	}
	switch feature, level := kibanaFeature(privilege); level {
	case "read", "minimal_all":
		return []string{feature + ".all"}
	case "minimal_read":
		return []string{feature + ".all", feature + ".read"}
	default:
		return nil
	}
}

// kibanaFeature splits a privilege such as feature_maps.read. It gives empty strings for any other.
func kibanaFeature(privilege string) (feature, level string) {
	if !strings.HasPrefix(privilege, "feature_") {
		return "", ""
	}
	feature, level, _ = strings.Cut(privilege, ".")
	return feature, level
}

// kibanaMayCover reports whether it takes the stored actions to tell if one privilege covers another.
func kibanaMayCover(held, wanted string) bool {
	heldFeature, _ := kibanaFeature(held)
	wantedFeature, wantedLevel := kibanaFeature(wanted)
	switch {
	case isAction(wanted):
		return true
	case wantedFeature == "", slices.Contains(kibanaPrivilegesOver(held), wanted):
		return false
	case heldFeature != "":
		return heldFeature == wantedFeature
	default:
		onlyReads := held == "read" || held == "space_read"
		return !onlyReads || wantedLevel != "all" && wantedLevel != "minimal_all"
	}
}

// kibanaOverlap takes two features to be apart, unless one is named like a successor of the other, as discover_v2 is.
func kibanaOverlap(a, b string) (doubt Doubt, overlaps bool) {
	featureA, _ := kibanaFeature(a)
	featureB, _ := kibanaFeature(b)
	isBase := func(privilege string) bool {
		return slices.Contains([]string{"all", "read", "space_all", "space_read"}, privilege)
	}
	switch {
	case isBase(a) && isBase(b), featureA != "" && featureA == featureB:
		return certain, true
	case featureA == "" || featureB == "":
		return ownPrivileges, true
	default:
		return ownPrivileges, strings.HasPrefix(featureA, featureB) || strings.HasPrefix(featureB, featureA)
	}
}
