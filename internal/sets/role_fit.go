package sets

import (
	"slices"

	"terraform-provider-esroles/internal/tfvalue"
)

// fit is how a prior value lies over the configured one. Terraform lets a plan keep
// the prior value only if it has as many blocks, and is null in the same places.
type fit struct {
	hasOtherShape bool
	// differing are the configured attributes whose known part is not as in the prior value.
	differing []interface{ MakeUnknown() }
}

type fitter[T any] func(f *fit, configured *T, prior T)

// bothKnown reports whether there is content to compare. If only one is null, it notes that in f.
func bothKnown[T any](f *fit, configured, prior tfvalue.Value[T]) bool {
	if !configured.IsUnknown && configured.IsKnown != prior.IsKnown {
		f.hasOtherShape = true
	}
	return configured.IsKnown && prior.IsKnown
}

func fitScalar[T comparable](f *fit, configured *tfvalue.Value[T], prior tfvalue.Value[T]) {
	if bothKnown(f, *configured, prior) && configured.V != prior.V {
		f.differing = append(f.differing, configured)
	}
}

func fitList(f *fit, configured *textList, prior textList) {
	mayBeEqual := func(item, priorItem text) bool { return item.IsUnknown || item == priorItem }
	if bothKnown(f, *configured, prior) && !slices.EqualFunc(configured.V, prior.V, mayBeEqual) {
		f.differing = append(f.differing, configured)
	}
}

func fitEntries[T any](fitEntry fitter[T]) fitter[tfvalue.List[T]] {
	return func(f *fit, configured *tfvalue.List[T], prior tfvalue.List[T]) {
		if !bothKnown(f, *configured, prior) {
			return
		}
		if len(configured.V) != len(prior.V) {
			f.hasOtherShape = true
			return
		}
		configured.V = slices.Clone(configured.V) // the configuration shares them, and some may be made unknown
		for i := range configured.V {
			if bothKnown(f, configured.V[i], prior.V[i]) {
				fitEntry(f, &configured.V[i].V, prior.V[i].V)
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
		fitList(f, &configured.FieldSecurity.V.Grant, prior.FieldSecurity.V.Grant)
		fitList(f, &configured.FieldSecurity.V.Except, prior.FieldSecurity.V.Except)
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
