package reconcile

import (
	"context"
	"fmt"
	"strings"

	"terraform-provider-esroles/internal/elastic"
)

// Refresh gives the set as the server has it now. After an error it gives the set unchanged.
func (r *Reconciler) Refresh(ctx context.Context, set Set) (Set, Report) {
	var report Report
	if !r.connected() {
		report.Warn("Roles not refreshed", "The provider's configuration is not known yet, so changes made outside "+
			"Terraform cannot be seen. Run plan again once it is known.")
		return set, report
	}
	stored, err := r.client.CheckRoles(ctx, set.Roles)
	if err != nil {
		report.cannotRead(err)
		return set, report
	}
	strays, err := r.findStrays(ctx, set)
	if err != nil {
		report.cannotRead(err)
		return set, report
	}
	set.Roles, set.Strays = bodies(stored), strays
	report.warnAboutStored(stored)
	return set, report
}

func bodies(stored elastic.Roles) Roles {
	roles := make(Roles, len(stored))
	for name, s := range stored {
		roles[name] = s.Role
	}
	return roles
}

func (r *Report) cannotRead(err error) {
	r.Fail(Place{}, "Cannot read roles", "%s\n\nNothing was changed.", elastic.Explain(err))
}

func (r *Report) notConnected() {
	r.Fail(Place{}, "Provider not configured", "The provider's configuration is not known yet. Apply what it depends on first, with -target.")
}

func (r *Report) warnAboutStored(stored elastic.Roles) {
	var disabled, unknown []string
	for _, name := range sortedKeys(stored) {
		if stored[name].Disabled {
			disabled = append(disabled, name)
		}
		if keys := stored[name].UnknownKeys; len(keys) > 0 {
			unknown = append(unknown, fmt.Sprintf("%q: %s", name, strings.Join(keys, ", ")))
		}
	}
	if len(disabled) > 0 {
		r.Warn("The licence has disabled "+countRoles(len(disabled)), "Elasticsearch ignores these roles, because they use document or "+
			"field security and the licence does not cover it: %s. Renew the licence to bring them back.", quoted(disabled))
	}
	if len(unknown) > 0 {
		r.Warn("Unknown keys in "+countRoles(len(unknown)), "The server reports keys that this version of the provider does not know. "+
			"Changes to them are not seen as drift, and a write may drop them. Upgrade the provider.\n\n%s", indented(unknown))
	}
}
