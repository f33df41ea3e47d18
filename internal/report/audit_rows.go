package report

import (
	"slices"
	"strings"
	"time"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/audit"
	"terraform-provider-esroles/internal/estate"
)

// Row is a way in by one role, as data. A text is empty, and a time zero, where the way has none.
type Row struct {
	Kind                                       estate.Kind
	Holder, Role, Privilege, On, Through, Text string
	IsFiltered, HidesFields, IsCertain         bool
	Created, Expires                           time.Time // of an API key
}

// roleAlone is the Kind of a role that is taken without any holder.
const roleAlone estate.Kind = "role"

// rowsOfWay gives a row for each of a way's roles, and for each user whom it may act as.
func rowsOfWay(way audit.Way, holder estate.Holder, text string, isAdministrator bool) (rows []Row) {
	row := Row{
		Kind: holder.Kind, Holder: holder.Name, Text: text,
		Privilege: strings.Join(way.Privileges, ","), On: targetList(way.Target),
		IsFiltered: way.Limits.IsFiltered, HidesFields: way.Limits.HidesFields,
		IsCertain: way.Doubt == access.Certain && way.Template == "" && !isAssumed(way.Roles, holder),
	}
	if holder.Key != nil {
		row.Created, row.Expires = holder.Key.Created, holder.Key.Expires
	}
	if way.Kind == access.RunAs || len(way.RunAs) > 0 {
		row.Privilege = "run_as"
	}
	through := []string{way.Through.Name}
	// An administrator needs nobody else, and would have a row for every user who gets there.
	if len(way.RunAs) > 0 && !isAdministrator {
		through = way.RunAs
	}
	for _, row.Role = range way.Roles {
		for _, row.Through = range through {
			rows = append(rows, row)
		}
	}
	return rows
}

// isAssumed reports whether one of the roles comes from a mapping that only the server can decide.
func isAssumed(roles []string, holder estate.Holder) bool {
	isUnsettled := func(mapping string) bool { return slices.Contains(holder.Unsettled, mapping) }
	return slices.ContainsFunc(roles, func(name string) bool {
		return slices.ContainsFunc(holder.GivenBy[name], isUnsettled)
	})
}

// targetList writes names as a request does: hr-1,hr-2 or europe:hr-*.
func targetList(t access.Target) string {
	if len(t.RemoteClusters) == 0 {
		return strings.Join(t.Names, ",")
	}
	var names []string
	for _, cluster := range t.RemoteClusters {
		for _, name := range t.Names {
			names = append(names, cluster+":"+name)
		}
	}
	return strings.Join(names, ",")
}
