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
