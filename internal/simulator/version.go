package simulator

import (
	"cmp"
	"fmt"
)

type version struct{ major, minor, patch int }

var (
	oldestVersion  = version{8, 14, 0}
	defaultVersion = version{9, 5, 0}
)

// parseVersion ignores a qualifier such as -SNAPSHOT.
func parseVersion(text string) (v version, err error) {
	if _, err := fmt.Sscanf(text, "%d.%d.%d", &v.major, &v.minor, &v.patch); err != nil {
		return v, fmt.Errorf("version %q is not major.minor.patch: %w", text, err)
	}
	if !v.atLeast(oldestVersion) {
		return v, fmt.Errorf("version %q is older than %s", text, oldestVersion)
	}
	return v, nil
}

func (v version) String() string {
	return fmt.Sprintf("%d.%d.%d", v.major, v.minor, v.patch)
}

func (v version) atLeast(other version) bool {
	order := cmp.Or(
		cmp.Compare(v.major, other.major),
		cmp.Compare(v.minor, other.minor),
		cmp.Compare(v.patch, other.patch),
	)
	return order >= 0
}

// feature is a change to Elasticsearch. The zero value is in every version.
type feature struct {
	since version
	// backports are the first releases of older lines to have it. They matter
	// because a higher number need not be newer: 9.0 came out before 8.19.
	backports []version
}

func since(first version, backports ...version) feature {
	return feature{since: first, backports: backports}
}

func (v version) has(f feature) bool {
	for _, backport := range f.backports {
		if v.major == backport.major && v.minor == backport.minor {
			return v.atLeast(backport)
		}
	}
	return v.atLeast(f.since)
}
