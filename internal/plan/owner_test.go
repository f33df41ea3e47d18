package plan

import (
	"strings"
	"testing"

	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/sketch"
)

func owner(name string) option { return func(s *roleSet) { s.Owner = name } }

// foundWithOwner notes that the last refresh found the role a with another owner than the set's, or with none.
func foundWithOwner(name string) option {
	return func(s *roleSet) { s.Memory.Owners = Owners{"a": name} }
}

// ownedOnServer is onServer, where the roles that are new to the set have this owner.
func ownedOnServer(p roleProposal, words, owner string) roleObservation {
	seen := onServer(p, words)
	for _, existing := range seen.Existing {
		if existing != nil {
			existing.Owner = owner
		}
	}
	return seen
}

func TestOwnersDecideVerdictsAndRefusals(t *testing.T) {
	us, ours := owner("us"), set("a", owner("us"))
	taken := set("a", us, foundWithOwner("them"))
	disabled := marked("a", item.Flags{Disabled: true})
	const (
		refused  = `error: Role belongs to another owner … "them" … "a" … add its name to overwrite`
		takeover = "warning: Taking over 1 role"
		hidden   = "warning: Deletions cannot be shown yet"
		stuck    = `warning: Cannot change the owner of 1 role … "a"`
	)
	tests := []struct {
		name                string
		proposal            roleProposal
		server, serverOwner string
		want                string // the verdict of a, then "only" if just its owner changes, and any other owner
		problems            string
	}{
		{"its own", update(ours, ours), "", "", "noop", ""},
		{"an owner is added", update(set("a"), ours), "", "", "updated only", ""},
		{"an owner is changed", update(ours, set("a", owner("new"))), "", "", "updated only", ""},
		{"an owner is removed", update(ours, set("a")), "", "", "updated only", ""},
		{"an owner is added with an edit", update(set("a=all"), ours), "", "", "updated", ""},
		{"the mark was removed by hand", update(set("a", us, foundWithOwner("")), ours), "", "", "updated only", ""},

		{"nobody's", create(ours), "a", "", "updated only", takeover},
		{"of the same owner", create(ours), "a", "us", "noop", takeover + " … that set deletes it … different owner"},
		{"another's, with the same content", create(ours), "a", "them", "updated only them", refused},
		{"another's, with other content", create(ours), "a=all", "them", "updated them", refused},
		{"another's, in a set without an owner", create(set("a")), "a", "them", "updated only them", refused},
		{"another's, under overwrite", create(set("a", us, overwrite("a"))), "a", "them", "updated only them", takeover},
		{"another's, beside overwrite", create(set("a", us, overwrite("b"))), "a", "them", "updated only them", refused},
		{"of the set's old owner", update(set("", owner("them")), ours), "a", "them", "updated only them", refused},

		{"taken, and still declared", update(taken, ours), "", "", "updated only them", refused},
		{"taken back", update(taken, set("a", us, overwrite("a"))), "", "", "updated only them", ""},
		{"taken, and dropped", update(taken, set("", us, maxDeletions(0))), "", "", "released them", ""},
		{"taken, and dropped under overwrite", update(taken, set("", us, overwrite("*"), prune("*"))), "a", "", "released them", ""},
		{"taken from a set without an owner", update(set("a", foundWithOwner("them")), set("")), "", "", "released them", ""},
		{"dropped with the owner", update(ours, set("")), "", "", "deleted", ""},

		{"disabled", update(set("a", disabled), ours), "", "", "noop", stuck},
		{"disabled, and taken", update(set("a", us, foundWithOwner("them"), disabled), ours), "", "", "noop them", stuck},
		{"disabled, taken and edited", update(set("a=all", us, foundWithOwner("them"), disabled), ours), "", "", "updated them", refused},

		{"an unknown owner", update(ours, set("a")).but(Unknown{Owner: true}), "", "", "undecided", hidden},
		{"an unknown owner may be theirs", create(set("a")).but(Unknown{Owner: true}), "a", "them", "undecided", takeover + "\n" + hidden},
		{"an unknown owner hides a drop", update(ours, set("")).but(Unknown{Owner: true}), "", "", "", hidden},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			seen := ownedOnServer(test.proposal, test.server, test.serverOwner)
			var change Change[role.Role]
			if changes := Decide(test.proposal, seen).Changes; changes.Has("a") {
				change = changes[0]
			}
			got := string(change.Verdict)
			if change.ChangesOnlyOwner {
				got += " only"
			}
			sketch.WantLines(t, strings.Fields(got+" "+change.OtherOwner), strings.Fields(test.want)...)
			sketch.WantProblems(t, guard(test.proposal, seen, nil), oneInEachLine(test.problems)...)
		})
	}
}

func TestPruneLivesBesideAnotherOwner(t *testing.T) {
	ours := set("a", owner("us"))
	holder, theirPrune := update(ours, ours), create(set("", prune("*"), owner("them")))
	const pruned = "error: Role declared by one set and pruned by another"
	tests := []struct {
		name          string
		holder, rival roleProposal
		problems      string
	}{
		{"a marked role", holder, theirPrune, ""},
		{"a new role", create(ours), theirPrune, ""},
		{"a rival without an owner", holder, create(set("", prune("*"))), ""},
		{"an unknown prune", holder, create(set("", owner("them"))).but(Unknown{Prune: sketch.Patterns("*")}), ""},
		{"the same owner", holder, create(set("", prune("*"), owner("us"))), pruned},
		{"a holder without an owner", update(set("a"), set("a")), theirPrune, pruned},
		{"a role that is not marked yet", update(set("a"), ours), theirPrune, pruned},
		{"a rival whose owner is unknown", holder, create(set("", prune("*"))).but(Unknown{Owner: true}), pruned},
		{"a holder whose owner is unknown", update(ours, set("a")).but(Unknown{Owner: true}), theirPrune, pruned},
		{"declared twice", holder, create(set("a", owner("them"), overwrite("a"))), "error: Role declared by two sets"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			holder, rival := claimOf(test.holder), claimOf(test.rival)
			sketch.WantProblems(t, GuardClaims(holder, []Claim[role.Role]{rival}), oneInEachLine(test.problems)...)
			sketch.WantProblems(t, GuardClaims(rival, []Claim[role.Role]{holder}), oneInEachLine(test.problems)...)
		})
	}
}

func oneInEachLine(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' })
}

// This is private data after a refresh that found a taken by another owner, and b unmarked. It never changes.
const memoryWithOwners = `{"owners":{"a":"them","b":""}}`

func TestMemoryWithOwnersOpensWhole(t *testing.T) {
	memory, err := DecodeMemory[role.Role]([]byte(memoryWithOwners))
	if err != nil {
		t.Fatal(err)
	}
	state := roleSet{Items: sketch.Roles("a b c"), Owner: "us", Memory: memory}
	sketch.WantLines(t, []string{state.OwnerOf("a"), state.OwnerOf("b"), state.OwnerOf("c")}, "them", "", "us")
	if again, err := memory.WithoutPlan().Encode(); string(again) != memoryWithOwners || err != nil {
		t.Errorf("got %s, %v", again, err)
	}
}
