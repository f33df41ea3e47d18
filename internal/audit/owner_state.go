package audit

import (
	"slices"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
)

// OwnerState says how a key has outlived what its owner had.
type OwnerState int

const (
	OwnerIsUnchanged OwnerState = iota
	OwnerIsDeleted
	OwnerIsDisabled
	CopyIsOutOfDate
)

// ownerState cannot look up an owner of another realm. It then checks only the bodies of the roles.
func (a *Auditor) ownerState(key *elastic.APIKey) OwnerState {
	if key == nil {
		return OwnerIsUnchanged
	}
	owner, exists := a.estate.Users[key.Owner]
	isListable := key.IsOwnerNative && a.estate.Unread[estate.Users] == nil
	switch {
	case isListable && !exists:
		return OwnerIsDeleted
	case isListable && owner.IsDisabled:
		return OwnerIsDisabled
	case a.hasChangedRole(key), isListable && a.hasOtherRoles(owner, key):
		return CopyIsOutOfDate
	default:
		return OwnerIsUnchanged
	}
}

func (a *Auditor) hasChangedRole(key *elastic.APIKey) bool {
	for name, copied := range key.LimitedBy {
		now, exists := a.estate.Roles[name]
		allowsTheSame := exists && (now.Body.Same(copied) || now.Body.AccessKey() == copied.AccessKey())
		if !allowsTheSame {
			return true
		}
	}
	return false
}

func (a *Auditor) hasOtherRoles(owner elastic.User, key *elastic.APIKey) bool {
	held := slices.DeleteFunc(lists.SortedSet(owner.Roles, a.anonymousRoles), a.estate.Roles.Lacks)
	return key.LimitedBy != nil && !slices.Equal(held, lists.SortedKeys(key.LimitedBy))
}
