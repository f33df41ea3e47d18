package simulator

// dialect is what a version and flavour of Elasticsearch understand. It is
// worked out from the profile once and never changes.
type dialect struct {
	version       version
	serverless    bool
	privileges    privilegeNames
	reservedNames map[string]bool

	serviceAccountCategory bool
}

func newDialect(profile Profile) (*dialect, error) {
	v, err := parseVersion(profile.Version)
	if err != nil {
		return nil, err
	}
	if profile.Serverless {
		// Serverless is always up to date, whatever number it reports.
		v = defaultVersion
	}
	return &dialect{
		version:       v,
		serverless:    profile.Serverless,
		privileges:    knownPrivileges(v, profile.Serverless),
		reservedNames: reservedNames(v),

		serviceAccountCategory: profile.ServiceAccountCategory,
	}, nil
}

func (d *dialect) has(f feature) bool {
	return d.version.has(f)
}

// lacksField reports whether a key that a role may have elsewhere is unknown here.
func (d *dialect) lacksField(key string) bool {
	switch key {
	case "description":
		return !d.has(descriptionField)
	case "remote_cluster":
		return d.serverless || !d.has(remoteClusterField)
	case "remote_indices", "global":
		return d.serverless
	default:
		return false
	}
}
