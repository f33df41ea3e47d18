package lint

import (
	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
)

const (
	voidByPooling = "it has no effect: the server pools entries with the same names, whatever their privileges, " +
		"and %[1]s lifts it. Give every entry with these names the same %[2]s."
	voidByCover = "it has no effect: entries only add up, and %[1]s lets holders read the same indices without it. " +
		"Give that entry the same %[2]s, or take these indices out of its names."
	voidException = "%[2]s stays visible: the fields of entries add up, and %[1]s shows it on the same indices. " +
		"Add it to that entry's except."
	bothLifted = "this entry limits only documents and %[1]s only fields, so on indices that both match, such as " +
		"%[2]s, holders read all documents and all fields. Give both entries the query and the field_security."
)

// cancelledLimits warns of each query and field security that another entry of the role takes away.
func cancelledLimits(d Draft) (warnings diag.Problems) {
	for _, c := range access.Cancellations(d.Role, d.Unknown) {
		path, by := c.List.Index(c.Entry).Join(c.Place), c.List.Index(c.By)
		switch c.Cause {
		case access.PooledWithUnlimited:
			warnings.Add(path, voidByPooling, by, c.Place)
		case access.CoveredByUnlimited:
			warnings.Add(path, voidByCover, by, c.Place)
		case access.FieldShown:
			warnings.Add(path, voidException, by, diag.Quoted(c.Name))
		case access.LimitsCancelEachOther:
			warnings.Add(path, bothLifted, by, diag.Quoted(c.Name))
		}
	}
	return warnings
}
