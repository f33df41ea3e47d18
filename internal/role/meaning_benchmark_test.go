package role

import (
	"fmt"
	"testing"
)

// BenchmarkRewrittenRole compares two large roles that have no entry in common.
func BenchmarkRewrittenRole(b *testing.B) {
	for _, size := range []int{1000, 3000} {
		var before, after Role
		for i := range size {
			names := []string{fmt.Sprintf("logs-%d-*", i)}
			before.Indices = append(before.Indices, IndexEntry{Names: names, Privileges: []string{"read"}})
			after.Indices = append(after.Indices, IndexEntry{Names: names, Privileges: []string{"write"}})
		}
		measure := func(name string, work func()) {
			b.Run(fmt.Sprintf("%s/%d", name, size), func(b *testing.B) {
				for b.Loop() {
					work()
				}
			})
		}
		measure("Same", func() { Same(before, after) })
		measure("Differences", func() { Differences(before, after) })
		measure("Respell", func() { Respell(before.Document(), after) })
	}
}
