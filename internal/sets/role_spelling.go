package sets

import (
	"maps"
	"reflect"
	"slices"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/tfvalue"
)

// spelledLike gives the arguments to plan for a configuration: each key of a block that means what it does in
// the state stays as the state has it. It reports whether it had to plan a configured value as unknown.
func (m *roleModel) spelledLike(state *roleModel) (planned *roleModel, madeUnknown bool) {
	planned = new(*m)
	if state == nil {
		return planned, false
	}
	planned.Role.V = maps.Clone(m.Role.V)
	for name, block := range m.Role.V {
		prior := state.Role.V[name]
		if !block.IsKnown || !prior.IsKnown || reflect.DeepEqual(block, prior) {
			continue
		}
		keeper := spellingKeeper{configured: m.declaration(name), prior: state.declaration(name).document}
		planned.Role.V[name] = tfvalue.Known(keeper.keepAll(block.V, prior.V))
		madeUnknown = madeUnknown || keeper.madeUnknown
	}
	return planned, madeUnknown
}

// spellingKeeper works on one role. It decides for each key alone, so that what it
// does to one key does not depend on how an unknown value in another turns out.
type spellingKeeper struct {
	configured  declaration
	prior       jsontree.Value
	madeUnknown bool
}

func (k *spellingKeeper) keepAll(planned, prior roleBlock) roleBlock {
	keep(k, "cluster", &planned.Cluster, prior.Cluster, fitList)
	keep(k, "run_as", &planned.RunAs, prior.RunAs, fitList)
	keep(k, "metadata", &planned.Metadata, prior.Metadata, fitScalar)
	keep(k, "global", &planned.Global, prior.Global, fitScalar)
	keep(k, "indices", &planned.Indices, prior.Indices, fitEntries(fitIndices))
	keep(k, "remote_indices", &planned.RemoteIndices, prior.RemoteIndices, fitEntries(fitRemoteIndices))
	keep(k, "applications", &planned.Applications, prior.Applications, fitEntries(fitApplications))
	keep(k, "remote_cluster", &planned.RemoteCluster, prior.RemoteCluster, fitEntries(fitRemoteCluster))
	return planned
}

func keep[T any](
	k *spellingKeeper, key string, planned *tfvalue.Value[T], prior tfvalue.Value[T], try fitter[tfvalue.Value[T]],
) {
	var f fit
	try(&f, planned, prior)
	if f.hasOtherShape || len(f.differing) == 0 {
		return
	}
	now, before := onlyKey(k.configured.document, key), onlyKey(k.prior, key)
	holdsUnknown := slices.ContainsFunc(k.configured.unknown, func(p diag.Path) bool { return p.Within(diag.At(key)) })
	switch {
	case !holdsUnknown && meanTheSame(now, before):
		*planned = prior
	case holdsUnknown && role.CouldMean(now, before):
		// The plan made during apply cannot tell that a value was unknown, and may keep
		// the prior spelling. So this plan may promise only what both spellings share.
		for _, attribute := range f.differing {
			attribute.MakeUnknown()
		}
		k.madeUnknown = true
	}
}

func onlyKey(document jsontree.Value, key string) jsontree.Value {
	return jsontree.NewObject(jsontree.Member{Key: key, Value: document.Get(key)})
}

func meanTheSame(a, b jsontree.Value) bool {
	first, firstProblems := role.Parse(a)
	second, secondProblems := role.Parse(b)
	return len(firstProblems) == 0 && len(secondProblems) == 0 && first.Same(second)
}
