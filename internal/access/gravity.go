package access

import (
	"slices"
	"strings"
)

// Gravity orders reasons for a reviewer, who should meet the highest first.
type Gravity int

const (
	Ordinary Gravity = iota
	LiftsLimit
	EveryName
	EveryPrivilege
	ActsAsOthers
	ReachesEverybody // a mapping that everybody matches
	AdministersSecurity
)

// gravity is for what a role allows.
func (p Permission) gravity() Gravity {
	hasPrivilege := func(privilege string) bool { return slices.Contains(p.Privileges, privilege) }
	isOnIndices := IndexPrivilege <= p.Kind && p.Kind <= QueryRewrites
	switch {
	case p.Kind == ManageApplications, p.Kind == ManageRoles, p.Kind == UnknownGlobal,
		p.Kind == ClusterPrivilege && administersSecurityWith(p.Privileges[0]):
		return AdministersSecurity
	case p.Kind == RunAs:
		return ActsAsOthers
	case p.Kind == IndexPrivilege && hasPrivilege("all"),
		p.Kind == ApplicationPrivilege && (hasPrivilege("all") || hasPrivilege("*")):
		return EveryPrivilege
	case isOnIndices && slices.Contains(p.Names, "*"):
		return EveryName
	case slices.Contains([]Kind{AllDocuments, AllFields, Updates, AliasingAndCloning, QueryRewrites}, p.Kind):
		return LiftsLimit
	default:
		return Ordinary
	}
}

// administersSecurityWith reports whether a cluster privilege hands out roles or credentials.
func administersSecurityWith(privilege string) bool {
	return slices.Contains([]string{
		"all", "manage_security", "manage_api_key", "grant_api_key", "clone_api_key", "manage_service_account",
		"manage_token", "manage_oidc", "manage_saml", "delegate_pki",
	}, privilege) || strings.HasPrefix(privilege, "cluster:admin/xpack/security/")
}

var leastLimitedFirst = []Limits{
	{ReadsDocuments: true},
	{},
	{ReadsDocuments: true, HidesFields: true},
	{ReadsDocuments: true, IsFiltered: true},
	{ReadsDocuments: true, IsFiltered: true, HidesFields: true},
}

// Weight orders reasons for a reviewer: the highest Gravity first, and within it the least limited.
func (r Reason) Weight() int {
	gravity := r.Gravity
	if r.Kind == ClusterPrivilege && slices.Contains(r.Privileges, "all") {
		gravity++ // it includes every other way to administer security
	}
	return int(gravity)*len(leastLimitedFirst) - slices.Index(leastLimitedFirst, r.Limits)
}

// WeightOfLift ranks a lift with the loss of a role's own filter.
var WeightOfLift = Reason{Gravity: LiftsLimit, Permission: Permission{Limits: Limits{ReadsDocuments: true}}}.Weight()
