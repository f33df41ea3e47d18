package access

import (
	"slices"

	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

// IsWithin reports whether a way surely goes no further than an old one.
func (w Way) IsWithin(old Way) bool {
	showsMore := func(grant *indexGrant) bool {
		return grant.searchesOrUpdates() && !slices.ContainsFunc(old.grants, grant.keepsLimitsOf)
	}
	isAsBefore := w.isOfSameSort(old) && !slices.ContainsFunc(w.grants, showsMore)
	return isAsBefore || old.makesNeedless(w)
}

func (w Way) isOfSameSort(old Way) bool {
	if w.Detour == ByAdministering || old.Detour == ByAdministering {
		isOld := func(means Means) bool { return slices.Contains(old.Means, means) }
		return w.Detour == old.Detour && lists.All(w.Means, isOld)
	}
	isAlike := w.Detour == old.Detour && w.Leak == old.Leak && w.Limits == old.Limits && w.Through == old.Through
	if isAlike && w.isToIndices() && old.isToIndices() && old.name.SurelyContains(w.name) {
		return true
	}
	return w.ID() == old.ID()
}

// searchesOrUpdates is true of a grant that can search, or can read through _update.
func (g *indexGrant) searchesOrUpdates() bool {
	return g.grants("read") || g.surelyAllows(updating.action) && !g.hasQuery()
}

// keepsLimitsOf reports whether an old grant showed documents too, with no limit that this one drops.
func (g *indexGrant) keepsLimitsOf(old *indexGrant) bool {
	hasOldQuery := func(e role.IndexEntry) bool {
		return slices.ContainsFunc(old.entries, func(was role.IndexEntry) bool { return was.Query == e.Query })
	}
	keepsFilter := !old.isFiltered() || lists.All(g.entries, hasOldQuery)
	return old.searchesOrUpdates() && keepsFilter && (!old.hidesFields() || g.hidesFields())
}

// makesNeedless reports whether a way plainly reads, without limits, all that a detour or a leak could show.
func (w Way) makesNeedless(other Way) bool {
	onlyReads := other.Detour == ByUpdating || other.Detour == ByCombiningReads ||
		other.Detour == NoDetour && other.Leak.Cause != NoLeak
	isLocalAndDirect := w.Detour == NoDetour && w.isToIndices() && len(w.RemoteClusters)+len(other.RemoteClusters) == 0
	if !onlyReads || !isLocalAndDirect || w.Doubt != Certain {
		return false
	}
	grant := w.grants[0]
	coversNames := w.name.SurelyContains(other.name) && (grant.restricted || !other.grants[0].restricted)
	return coversNames && grant.grants("read") && grant.isUnlimited()
}
