package elastic

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"strings"

	"terraform-provider-esroles/internal/elastic/transport"
)

const (
	notRecoveredRemedy      = "A node that is restarting answers like this: run again when the cluster has recovered."
	serverlessHoldersRemedy = "Serverless has no API for users or role mappings, " +
		"so the holders of roles cannot be listed there."
	holdersPrivilegeRemedy = "The account needs the cluster privilege read_security."
	securityOffRemedy      = "The cluster has no security API, which means that security is off. " +
		"Set xpack.security.enabled: true on its nodes."
	licenceRemedy = "Remove query and field_security from the role, or install a platinum, " +
		"enterprise or trial licence."
	privilegeRemedy = "Planning needs the cluster privilege read_security, " +
		"and applying needs manage_security."
	busyRemedy = "The cluster is busy or unavailable: run again when it has recovered."

	diskFullRemedy = "A node's disk is nearly full. Free some space or add more: " +
		"the cluster then lifts the block by itself, and you can run again."
	readOnlyClusterRemedy = "The cluster is read-only. When it may be written to again, set cluster.blocks.read_only " +
		"and cluster.blocks.read_only_allow_delete to null with PUT /_cluster/settings, and run again."
	blockedIndexRemedy = "The security index is blocked, as it is during some upgrades and restores. " +
		"Run again when that is over, or when its index.blocks setting has been removed."
	closedIndexRemedy = "The security index is closed, as it is during a restore. Run again when it is open."
	tooLargeRemedy    = "Raise http.max_content_length, or the limit of a proxy in between."

	serverlessMappingsRemedy = "Serverless has no API for role mappings, so esroles_role_mapping_set cannot work there."
	mappingsOffRemedy        = "The cluster's operator has switched off the API for role mappings. " +
		"Have it switched on, or have them put the mappings in config/operator/settings.json."
	operatorMappingRemedy = "This mapping comes from config/operator/settings.json on the nodes, and can only be " +
		"changed there. Leave it out of the set, and list it in never_delete if prune matches it."
)

// Explain gives an error of this package as sentences for the user, with a remedy where there is one.
func Explain(err error) string {
	if errors.Is(err, context.Canceled) {
		return "The run was interrupted."
	}
	if remedy := cmp.Or(transport.Remedy(err), remedyFor(err)); remedy != "" {
		return err.Error() + ". " + remedy
	}
	return err.Error() + "."
}

// remedyFor is empty when there is no advice to give.
func remedyFor(err error) string {
	serverErr, fromServer := errors.AsType[*transport.ServerError](err)
	_, notRecovered := errors.AsType[*NotRecoveredError](err)
	_, aboutHolders := errors.AsType[*UnreadableHoldersError](err)
	partial, isPartial := errors.AsType[*PartialViewError](err)
	block, isBlocked := blockIn(err)
	switch {
	case isPartial:
		return partial.Remedy
	case notRecovered:
		return notRecoveredRemedy
	case isBlocked:
		return blockRemedy(block)
	case isTooLarge(err):
		return tooLargeRemedy
	case !fromServer:
		return ""
	case aboutHolders && serverErr.Type == notOnServerless:
		return serverlessHoldersRemedy
	case aboutHolders && serverErr.Status == http.StatusForbidden:
		return holdersPrivilegeRemedy
	case serverErr.Type == notOnServerless && reasonMentions(err, mappingsPath):
		return serverlessMappingsRemedy
	case serverErr.Status == http.StatusGone && reasonMentions(err, "role mapping"):
		return mappingsOffRemedy
	case reasonMentions(err, "set as read-only by [file_settings]"):
		return operatorMappingRemedy
	case serverErr.Type == "index_closed_exception":
		return closedIndexRemedy
	case isMissingAPI(err):
		return securityOffRemedy
	case serverErr.MissingLicence != "":
		return licenceRemedy
	case serverErr.Status == http.StatusForbidden:
		return privilegeRemedy
	case transport.IsTemporary(serverErr.Status) || isTemporaryRoleFault(err):
		return busyRemedy
	default:
		return ""
	}
}

// blockRemedy goes by the reason, which names each block as [STATUS/number/description].
func blockRemedy(reason string) string {
	switch {
	case strings.Contains(reason, "[TOO_MANY_REQUESTS/12/"):
		return diskFullRemedy
	case strings.Contains(reason, "[FORBIDDEN/6/"), strings.Contains(reason, "[FORBIDDEN/13/"):
		return readOnlyClusterRemedy
	case strings.Contains(reason, "[FORBIDDEN/"):
		return blockedIndexRemedy
	default:
		return busyRemedy
	}
}
