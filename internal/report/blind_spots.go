package report

import (
	"slices"
	"strconv"

	"terraform-provider-esroles/internal/audit"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/lists"
)

// blindSpotsInOrder sorts those that are a way, the unfiltered first, and leaves the others where they are.
func blindSpotsInOrder(spots []audit.BlindSpot) []audit.BlindSpot {
	isWay := func(spot audit.BlindSpot) bool { return spot.Cause == audit.SeveralMappings }
	ways := lists.SortedByText(lists.Filter(spots, isWay), func(spot audit.BlindSpot) string {
		return strconv.FormatBool(spot.Way.Limits.IsFiltered) + sortKeyOfWay(spot.Way.Way)
	})
	spots = slices.Clone(spots)
	for i := range spots {
		if isWay(spots[i]) {
			spots[i], ways = ways[0], ways[1:]
		}
	}
	return spots
}

func blindSpot(spot audit.BlindSpot) diag.Phrase {
	names := allNames(spot.Names)
	switch spot.Cause {
	case audit.UnreadPart:
		return diag.Format(diag.Capitalised(string(spot.Part))+
			" could not be listed, so no way through them is shown: %s",
			diag.Verbatim(elastic.Explain(spot.Err)))
	case audit.UnknownKeys:
		return diag.Format("These "+string(spot.Part)+" have keys that this version of the provider "+
			"does not know: %s. Upgrade the provider.", names)
	case audit.EmptyOnTrust:
		return diag.Words("The server lists no native roles or no role mappings, as a node that is starting would, " +
			"and that could not be confirmed. If there should be some, ask again in a moment.")
	case audit.Template:
		return diag.Format("The template of mapping %s chooses roles at sign-in, so who gets which is not known. "+
			"Try the people who matter in people.", names)
	case audit.SeveralMappings:
		return diag.Format("Someone who matches several mappings may get %s. "+
			"Try such a person in people, or change one of the roles.", wayOfHolder(spot.Way, estate.Holder{}))
	case audit.UnsettledPerson:
		return diag.Format("Only the server can tell what %s gets from these mappings, so the most is assumed: %s. "+
			"Have that person call GET /_security/_authenticate.", diag.Quoted(spot.Person), names)
	case audit.HiddenRoles:
		return diag.Format("Somebody holds these roles, which no API shows: %s. If one is in a roles.yml, "+
			"give its body in roles_json of esroles_access. Otherwise take it from its holders.", names)
	default:
		return diag.Format("The run_as of these roles may also match users of realms that cannot be listed: %s. "+
			"Check those users by hand, or name only native users there.", names)
	}
}
