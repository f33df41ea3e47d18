package gate_test

import (
	"errors"
	"testing"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/testing/sketch"
)

// tidying changes a writer's logs* to logs-*, and leaves the other roles as they are.
func tidying(forbidden string, others ...option) roleProposal {
	return update(
		set("", append(others, with("writer", sketch.Entry("logs*", "create_doc")))...),
		set("", append(others, with("writer", sketch.Entry("logs-*", "create_doc")), forbid(forbidden))...))
}

func heldByAnn(names ...string) estate.Estate {
	return estate.Estate{Users: map[string]elastic.User{"ann": {Name: "ann", Roles: names}}}
}

func TestLifts(t *testing.T) {
	reader := with("reader", sketch.Entry("logs-*", "read", sketch.TeamA))
	withOutsider := heldByAnn("outsider", "writer")
	withOutsider.Roles = elastic.Roles{"outsider": {Body: sketch.OfEntries(sketch.Entry("logs-*", "read", sketch.TeamA))}}
	const liftsFilter = "writer, with reader: lifts its filter on logs-*"
	tests := []struct {
		name     string
		proposal roleProposal
		cluster  estate.Estate
		lifts    []string // between the set's own roles
		refusal  string
	}{
		{
			name:     "a filter",
			proposal: tidying("*", reader),
			cluster:  heldByAnn("reader", "writer"),
			lifts:    []string{liftsFilter},
			refusal:  liftsFilter + `, for user "ann" … "REASON" = `,
		},
		{
			name:     "a field list",
			proposal: tidying("*", with("reader", sketch.Entry("logs-*", "read", sketch.OnlyName))),
			cluster:  heldByAnn("reader", "writer"),
			lifts:    []string{"writer, with reader: lifts its field list on logs-*"},
			refusal:  "lifts its field list",
		},
		{
			name:     "nobody holds both",
			proposal: tidying("*", reader, with("other")),
			cluster:  heldByAnn("other", "writer"),
			lifts:    []string{liftsFilter},
		},
		{
			name:     "only the reader is under the gate",
			proposal: tidying("reader", reader),
			cluster:  heldByAnn("reader", "writer"),
			lifts:    []string{liftsFilter},
			refusal:  liftsFilter,
		},
		{
			name:     "neither is under the gate",
			proposal: tidying("other", reader),
			cluster:  heldByAnn("reader", "writer"),
			lifts:    []string{liftsFilter},
		},
		{
			name:     "the other role is outside the set",
			proposal: tidying("*"),
			cluster:  withOutsider,
			refusal:  `writer, with outsider: lifts its filter on logs-*, for user "ann"`,
		},
		{
			name:     "a third role shows everything already",
			proposal: tidying("*", reader, with("auditor", sketch.Entry("*", "read"))),
			cluster:  heldByAnn("auditor", "reader", "writer"),
			lifts:    []string{liftsFilter},
		},
		{
			name: "the reader is the one that is tidied",
			proposal: update(
				set("", with("reader", sketch.Entry("logs*", "read", sketch.TeamA)), with("writer", sketch.Entry("logs-*", "create_doc"))),
				set("", reader, with("writer", sketch.Entry("logs-*", "create_doc")), forbid("*"))),
			cluster: heldByAnn("reader", "writer"),
			lifts:   []string{"reader, with writer: is freed of its own filter on logs-*"},
			refusal: "is freed of its own filter",
		},
		{
			name:     "the reader has an action in place of read",
			proposal: tidying("*", with("reader", sketch.Entry("logs-*", "indices:data/read/search", sketch.TeamA))),
			cluster:  heldByAnn("reader", "writer"),
			lifts:    []string{liftsFilter},
			refusal:  liftsFilter,
		},
		{
			name: "the writer's filter is not known yet",
			proposal: update(
				set("", with("reader", sketch.Entry("logs*", "read", sketch.TeamA)), with("writer", sketch.Entry("logs*", "create_doc", sketch.TeamA))),
				set("", reader, with("writer", sketch.Entry("logs-*", "create_doc")), forbid("*"))).but(unknownValues("writer")),
			cluster: heldByAnn("reader", "writer"),
		},
		{
			name: "the filter was lifted before",
			proposal: update(
				set("", reader, with("writer", sketch.Entry("logs-*", "write"))),
				set("", reader, with("writer", sketch.Entry("logs-*", "create_doc")), forbid("*"))),
			cluster: heldByAnn("reader", "writer"),
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			planned, problems := judgeRoles(test.proposal, "", test.cluster)
			var lifts []string
			for _, change := range planned.Changes {
				for _, lift := range change.Lifts {
					lifts = append(lifts, change.Name+", "+report.LiftPhrase(lift).String())
				}
			}
			sketch.WantLines(t, lifts, test.lifts...)
			wantRefusal(t, problems, test.refusal)
		})
	}
}

func TestHoldersAreNeededOnlyWhenALiftIsPossible(t *testing.T) {
	writer := with("a", sketch.Entry("logs-*", "write"))
	for name, p := range map[string]roleProposal{
		"no change":              update(set("", writer), set("", writer, forbid("*"))),
		"no gate":                tidying(""),
		"a cluster privilege":    update(set("a"), set("a=monitor", forbid("*"))),
		"a read without limits":  create(set("", with("a", sketch.Entry("logs-*", "read")), forbid("*"))),
		"less on the same names": update(set("", writer), set("", with("a", sketch.Entry("logs-*", "create_doc")), forbid("*"))),
		"a deletion":             update(set("", writer), set("", forbid("*"))),
	} {
		if needsHolders(p) {
			t.Errorf("%s needs them", name)
		}
	}
	if !needsHolders(tidying("*")) {
		t.Error("a possible lift does not need them")
	}
}

func needsHolders(p roleProposal) bool {
	planned, _ := judgeRoles(p, "", estate.Estate{})
	return p.Desired.MayRefuseLifts(planned.Changes)
}

func TestLiftByAnAlias(t *testing.T) {
	directory := with("directory", sketch.Entry("pay", "read", sketch.OnlyName))
	reading := func(name string) roleProposal {
		filtered := sketch.Entry(name, "read", sketch.TeamA)
		return update(set("team", directory), set("", directory, with("team", filtered), forbid("*"), approveEntries("*", filtered)))
	}
	known, unread := sketch.Estate("ann=directory,team"), heldByAnn("directory", "team")
	unread.Unread = map[estate.Part]error{estate.IndexNames: errors.New("refused")}

	_, problems := judgeRoles(reading("comp"), "", known)
	wantRefusal(t, problems, `team, with directory: lifts its field list on pay, for user "ann"`)
	_, problems = judgeRoles(reading("logs"), "", known)
	wantRefusal(t, problems, "")
	_, problems = judgeRoles(reading("logs"), "", unread)
	wantRefusal(t, problems, "lifts its field list on pay (could not be compared: the account needs monitor")
}
