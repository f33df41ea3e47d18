package conformance

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
)

var (
	holderEdits = flag.Int("holder-edits", 120, "how many edits of roles are tried by signing in; a third with -short")
	holderSeed  = flag.Uint64("holder-seed", 1, "the seed of those edits")
)

const (
	holdersAtOnce      = 4
	editsPerRole       = 10
	maxNeedlessPercent = 4
)

func TestWidenedAndWhoCanAgreeWithWhatHoldersGet(t *testing.T) {
	n := connect(t)
	n.createSampleIndices()
	edits := *holderEdits
	if testing.Short() {
		edits /= 3
	}

	var total tally
	t.Run("holders", func(t *testing.T) {
		for i := range uint64(holdersAtOnce) {
			t.Run(fmt.Sprint(i), func(t *testing.T) {
				t.Parallel()
				editor := roleEditor{rand.New(rand.NewPCG(*holderSeed, i))}
				newEditTrial(t, n, &total).run(editor, edits/holdersAtOnce)
			})
		}
	})

	changes, grown, needless := total.changes.Load(), total.grown.Load(), total.needless.Load()
	t.Logf("%d edits, both ways: %d grew, of which widened missed %d; %d (%.2f%%) were flagged with no growth seen",
		changes/2, grown, total.missed.Load(), needless, 100*float64(needless)/float64(changes))
	t.Logf("who_can was asked %d times about access that a holder had", total.asked.Load())
	if grown < changes/10 {
		t.Error("too few changes were seen to grow for the test to mean anything")
	}
	if 100*needless >= maxNeedlessPercent*changes {
		t.Errorf("%d%% or more of the changes were flagged with no growth seen", maxNeedlessPercent)
	}
}

type tally struct{ changes, grown, missed, needless, asked atomic.Int64 }

// editTrial is one holder, whose role is rewritten again and again.
type editTrial struct {
	node
	*tally
	holder     client
	privileges map[string]abilities        // by part of a role
	questions  map[string]*access.Question // by body
}

func newEditTrial(t *testing.T, n node, total *tally) *editTrial {
	n.t = t
	return &editTrial{n, total, n.holderOf(`{}`), map[string]abilities{}, map[string]*access.Question{}}
}

// run starts each edit from the result of the last, so that a role is observed only once, and judges it both ways.
func (e *editTrial) run(editor roleEditor, edits int) {
	var draft draftRole
	var before observedRole
	for i := range edits {
		if i%editsPerRole == 0 {
			draft = editor.newRole()
			before = e.hold(draft)
		}
		for encode(e.t, draft) == before.body {
			draft = editor.edit(draft)
		}
		after := e.hold(draft)
		e.judge(before, after)
		e.judge(after, before)
		before = after
	}
}

type observedRole struct {
	body       string
	configured role.Role
	stored     role.Stored
	abilities  abilities
}

// hold gives the role to the holder, and checks who_can against what the holder then gets.
func (e *editTrial) hold(draft draftRole) observedRole {
	body := encode(e.t, draft)
	e.replaceRoleOf(e.holder, body)

	seen := abilities{}
	maps.Copy(seen, e.privilegesFrom(draftRole{Cluster: draft.Cluster}, aboutCluster))
	maps.Copy(seen, e.privilegesFrom(draftRole{Indices: draft.entriesWithoutLimits()}, aboutIndices))
	e.holder.observeSearch(seen)
	e.holder.observeUpdates(seen)
	e.holder.observeMappings(seen)
	e.holder.observeRewrites(seen)

	observed := observedRole{body, e.parse(body), e.storedRole(), seen}
	e.checkWhoCan(observed)
	return observed
}

// privilegesFrom asks once for each part of a role that decides the answer, since _has_privileges is slow.
func (e *editTrial) privilegesFrom(part draftRole, about object) abilities {
	key := encode(e.t, part)
	if e.privileges[key] == nil {
		e.privileges[key] = e.holder.heldPrivileges(about)
	}
	return e.privileges[key]
}

func (e *editTrial) parse(body string) role.Role {
	parsed, problems := role.ParseText(e.expand(body))
	if len(problems) > 0 {
		e.t.Fatalf("%s: %v", body, problems)
	}
	return parsed
}

func (e *editTrial) storedRole() role.Stored {
	name := e.holder.username + "_0"
	got := e.mustSend(http.MethodGet, "/_security/role/"+name, "")
	document, err := jsontree.Parse(string(decode[map[string]json.RawMessage](e.t, got.body)[name]))
	if err != nil {
		e.t.Fatal(err)
	}
	stored, err := role.ParseStored(document)
	if err != nil {
		e.t.Fatal(err)
	}
	return stored
}

func (e *editTrial) judge(before, after observedRole) {
	gains, _ := access.CompareStored(before.stored, after.configured, nil)
	example, grew := after.abilities.beyond(before.abilities)
	e.changes.Add(1)
	if grew {
		e.grown.Add(1)
	}
	switch isFlagged := len(gains) > 0; {
	case grew && !isFlagged:
		e.missed.Add(1)
		e.t.Errorf("widened misses %+v\nbefore %s\nafter  %s", example, before.body, after.body)
	case isFlagged && !grew:
		e.needless.Add(1)
		e.t.Logf("no growth seen for %q\nbefore %s\nafter  %s", report.Sentences(gains), before.body, after.body)
	}
}

func (e *editTrial) checkWhoCan(observed observedRole) {
	inAnyDocument := abilities{}
	for seen := range observed.abilities {
		seen.document = ""
		inAnyDocument[seen] = true
	}
	evidence := map[string]ability{} // by question
	for seen := range inAnyDocument {
		for _, body := range questionsAbout(seen) {
			evidence[body] = seen
		}
	}
	prepared := access.Prepare(observed.configured)
	for body, seen := range evidence {
		e.asked.Add(1)
		if len(prepared.Ways(e.question(body))) == 0 {
			e.t.Errorf("who_can misses %+v\nrole   %s\naccess %s", seen, observed.body, body)
			return
		}
	}
}

// questionsAbout gives the questions whose answer must list a role with the ability.
func questionsAbout(a ability) []string {
	const aboutField = `{"indices":[{"names":[%q],"privileges":["read"],"field_security":{"grant":[%q]}}]}`
	switch parent, _, hasParent := strings.Cut(a.field, "."); {
	case a.index == "":
		return []string{fmt.Sprintf(`{"cluster":[%q]}`, a.privilege)}
	case a.privilege != "":
		return []string{fmt.Sprintf(`{"indices":[{"names":[%q],"privileges":[%q]}]}`, a.index, a.privilege)}
	case a.request != "search" && a.request != "update":
		return nil // it shows no value
	case hasParent:
		return []string{fmt.Sprintf(aboutField, a.index, a.field), fmt.Sprintf(aboutField, a.index, parent)}
	default:
		return []string{fmt.Sprintf(aboutField, a.index, a.field)}
	}
}

func (e *editTrial) question(body string) *access.Question {
	if e.questions[body] == nil {
		question, problems := access.NewQuestion(e.parse(body))
		if len(problems) > 0 {
			e.t.Fatalf("%s: %v", body, problems)
		}
		e.questions[body] = question
	}
	return e.questions[body]
}
