package access

import (
	"cmp"
	"slices"
	"strings"
)

func isKibana(application string) bool { return strings.HasPrefix(application, "kibana-") }

// kibanaPrivilegesCovering gives the privileges that cover one, whatever features Kibana has. Kibana builds them that
// way, except that a feature's all covers its read only by convention.
func kibanaPrivilegesCovering(privilege string) []string {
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

// kibanaMayCover is true if only the stored actions can tell whether one privilege covers another.
func kibanaMayCover(held, wanted string) bool {
	heldFeature, _ := kibanaFeature(held)
	wantedFeature, wantedLevel := kibanaFeature(wanted)
	switch {
	case isApplicationAction(wanted):
		return true
	case wantedFeature == "", slices.Contains(kibanaPrivilegesCovering(held), wanted):
		return false
	case heldFeature != "":
		return heldFeature == wantedFeature
	default:
		onlyReads := held == "read" || held == "space_read"
		wantsToWrite := wantedLevel == "all" || wantedLevel == "minimal_all"
		return !onlyReads || !wantsToWrite
	}
}

// kibanaOverlap assumes that two features share no action, unless the name of one starts with the other's, as
// discover_v2 does.
func kibanaOverlap(a, b string) (doubt Doubt, overlaps bool) {
	featureA, _ := kibanaFeature(a)
	featureB, _ := kibanaFeature(b)
	isSameFeature := featureA != "" && featureA == featureB
	if isSameFeature || kibanaBaseReaches(a, b) || kibanaBaseReaches(b, a) {
		return Certain, true
	}
	featureA, featureB = cmp.Or(featureA, reservedFeatures[a]), cmp.Or(featureB, reservedFeatures[b])
	// What belongs to no feature has the empty name, and so may overlap with any.
	return ApplicationDefined, strings.HasPrefix(featureA, featureB) || strings.HasPrefix(featureB, featureA)
}

// reservedFeatures are the features that the privileges of some built-in roles belong to.
var reservedFeatures = map[string]string{
	"reserved_ml_user": "feature_ml", "reserved_ml_admin": "feature_ml", "reserved_ml_apm_user": "feature_ml",
	"reserved_monitoring": "feature_monitoring",
}

// kibanaBaseReaches reports whether base is a privilege on all features that allows part of the other.
func kibanaBaseReaches(base, other string) bool {
	writes, reads := []string{"all", "space_all"}, []string{"read", "space_read"}
	feature, level := kibanaFeature(other)
	switch {
	case slices.Contains(writes, other) || slices.Contains(reads, other):
		return slices.Contains(writes, base) || slices.Contains(reads, base)
	case slices.Contains(writes, base):
		return feature != "" || strings.HasPrefix(other, "saved_object:")
	case slices.Contains(reads, base):
		return slices.Contains([]string{"all", "read", "minimal_all", "minimal_read"}, level)
	default:
		return false
	}
}
