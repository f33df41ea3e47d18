package run_test

import (
	"errors"
	"testing"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/run"
	"terraform-provider-esroles/internal/testing/sketch"
)

type (
	applied = run.AppliedSet[role.Role]
	listing = item.Listing[role.Role]
)

func listingOf(words string) listing { return sketch.Listing(sketch.Roles(words)) }

func TestAMovingItemStaysOutOfTwoStates(t *testing.T) {
	t.Run("the taker is first", func(t *testing.T) {
		r := newRun()
		wantNames(t, r.Begin(applied{Set: setOf("moving")}), "")
		wantNames(t, r.FailToDrop([]string{"moving", "other"}), "moving")
	})
	t.Run("the failed update is first", func(t *testing.T) {
		r := newRun()
		wantNames(t, r.FailToDrop([]string{"moving", "other"}), "")
		wantNames(t, r.Begin(applied{Set: setOf("moving own")}), "moving")
		if r.IsKept("own") {
			t.Errorf("a set that was turned away keeps its items")
		}
	})
}

func TestDropSparesWhatASetKeeps(t *testing.T) {
	r := newRun()
	r.Begin(applied{Set: setOf("b d")})
	var deleted, letGo listing
	r.Drop(listingOf("a b"), listingOf("c d"), func(doomed, released listing) { deleted, letGo = doomed, released })
	wantNames(t, lists.SortedKeys(deleted), "a")
	wantNames(t, lists.SortedKeys(letGo), "c")
	wantNames(t, lists.SortedKeys(r.Dropped()), "a b c d")
	wantNames(t, lists.Filter([]string{"a", "b", "c", "d"}, r.IsKept), "b d")
}

func TestAsBeforeDeletes(t *testing.T) {
	stored := func(privilege, owner string) listing {
		return listing{"a": {Body: sketch.Roles("a=" + privilege)["a"], Owner: owner}}
	}
	for name, test := range map[string]struct {
		asked              string
		dropped, now, want listing
	}{
		"deleted":          {"a", stored("monitor", "ops"), listing{}, stored("monitor", "ops")},
		"released":         {"a", stored("monitor", "ops"), stored("all", ""), stored("all", "ops")},
		"taken by another": {"a", stored("monitor", "ops"), stored("all", "dev"), stored("all", "dev")},
		"not dropped":      {"a", nil, stored("all", ""), stored("all", "")},
		"never there":      {"a", nil, listing{}, listing{}},
		"not asked for":    {"b", stored("monitor", "ops"), listing{}, listing{}},
	} {
		r := newRun()
		r.Drop(test.dropped, nil, func(_, _ listing) {})
		got, err := r.AsBeforeDeletes([]string{test.asked}, func() (listing, error) { return test.now, nil })
		if err != nil || len(got) != len(test.want) || !got["a"].Whole().Same(test.want["a"].Whole()) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}

	broken := errors.New("broken")
	if _, err := newRun().AsBeforeDeletes(nil, func() (listing, error) { return nil, broken }); !errors.Is(err, broken) {
		t.Errorf("a failed read gave %v", err)
	}
}

func TestSuccessorsOf(t *testing.T) {
	created := func(words string) applied { return applied{Set: setOf(words), IsCreate: true} }
	updated := func(words string) applied { return applied{Set: setOf(words)} }
	for name, test := range map[string]struct {
		sets []applied
		want string
	}{
		"created with one of its items": {[]applied{created("a"), updated("b"), created("c")}, "a"},
		"no sure one":                   {[]applied{updated("b"), created("c"), updated("d")}, "b c"},
		"none":                          {[]applied{updated("d")}, ""},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRun()
			for _, set := range test.sets {
				r.Begin(set)
			}
			var names []string
			for _, successor := range r.SuccessorsOf(setOf("a b")) {
				names = append(names, successor.Names()...)
			}
			wantNames(t, names, test.want)
		})
	}
}
