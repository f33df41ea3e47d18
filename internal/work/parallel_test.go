package work

import (
	"slices"
	"testing"
)

func TestMapKeepsOrder(t *testing.T) {
	for _, count := range []int{0, 1, 16, 17, 1000} {
		items, want := make([]int, count), make([]int, count)
		for i := range items {
			items[i], want[i] = i, 2*i
		}
		if got := Map(items, func(i int) int { return 2 * i }); !slices.Equal(got, want) {
			t.Errorf("%d items gave %v", count, got)
		}
	}
}
