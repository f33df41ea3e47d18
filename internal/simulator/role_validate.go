package simulator

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
)

const (
	badPrivilegeName = "Application privilege names and actions must be visible ASCII " +
		"without whitespace (found '%s')"
	badNamePrefix = "An application name prefix must match the pattern %s (found '%s')"
	badNameSuffix = `An application name suffix may not contain any of the characters \/*?"<>|, (found '%s')`
)

const (
	maxRoleNameLength    = 507
	maxDescriptionLength = 1000
)

var (
	applicationPrefix = regexp.MustCompile(`^[a-z][A-Za-z0-9]*$`)
	visibleASCII      = regexp.MustCompile(`^[!-~]*$`)
)

// isValidRoleName is enforced by single puts and by reads, but not by bulk puts.
func isValidRoleName(name string) bool {
	return name != "" && len(name) <= maxRoleNameLength &&
		strings.Trim(name, " ") == name &&
		!strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r > '~' })
}

// checkRoleName is the rule of a single put.
func (d *dialect) checkRoleName(name string) error {
	switch {
	case !isValidRoleName(name):
		return validationFailed("validation_exception",
			"Role names must be at least 1 and no more than 507 characters. They can contain printable "+
				"characters of the Basic Latin (ASCII) block. Leading or trailing whitespace is not allowed.")
	case d.serverless && !serverlessRoleName.MatchString(name):
		return validationFailed(typeRequestValidation,
			"Role names must begin with a letter or digit and can contain only letters, digits, '_', '-' and '.'.")
	}
	return nil
}

// validateRole finds the problems of content, which in a bulk put fail only this
// role. It gives one error: a reserved name outranks the licence, then comes a
// bad query, then the rest.
func (d *dialect) validateRole(name string, r role, licence Licence) error {
	found := problems{dialect: d}
	found.inRole(r)
	if d.isReserved(name) {
		found.addf("Role [%s] is reserved and may not be used.", name)
	} else if err := cmp.Or(licence.check(r), checkDocumentQueries(r.Indices)); err != nil {
		return err
	}
	if len(found.reasons) > 0 {
		return validationFailed(typeRequestValidation, found.reasons...)
	}
	return checkMetadataIsIndexable(r.Metadata)
}

// problems collects the numbered reasons of a validation failure.
type problems struct {
	dialect *dialect
	reasons []string
}

func (p *problems) addf(format string, args ...any) {
	p.reasons = append(p.reasons, fmt.Sprintf(format, args...))
}

func (p *problems) check(err error) {
	if err != nil {
		p.reasons = append(p.reasons, asError(err).Reason)
	}
}

func (p *problems) inRole(r role) {
	for _, privilege := range r.Cluster {
		p.check(p.dialect.privileges.checkCluster(privilege))
	}
	for _, entry := range r.Indices {
		p.inIndexEntry(entry)
	}
	for _, entry := range r.RemoteIndices {
		p.inRemoteIndexEntry(entry)
	}
	for _, entry := range r.Applications {
		p.inApplicationEntry(entry)
	}
	if slices.ContainsFunc(r.Metadata.members, func(m jsonMember) bool { return strings.HasPrefix(m.key, "_") }) {
		p.addf("role descriptor metadata keys may not start with [_]")
	}
	// Java measures a string in UTF-16 units, so an emoji counts twice.
	if len(utf16.Encode([]rune(r.Description))) > maxDescriptionLength {
		p.addf("Role description must be less than %d characters.", maxDescriptionLength)
	}
	if p.dialect.serverless {
		p.inServerlessRole(r)
	}
}

func (p *problems) inIndexEntry(entry indexEntry) {
	p.check(p.dialect.checkIndexPrivileges(entry.Privileges))
	for _, pattern := range entry.Names {
		p.check(p.dialect.checkIndexPattern(pattern))
	}
}

func (p *problems) inRemoteIndexEntry(entry indexEntry) {
	if slices.Contains(entry.Clusters, "") {
		p.addf("remote index cluster alias cannot be an empty string")
	}
	p.inIndexEntry(entry)
	if p.dialect.has(failureStore) && slices.ContainsFunc(entry.Privileges, isFailureStorePrivilege) {
		p.addf("remote index privileges cannot contain privileges that grant access to the failure store")
	}
}

func (p *problems) inApplicationEntry(entry applicationEntry) {
	p.check(checkApplicationName(entry.Application))
	for _, privilege := range entry.Privileges {
		if !visibleASCII.MatchString(privilege) {
			p.addf(badPrivilegeName, privilege)
		}
	}
}

// checkIndexPrivileges refuses a repeat, which no other list of a role does.
func (d *dialect) checkIndexPrivileges(privileges []string) error {
	seen := map[string]bool{}
	for _, privilege := range privileges {
		if seen[privilege] {
			return illegalArgument("duplicate element: %s", privilege)
		}
		seen[privilege] = true
	}
	for _, privilege := range privileges {
		if err := d.privileges.checkIndex(privilege); err != nil {
			return err
		}
	}
	return nil
}

func checkApplicationName(name string) error {
	if name == "*" {
		return nil
	}
	stem, hasWildcard := strings.CutSuffix(name, "*")
	prefix, suffix := stem, ""
	if i := strings.IndexAny(stem, "-_"); i >= 0 {
		prefix, suffix = stem[:i], stem[i+1:]
	}
	switch {
	case strings.Contains(stem, "*"):
		return illegalArgument("Application name patterns only support trailing wildcards (found '%s')", name)
	case strings.ContainsFunc(name, unicode.IsSpace):
		return illegalArgument("Application names may not contain whitespace (found '%s')", name)
	case !applicationPrefix.MatchString(prefix):
		return illegalArgument(badNamePrefix, applicationPrefix, prefix)
	case len(prefix) < 3 && !hasWildcard:
		return illegalArgument("An application name prefix must be at least 3 characters long (found '%s')", prefix)
	case strings.ContainsAny(suffix, `\/?"<>|,`):
		return illegalArgument(badNameSuffix, suffix)
	}
	return nil
}
