package work

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Map converts items on every core, and keeps their order. Terraform is idle while it waits for a provider.
func Map[T, R any](items []T, convert func(T) R) []R {
	const batch = 16
	results := make([]R, len(items))
	var taken atomic.Int64
	convertBatches := func() {
		for {
			start := int(taken.Add(batch)) - batch
			if start >= len(items) {
				return
			}
			for i := start; i < min(start+batch, len(items)); i++ {
				results[i] = convert(items[i])
			}
		}
	}
	var helpers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0)-1, len(items)/batch) {
		helpers.Go(convertBatches)
	}
	convertBatches()
	helpers.Wait()
	return results
}

// All does jobs at once, such as requests, and gives the error of each.
func All(jobs ...func() error) []error {
	errs := make([]error, len(jobs))
	var group sync.WaitGroup
	for i, job := range jobs {
		group.Go(func() { errs[i] = job() })
	}
	group.Wait()
	return errs
}
