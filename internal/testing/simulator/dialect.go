package simulator

import (
	"fmt"
	"strings"
)

// release is a version whose answers have been compared with a real node's. No others are simulated.
type release int

const (
	v8_14 release = iota
	v8_15
	v8_19
	v9_5
)

// The first of those releases to have each change. The new privileges are in newPrivileges.
const (
	bulkAndQueryAPIs           = v8_15
	descriptionField           = v8_15
	remoteClusterField         = v8_15
	settingsMasterTimeout      = v8_15
	operatorMappingsLeaveIndex = v8_15
	markedOperatorMappings     = v8_19
	globalRoleCategory         = v8_19
	strictIndexPatterns        = v8_19
	// indexedBuiltinRoles copies the built-in roles into the security index at
	// start-up, so that queries find them and the index always exists.
	indexedBuiltinRoles      = v8_19
	typedRoutesRemoved       = v9_5
	legacyRolesRemoved       = v9_5
	globalDataSourceCategory = v9_5
)

func releaseOf(profile Profile) release {
	if profile.Serverless {
		return v9_5 // always up to date, whatever number it reports
	}
	for prefix, r := range map[string]release{"8.14.": v8_14, "8.15.": v8_15, "8.19.": v8_19, "9.5.": v9_5} {
		if strings.HasPrefix(profile.Version, prefix) {
			return r
		}
	}
	panic(fmt.Sprintf("simulator: version %q is not simulated", profile.Version))
}

// dialect is what a version and flavour of Elasticsearch understand. It is
// worked out from the profile once and never changes.
type dialect struct {
	release       release
	serverless    bool
	privileges    privilegeNames
	reservedNames map[string]bool

	serviceAccountCategory bool
}

func newDialect(profile Profile) *dialect {
	d := &dialect{
		release:    releaseOf(profile),
		serverless: profile.Serverless,

		serviceAccountCategory: profile.ServiceAccountCategory,
	}
	d.privileges, d.reservedNames = d.knownPrivileges(), setOf(d.builtinRoleNames()...)
	return d
}

func (d *dialect) has(change release) bool { return d.release >= change }
