package roleset

import "slices"

// fit is how a prior value lies over the configured one. Terraform lets a plan keep
// the prior value only if it has as many blocks, and is null in the same places.
type fit struct {
	hasOtherShape bool
	// differing are the configured attributes whose known part is not as in the prior value.
	differing []interface{ makeUnknown() }
}

type fitter[T any] func(f *fit, configured *T, prior T)

// bothKnown reports whether there is content to compare. If only one is null, it notes that in f.
func bothKnown[T any](f *fit, configured, prior value[T]) bool {
	if !configured.unknown && configured.known != prior.known {
		f.hasOtherShape = true
	}
	return configured.known && prior.known
}

func fitScalar[T comparable](f *fit, configured *value[T], prior value[T]) {
	if bothKnown(f, *configured, prior) && configured.v != prior.v {
		f.differing = append(f.differing, configured)
	}
}

func fitList(f *fit, configured *textList, prior textList) {
	mayBeEqual := func(item, priorItem text) bool { return item.unknown || item == priorItem }
	if bothKnown(f, *configured, prior) && !slices.EqualFunc(configured.v, prior.v, mayBeEqual) {
		f.differing = append(f.differing, configured)
	}
}

func fitEntries[T any](fitEntry fitter[T]) fitter[value[[]value[T]]] {
	return func(f *fit, configured *value[[]value[T]], prior value[[]value[T]]) {
		if !bothKnown(f, *configured, prior) {
			return
		}
		if len(configured.v) != len(prior.v) {
			f.hasOtherShape = true
			return
		}
		for i := range configured.v {
			if bothKnown(f, configured.v[i], prior.v[i]) {
				fitEntry(f, &configured.v[i].v, prior.v[i].v)
			}
		}
	}
}

func fitIndices(f *fit, configured *indicesBlock, prior indicesBlock) {
	fitList(f, &configured.Names, prior.Names)
	fitList(f, &configured.Privileges, prior.Privileges)
	fitScalar(f, &configured.Query, prior.Query)
	fitScalar(f, &configured.AllowRestrictedIndices, prior.AllowRestrictedIndices)
	if bothKnown(f, configured.FieldSecurity, prior.FieldSecurity) {
		fitList(f, &configured.FieldSecurity.v.Grant, prior.FieldSecurity.v.Grant)
		fitList(f, &configured.FieldSecurity.v.Except, prior.FieldSecurity.v.Except)
	}
}

func fitRemoteIndices(f *fit, configured *remoteIndicesBlock, prior remoteIndicesBlock) {
	fitIndices(f, &configured.indicesBlock, prior.indicesBlock)
	fitList(f, &configured.Clusters, prior.Clusters)
}

func fitApplications(f *fit, configured *applicationsBlock, prior applicationsBlock) {
	fitScalar(f, &configured.Application, prior.Application)
	fitList(f, &configured.Privileges, prior.Privileges)
	fitList(f, &configured.Resources, prior.Resources)
}

func fitRemoteCluster(f *fit, configured *remoteClusterBlock, prior remoteClusterBlock) {
	fitList(f, &configured.Clusters, prior.Clusters)
	fitList(f, &configured.Privileges, prior.Privileges)
}
