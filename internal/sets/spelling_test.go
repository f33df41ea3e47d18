package sets

import (
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/tfvalue"
)

// anyEntries draws from so few values that two draws often mean the same.
func anyEntries(t *rapid.T, count int) *roleModel {
	list := func(choices ...string) textList {
		return tfvalue.ListOf(rapid.SliceOfN(rapid.SampledFrom(choices), 1, 3).Draw(t, "list"), tfvalue.Known)
	}
	entries := make([]tfvalue.Value[indicesBlock], count)
	for i := range entries {
		entries[i] = tfvalue.Known(indicesBlock{Names: list("a", "a", "b"), Privileges: list("read", "READ", "none")})
	}
	return &roleModel{Role: tfvalue.Known(map[string]tfvalue.Value[roleBlock]{"r": tfvalue.Known(roleBlock{Indices: tfvalue.Known(entries)})})}
}

func TestSecondPlanKeepsThePromisesOfTheFirst(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 50 {
			count := rapid.IntRange(1, 2).Draw(t, "entries")
			state, second := anyEntries(t, count), anyEntries(t, count)
			configured := second.set().Items["r"]
			wire, _ := tfvalue.Encode(second)
			first, _ := tfvalue.Decode[roleModel](wire)
			entry := &first.Role.V["r"].V.Indices.V[rapid.IntRange(0, count-1).Draw(t, "entry")].V
			rapid.SampledFrom([]func(){
				entry.Names.MakeUnknown, entry.Names.V[0].MakeUnknown, entry.Privileges.V[0].MakeUnknown,
			}).Draw(t, "unknown")()

			first, _ = first.spelledLike(state)
			second, _ = second.spelledLike(state)
			var f fit
			fitEntries(fitIndices)(&f, new(first.Role.V["r"].V.Indices), second.Role.V["r"].V.Indices)
			if f.hasOtherShape || len(f.differing) > 0 {
				t.Fatalf("the plan %+v became %+v", first.Role, second.Role)
			}
			if !second.set().Items["r"].Same(configured) {
				t.Fatalf("%+v is planned as %+v", configured, second.Role)
			}
			if state.set().Items["r"].Same(configured) && !reflect.DeepEqual(second, state) {
				t.Fatalf("%+v has a diff to %+v", second.Role, state.Role)
			}
		}
	})
}

func TestFailedApplyKeepsARoleInItsBlock(t *testing.T) {
	asBlock := map[string]bool{"r": true}
	state := declare(map[string]string{"r": `{"run_as":["a"]}`}, asBlock)
	planned := declare(map[string]string{"r": `{"run_as":["b"]}`}, asBlock)
	raced := role.Role{RunAs: []string{"e\u0301"}}
	NewRoleSet().record(state, planned, state.set(), planned.set(), reconcile.Outcome[role.Role]{Held: item.Bodies[role.Role]{"r": raced}})
	if len(state.RolesJSON.V) > 0 || !state.set().Items["r"].Same(raced) {
		t.Errorf("the state is %+v", state)
	}
}
