package plan

import "testing"

// tidying changes a writer's logs* to logs-*, and leaves the other roles as they are.
func tidying(forbidden string, others ...option) roleProposal {
	return update(
		set("", append(others, with("writer", entry("logs*", "create_doc")))...),
		set("", append(others, with("writer", entry("logs-*", "create_doc")), forbid(forbidden))...))
}

func heldByAnn(names ...string) Impact {
	return Impact{AreHoldersKnown: true, Combinations: []Combination{{`user "ann"`, names}}}
}

func TestLifts(t *testing.T) {
	reader := with("reader", entry("logs-*", "read", teamA))
	withOutsider := heldByAnn("outsider", "writer")
	withOutsider.OtherRoles = roleBodies{"outsider": ofEntries(entry("logs-*", "read", teamA))}
	const liftsFilter = "writer, with reader: lifts its filter on logs-*"
	tests := []struct {
		name     string
		proposal roleProposal
		impact   Impact
		lifts    []string // between the set's own roles
		refusal  string
	}{
		{
			name:     "a filter",
			proposal: tidying("*", reader),
			impact:   heldByAnn("reader", "writer"),
			lifts:    []string{liftsFilter},
			refusal:  liftsFilter + `, for user "ann" … "REASON" = `,
		},
		{
			name:     "a field list",
			proposal: tidying("*", with("reader", entry("logs-*", "read", onlyName))),
			impact:   heldByAnn("reader", "writer"),
			lifts:    []string{"writer, with reader: lifts its field list on logs-*"},
			refusal:  "lifts its field list",
		},
		{
			name:     "nobody holds both",
			proposal: tidying("*", reader, with("other")),
			impact:   heldByAnn("other", "writer"),
			lifts:    []string{liftsFilter},
		},
		{
			name:     "only the reader is under the gate",
			proposal: tidying("reader", reader),
			impact:   heldByAnn("reader", "writer"),
			lifts:    []string{liftsFilter},
			refusal:  liftsFilter,
		},
		{
			name:     "neither is under the gate",
			proposal: tidying("other", reader),
			impact:   heldByAnn("reader", "writer"),
			lifts:    []string{liftsFilter},
		},
		{
			name:     "the other role is outside the set",
			proposal: tidying("*"),
			impact:   withOutsider,
			refusal:  `writer, with outsider: lifts its filter on logs-*, for user "ann"`,
		},
		{
			name:     "a third role shows everything already",
			proposal: tidying("*", reader, with("auditor", entry("*", "read"))),
			impact:   heldByAnn("auditor", "reader", "writer"),
			lifts:    []string{liftsFilter},
		},
		{
			name: "the reader is the one that is tidied",
			proposal: update(
				set("", with("reader", entry("logs*", "read", teamA)), with("writer", entry("logs-*", "create_doc"))),
				set("", reader, with("writer", entry("logs-*", "create_doc")), forbid("*"))),
			impact:  heldByAnn("reader", "writer"),
			lifts:   []string{"reader, with writer: is freed of its own filter on logs-*"},
			refusal: "is freed of its own filter",
		},
		{
			name:     "the reader has an action in place of read",
			proposal: tidying("*", with("reader", entry("logs-*", "indices:data/read/search", teamA))),
			impact:   heldByAnn("reader", "writer"),
			lifts:    []string{liftsFilter},
			refusal:  liftsFilter,
		},
		{
			name: "the writer's filter is not known yet",
			proposal: update(
				set("", with("reader", entry("logs*", "read", teamA)), with("writer", entry("logs*", "create_doc", teamA))),
				set("", reader, with("writer", entry("logs-*", "create_doc")), forbid("*"))).but(unknownValues("writer")),
			impact: heldByAnn("reader", "writer"),
		},
		{
			name: "the filter was lifted before",
			proposal: update(
				set("", reader, with("writer", entry("logs-*", "write"))),
				set("", reader, with("writer", entry("logs-*", "create_doc")), forbid("*"))),
			impact: heldByAnn("reader", "writer"),
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			planned, problems := gate(test.proposal, "", test.impact)
			var lifts []string
			for _, change := range planned.Changes {
				for _, lift := range change.Lifts {
					lifts = append(lifts, change.Name+", "+lift.Phrase().String())
				}
			}
			wantLines(t, lifts, test.lifts...)
			wantRefusal(t, problems, test.refusal)
		})
	}
}

func TestUnreadableHoldersAreAWarning(t *testing.T) {
	_, problems := gate(tidying("*"), "", Impact{})
	wantProblems(t, problems, `warning: Cannot tell who holds 1 role together with others … "writer"`)
}

func TestHoldersAreNeededOnlyWhenALiftIsPossible(t *testing.T) {
	writer := with("a", entry("logs-*", "write"))
	for name, p := range map[string]roleProposal{
		"no change":              update(set("", writer), set("", writer, forbid("*"))),
		"no gate":                tidying(""),
		"a cluster privilege":    update(set("a"), set("a=monitor", forbid("*"))),
		"a read without limits":  create(set("", with("a", entry("logs-*", "read")), forbid("*"))),
		"less on the same names": update(set("", writer), set("", with("a", entry("logs-*", "create_doc")), forbid("*"))),
		"a deletion":             update(set("", writer), set("", forbid("*"))),
	} {
		t.Run(name, func(t *testing.T) { wantLines(t, p.Desired.Lifters(decide(p, "").Changes)) })
	}
	p := tidying("*")
	wantLines(t, p.Desired.Lifters(decide(p, "").Changes), "writer")
}
