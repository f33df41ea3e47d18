// Package estate is one snapshot of who holds what on a cluster. The plan, the guards and the audit all ask it.
package estate

import (
	"errors"
	"maps"
	"slices"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/role"
)

// Part is one of the listings that an estate is made of. Its value names it in a message.
type Part string

const (
	Roles      Part = "roles"
	Users      Part = "users"
	Mappings   Part = "role mappings"
	Keys       Part = "API keys"
	IndexNames Part = "aliases and data streams"

	HiddenMappings  Part = "operator mappings" // are added to the Mappings
	ServiceAccounts Part = "service accounts"
	ImpliedReads    Part = "reads that Kibana privileges imply"
)

// Parts are all of them, in the order in which messages name them.
var Parts = []Part{Roles, Users, Mappings, Keys, IndexNames, HiddenMappings, ServiceAccounts, ImpliedReads}

// Estate has the parts of a cluster that were read. Estates share their content, so it must not be changed.
type Estate struct {
	Roles      item.Listing[role.Role] // native and built-in
	Mappings   item.Listing[mapping.Mapping]
	Users      map[string]elastic.User
	Keys       []elastic.APIKey
	IndexNames []indexname.Name
	// ServiceAccounts have their roles. It is nil where they are not known.
	ServiceAccounts map[string]role.Role
	// ImpliedReads are application entries, each with the index entries that the server adds to a role that has them.
	ImpliedReads []role.Role

	// Unread has the reason for each part that was asked for, and could not be read.
	Unread map[Part]error
	// EmptyOnTrust are the parts that list nothing native, as a starting node would, with no way to confirm it.
	EmptyOnTrust []Part

	hiddenMappings item.Listing[mapping.Mapping]
}

// Overlay is roles and mappings to lay over an estate's. A nil one is deleted.
type Overlay struct {
	Roles    map[string]*item.Stored[role.Role]
	Mappings map[string]*item.Stored[mapping.Mapping]
}

func (o Overlay) IsEmpty() bool { return len(o.Roles)+len(o.Mappings) == 0 }

// With gives the estate as it would be with some items changed.
func (e Estate) With(overlays ...Overlay) Estate {
	for _, overlay := range overlays {
		e.Roles, e.Mappings = laidOver(e.Roles, overlay.Roles), laidOver(e.Mappings, overlay.Mappings)
	}
	return e
}

func laidOver[B item.Body[B]](listing item.Listing[B], changed map[string]*item.Stored[B]) item.Listing[B] {
	if len(changed) == 0 {
		return listing
	}
	result := make(item.Listing[B], len(listing))
	maps.Copy(result, listing)
	for name, stored := range changed {
		if delete(result, name); stored != nil {
			result[name] = *stored
		}
	}
	return result
}

// WithoutDisabledRoles leaves out the roles that the server ignores until the licence is renewed.
func (e Estate) WithoutDisabledRoles() Estate {
	disabled := map[string]*role.Stored{}
	for name, stored := range e.Roles {
		if stored.Disabled {
			disabled[name] = nil
		}
	}
	return e.With(Overlay{Roles: disabled})
}

// Failure gives the first reason for an unread part that is a fault, and not the server's refusal to show it.
func (e Estate) Failure() error {
	for _, part := range Parts {
		if err := elastic.FirstFault(e.Unread[part]); err != nil {
			return err
		}
	}
	return nil
}

// Incomplete gives the reason why some item of these parts may be missing, or nil.
func (e Estate) Incomplete(parts ...Part) error {
	for _, part := range parts {
		err := e.Unread[part]
		if slices.Contains(e.EmptyOnTrust, part) {
			err = elastic.ErrUnconfirmed
		}
		if _, namesPart := errors.AsType[*elastic.UnreadableHoldersError](err); namesPart {
			return err
		}
		if err != nil {
			return &elastic.UnreadableHoldersError{Listing: string(part), Cause: err}
		}
	}
	return nil
}

// Gaps gives the reason for each part that could not be read.
func (e Estate) Gaps() (errs []error) {
	for _, part := range Parts {
		if e.Unread[part] != nil {
			errs = append(errs, e.Incomplete(part))
		}
	}
	return errs
}
