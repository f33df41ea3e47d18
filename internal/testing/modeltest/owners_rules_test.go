package modeltest

import (
	"slices"
	"strings"
)

// othersRolesAreLeftAlone is the promise of owner. All that overwrite allows is to take a role that is declared.
func othersRolesAreLeftAlone(r *teamRun) (b breaches) {
	for _, w := range r.writes {
		isTaken := r.matches(overwrite, w.role) && w.to == ownedRole{r.roles[w.role], r.owner}
		switch {
		case w.from.owner == "", w.from.owner == r.owner, isTaken:
		case w.to.level == absent:
			b.add("%s deleted a role of the other owner (%s)", r.owner, w)
		default:
			b.add("%s changed a role of the other owner, and did not take it by overwrite (%s)", r.owner, w)
		}
	}
	return b
}

// declaredRolesAreMarked keeps the promise from being met by marking nothing, or by never letting go.
func declaredRolesAreMarked(r *teamRun, orphans []string) (b breaches) {
	if r.output.failed || r.isStale() {
		return nil
	}
	for name, declared := range r.roles {
		if now := r.serverAfter[name]; !r.letsGoOf(name) && now != (ownedRole{declared, r.owner}) {
			b.add("%s is %s after a successful run, and %s declares it as %s", name, now, r.owner, declared)
		}
	}
	for name, now := range r.serverAfter {
		if now.owner == r.owner && r.letsGoOf(name) && !slices.Contains(orphans, name) {
			b.add("%s has left the set of %s, and still bears its mark", name, r.owner)
		}
	}
	return b
}

// isStale reports whether the plan may not have seen the other team's last run.
func (r *teamRun) isStale() bool { return r.wasSaved || r.flag == noRefresh }

func ownersFailOnlyForCause(r *teamRun) (b breaches) {
	causes := []string{"belongs to another owner", alreadyExists}
	if r.isStale() {
		// Terraform plans again during apply, and objects if the other team has changed the outcome.
		causes = append(causes, "The plan is out of date", "Provider produced inconsistent final plan")
	}
	if r.replaces() && len(r.patterns[prune]) > 0 {
		// The new set obeys the never_delete of the old one too.
		causes = append(causes, "Replacement would delete protected "+r.kind.name)
	}
	for _, d := range r.output.errors {
		isInjected := r.isSabotaged && !strings.HasPrefix(d.Summary, "Provider produced")
		if !isInjected && !slices.ContainsFunc(causes, d.is) {
			b.add("nothing stood in the way of %s, and it failed with %s", r.owner, d.Summary)
		}
	}
	if r.output.crashed() {
		b.add("the CLI or the provider crashed")
	}
	return b
}
