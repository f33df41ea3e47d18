package simulator

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

const maxRoleNameLength = 507

// isValidRoleName is enforced by single puts and by reads, but not by bulk puts.
func isValidRoleName(name string) bool {
	return name != "" && len(name) <= maxRoleNameLength &&
		strings.Trim(name, " ") == name &&
		!strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r > '~' })
}

// checkRoleName is the rule of a single put.
func (d *dialect) checkRoleName(name string) error {
	switch {
	case len(name) > maxRoleNameLength:
		return validationFailed(typeRequestValidation, "Role names must be no more than 507 characters.")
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
// bad query, then the rest. A real node has more rules, which the provider checks
// before it sends a role.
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
	return nil
}

// problems collects the numbered reasons of a validation failure.
type problems struct {
	dialect *dialect
	reasons []string
}

func (p *problems) addf(format string, args ...any) {
	p.reasons = append(p.reasons, fmt.Sprintf(format, args...))
}

func (p *problems) inRole(r role) {
	for _, privilege := range r.Cluster {
		if !isPrivilege(privilege, p.dialect.privileges.Cluster, clusterActionPrefixes) {
			p.addf("unknown cluster privilege [%s]", privilege)
		}
	}
	for _, entry := range slices.Concat(r.Indices, r.RemoteIndices) {
		p.inIndexEntry(entry)
	}
	for key := range r.Metadata {
		if strings.HasPrefix(key, "_") {
			p.addf("role descriptor metadata keys may not start with [_]")
		}
	}
	if p.dialect.serverless {
		p.inServerlessRole(r)
	}
}

func (p *problems) inIndexEntry(entry indexEntry) {
	for i, privilege := range entry.Privileges {
		switch {
		case slices.Contains(entry.Privileges[:i], privilege):
			p.addf("duplicate element: %s", privilege)
		case !isPrivilege(privilege, p.dialect.privileges.Index, indexActionPrefixes):
			p.addf("unknown index privilege [%s]", privilege)
		}
	}
	if !p.dialect.has(strictIndexPatterns) {
		return
	}
	for _, pattern := range entry.Names {
		switch isRegex := strings.HasPrefix(pattern, "/"); {
		case strings.Contains(pattern, "::"):
			p.addf("selectors [::] are not allowed in the index name expression [%s]", pattern)
		case strings.Contains(pattern, ",") && !isRegex:
			p.addf("commas [,] are not allowed in the index name expression [%s]", pattern)
		}
	}
}
