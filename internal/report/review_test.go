package report

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/effect"
	"terraform-provider-esroles/internal/plan"
	"terraform-provider-esroles/internal/role"
)

func grant(privilege string, names ...string) *role.Role {
	return &role.Role{Indices: []role.IndexEntry{{Names: names, Privileges: []string{privilege}}}}
}

func created(name string, after *role.Role) effect.RoleChange {
	return effect.RoleChange{Change: plan.Change[role.Role]{Name: name, Verdict: plan.Created, After: after}}
}

func deleted(name string, before *role.Role) effect.RoleChange {
	return effect.RoleChange{Change: plan.Change[role.Role]{Name: name, Verdict: plan.Deleted, Before: &role.Stored{Body: *before}}}
}

func updated(name string, before, after *role.Role) effect.RoleChange {
	change := effect.RoleChange{Change: plan.Change[role.Role]{Name: name, Verdict: plan.Updated, Before: &role.Stored{Body: *before}, After: after}}
	change.Gains, change.Losses = access.CompareStored(*change.Before, *after, nil)
	return change
}

func ofUpdate(changes effect.RoleChanges) string {
	return Review(Run[role.Role]{Kind: Roles, Effects: changes})
}

// wantText takes ' for a backtick.
func wantText(t *testing.T, got, want string) {
	t.Helper()
	if diff := cmp.Diff(strings.ReplaceAll(want, "'", "`"), got); diff != "" {
		t.Error(diff)
	}
}

func TestText(t *testing.T) {
	var changes effect.RoleChanges
	for i := range 80 {
		changes = append(changes, updated(fmt.Sprintf("team_%02d", i), grant("read", "a"), grant("read", "a", "refunds-*")))
	}
	admin := grant("read", "hr-*")
	admin.Cluster = []string{"all"}
	repaired, stray := updated("team_ml", grant("all", "*"), &role.Role{}), deleted("team_tmp", grant("all", "hr-*"))
	repaired.LastApplied, stray.IsForeign = repaired.After, true
	changes = append(changes, created("team_ai", grant("read", "ml")), repaired, deleted("team_ml2", grant("READ", "ml")),
		created("team_new", admin), stray, effect.RoleChange{Change: plan.Change[role.Role]{Name: "z", Verdict: plan.Noop}})

	wantText(t, ofUpdate(changes), `2 created, 81 updated, 2 deleted, 1 unchanged.

Allows more:
- 'team_new' is new: cluster privilege all; read on 'hr-*', unfiltered
- 'team_00', 'team_01' and 78 more: gain read on 'refunds-*', unfiltered

Allows less:
- 'team_tmp', made outside Terraform, is deleted: it had all on 'hr-*', unfiltered
- 'team_ml', changed outside Terraform: loses all on '*'

Same access:
- 'team_ai' takes the place of 'team_ml2'
`)
}

func TestRoleThatForgotItsFilterComesFirst(t *testing.T) {
	var changes effect.RoleChanges
	for i := range 41 {
		after := grant("read", "applogs-*")
		if i != 27 {
			after.Indices[0].Query = fmt.Sprintf(`{"term":{"team":%d}}`, i)
		}
		changes = append(changes, updated(fmt.Sprintf("team_%02d", i), &role.Role{}, after))
	}
	wantText(t, ofUpdate(changes), `0 created, 41 updated, 0 deleted, 0 unchanged.

Allows more:
- 'team_27': gains read on 'applogs-*', unfiltered
- 'team_00', 'team_01' and 38 more: gain read on 'applogs-*', filtered
`)
}

