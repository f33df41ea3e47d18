package roleset

import (
	"reflect"
	"testing"

	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"

	"terraform-provider-esroles/internal/reconcile"
	"terraform-provider-esroles/internal/role"
)

// anyEntries draws from so few values that two draws often mean the same.
func anyEntries(t *rapid.T, count int) *model {
	list := func(choices ...string) textList {
		return listOf(rapid.SliceOfN(rapid.SampledFrom(choices), 1, 3).Draw(t, "list"), known)
	}
	entries := make([]value[indicesBlock], count)
	for i := range entries {
		entries[i] = known(indicesBlock{Names: list("a", "a", "b"), Privileges: list("read", "READ", "none")})
	}
	return &model{Role: known(map[string]value[roleBlock]{"r": known(roleBlock{Indices: known(entries)})})}
}

func TestSecondPlanKeepsThePromisesOfTheFirst(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 50 {
			count := rapid.IntRange(1, 2).Draw(t, "entries")
			state, second := anyEntries(t, count), anyEntries(t, count)
			configured := second.roles()["r"]
			wire, _ := encode(second)
			first, _ := decode(wire)
			entry := &first.Role.v["r"].v.Indices.v[rapid.IntRange(0, count-1).Draw(t, "entry")].v
			rapid.SampledFrom([]func(){
				entry.Names.makeUnknown, entry.Names.v[0].makeUnknown, entry.Privileges.v[0].makeUnknown,
			}).Draw(t, "unknown")()

			first.keepPriorSpelling(state)
			second.keepPriorSpelling(state)
			var f fit
			fitEntries(fitIndices)(&f, new(first.Role.v["r"].v.Indices), second.Role.v["r"].v.Indices)
			if f.hasOtherShape || len(f.differing) > 0 {
				t.Fatalf("the plan %+v became %+v", first.Role, second.Role)
			}
			if !role.Same(second.roles()["r"], configured) {
				t.Fatalf("%+v is planned as %+v", configured, second.Role)
			}
			if role.Same(state.roles()["r"], configured) && !reflect.DeepEqual(second, state) {
				t.Fatalf("%+v has a diff to %+v", second.Role, state.Role)
			}
		}
	})
}

func TestEveryTextSurvivesInABlock(t *testing.T) {
	for _, meant := range []string{"", "caf\u00e9", "cafe\u0301", `not-NFC:"cafe\u0301"`, `not-NFC:"a"`, `not-NFC:"\xff"`} {
		if held := norm.NFC.String(toBlockText(meant)); fromBlockText(held) != meant {
			t.Errorf("%+q is held as %+q, which means %+q", meant, held, fromBlockText(held))
		}
	}
}

func TestFailedApplyKeepsARoleInItsBlock(t *testing.T) {
	asBlock := map[string]bool{"r": true}
	state := declare(map[string]string{"r": `{"run_as":["a"]}`}, asBlock)
	planned := declare(map[string]string{"r": `{"run_as":["b"]}`}, asBlock)
	raced := role.Role{RunAs: []string{"e\u0301"}}
	state.record(reconcile.Outcome{Held: reconcile.Roles{"r": raced}}, state.set(), planned, planned.set())
	if len(state.RolesJSON.v) > 0 || !role.Same(state.roles()["r"], raced) {
		t.Errorf("the state is %+v", state)
	}
}
