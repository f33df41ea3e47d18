package report

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/work"
)

// LiftPhrase gives the lift to follow the name of the edited role.
func LiftPhrase(l access.Lift) diag.Phrase {
	words := "with %s: lifts its "
	if l.IsOwn {
		words = "with %s: is freed of its own "
	}
	return withDoubt(diag.Format(words+liftedLimits(l)+" on %s", diag.Name(l.With), patternsPhrase(l.Names)), l.Doubt)
}

func liftedLimits(l access.Lift) string {
	switch {
	case l.LiftsFilter && l.LiftsFieldList:
		return "filter and field list"
	case l.LiftsFilter:
		return "filter"
	default:
		return "field list"
	}
}

// liftBehind says which lift causes a gain. It prefers the one whose limit is on the names of the gain.
func liftBehind(gain access.Reason, lifts []access.Lift) diag.Phrase {
	isOnItsNames := func(lift access.Lift) bool {
		return len(gain.Names) > 0 && slices.Contains(lift.Names, gain.Names[0])
	}
	lift := lifts[max(0, slices.IndexFunc(lifts, isOnItsNames))]
	lifter, limited := lift.Role, lift.With
	if lift.IsOwn {
		lifter, limited = limited, lifter
	}
	return diag.Format(": %s lifts the "+liftedLimits(lift)+" of %s", diag.Name(lifter), diag.Name(limited))
}

func liftLines[B item.Body[B]](refusals []gate.Refusal[B]) (lines []string) {
	for _, refused := range refusals {
		for _, lift := range refused.HeldLifts {
			line := heldLiftLine(lift)
			if lift.Role != refused.Name { // a mapping gives the role
				line = fmt.Sprintf("%s: gives %s", diag.Name(refused.Name), line)
			}
			lines = append(lines, line)
		}
	}
	return lines
}

func heldLiftLine(lift gate.Lift) string {
	if lift.With == "" {
		return fmt.Sprintf("%s may lift the limits of another role: the roles could not be read", diag.Name(lift.Role))
	}
	holders := diag.AtMost(mostNamesInLine, lists.SortedSet(work.Map(lift.Holders, holderOfLift)))
	if len(holders) == 0 {
		holders = []string{"anyone who holds both: the holders could not be read"}
	}
	return fmt.Sprintf("%s, %s, for %s", diag.Name(lift.Role), LiftPhrase(lift.Lift), strings.Join(holders, ", "))
}