func TestRolesThatAreNotWritten(t *testing.T) {
	body := grant("write", "a")
	kept, adopted, taken := updated("kept", &role.Role{}, body), updated("adopted", body, body), updated("taken", body, body)
	kept.Verdict, adopted.Verdict, taken.Verdict = plan.Noop, plan.Noop, plan.Noop
	kept.LastApplied, adopted.WasStray, adopted.IsNewToSet, taken.IsNewToSet = &role.Role{}, true, true, true
	wantText(t, ofUpdate(effect.RoleChanges{adopted, kept, taken}), `0 created, 0 updated, 0 deleted, 3 unchanged.

Allows more:
- 'adopted', made outside Terraform and now declared, is new: write on 'a'
- 'kept', changed outside Terraform and kept so: gains write on 'a'

Taken over from the server:
- 'taken' allows write on 'a'
`)
}

func TestEditThatLiftsIsNotCalledHarmless(t *testing.T) {
	reader := grant("read", "logs-*")
	reader.Indices[0].Query = `{"term":{"team":"web"}}`
	writer := updated("writer", grant("create_doc", "logs-*", "logs-a"), grant("create_doc", "logs-*"))
	writer.Lifts = access.FindLifts(map[string]access.Edit{
		"reader": {Before: *reader, After: *reader}, "writer": {Before: writer.Before.Body, After: *writer.After},
	}, []string{"writer"})["writer"]
	wantText(t, ofUpdate(effect.RoleChanges{writer}), `0 created, 1 updated, 0 deleted, 0 unchanged.

Allows more:
- 'writer', with 'reader': lifts its filter on 'logs-*'
`)
}

func TestStrayIsNeverARename(t *testing.T) {
	stray := deleted("by_hand", grant("all", "*"))
	stray.IsForeign = true
	if text := ofUpdate(effect.RoleChanges{stray, created("new", grant("all", "*"))}); !strings.Contains(text, "`new` is new: all on `*`") {
		t.Error(text)
	}
}

func TestAnySizeFitsAComment(t *testing.T) {
	for _, padding := range []int{0, 5000} {
		var changes effect.RoleChanges
		for i := range 2000 {
			changes = append(changes, created(fmt.Sprint("new", i), grant("read", fmt.Sprint(i, strings.Repeat("語", padding)))))
		}
		changes = append(changes, created("zz_admin", &role.Role{Cluster: []string{"manage_security"}}), deleted("zz_gone", grant("read", "a")))
		text := ofUpdate(changes)
		if lines := strings.Count(text, "\n"); lines > 200 || len(text) > 65_536 {
			t.Errorf("%d lines and %d bytes", lines, len(text))
		}
		leftOut := fmt.Sprintf("%d more lines", len(changes)-strings.Count(text, "\n- "))
		for _, part := range []string{"Allows more:\n- `zz_admin`", "`zz_gone` is deleted", leftOut} {
			if !strings.Contains(text, part) {
				t.Errorf("the review lacks %q", part)
			}
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const hostile = "`@team <img> [a](b) \x1b[2J\n# x"
	after := grant(hostile, hostile)
	after.Cluster, after.RunAs = []string{hostile}, []string{hostile}
	after.Applications = []role.ApplicationEntry{{Application: hostile, Privileges: []string{hostile}, Resources: []string{hostile}}}
	filtered := func(query string) *role.Role {
		r := grant("read", "a")
		r.Indices[0].Query = query
		return r
	}
	const inJSON = "\"`@team <img>\\u001b\""
	text := ofUpdate(effect.RoleChanges{
		created(hostile, after), updated("a", &role.Role{}, after),
		updated("b", filtered(`{"term":{"f":1}}`), filtered(`{"terms":{`+inJSON+`:[`+inJSON+`]}}`)),
		updated("c", filtered(`{"term":{"f":1}}`), filtered(`{`+inJSON+`:{`+inJSON+`:1}}`)),
	})
	for i, part := range strings.Split(text, "``") {
		if isCode := i%2 == 1; strings.Contains(part, "\x1b") || isCode && strings.Contains(part, "\n") || !isCode && strings.ContainsAny(part, "@<[#") {
			t.Errorf("%q in:\n%s", part, text)
		}
	}
}
