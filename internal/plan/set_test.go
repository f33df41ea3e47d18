package plan

import (
	"testing"
)

func TestWhenTheStraysOfTheRefreshAreNotEnough(t *testing.T) {
	tests := []struct {
		name       string
		prior      roleSet
		desired    roleSet
		prunesMore bool
	}{
		{
			name:    "the same prune",
			prior:   set("", prune("a*")),
			desired: set("", prune("a*")),
		},
		{
			name:       "another pattern",
			prior:      set("", prune("a*")),
			desired:    set("", prune("a* b*")),
			prunesMore: true,
		},
		{
			name:       "less protection",
			prior:      set("", prune("a*"), neverDelete("a1")),
			desired:    set("", prune("a*")),
			prunesMore: true,
		},
		{
			name:    "less protection without a prune",
			prior:   set("", neverDelete("a1")),
			desired: set(""),
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			if got := test.desired.PrunesMoreThan(test.prior); got != test.prunesMore {
				t.Errorf("got %t", got)
			}
		})
	}
}

func TestTheStricterLimitHolds(t *testing.T) {
	tests := []struct {
		name  string
		a     roleSet
		b     roleSet
		limit int
	}{
		{
			name:  "two limits",
			a:     set("", maxDeletions(1)),
			b:     set("", maxDeletions(5)),
			limit: 1,
		},
		{
			name:  "a limit of zero, and none",
			a:     set("", maxDeletions(0)),
			b:     set(""),
			limit: 0,
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			for _, both := range []Protection{test.a.And(test.b.Protection), test.b.And(test.a.Protection)} {
				if !both.AllowsDeleting(test.limit) || both.AllowsDeleting(test.limit+1) {
					t.Errorf("the limit is not %d", test.limit)
				}
			}
		})
	}
}
