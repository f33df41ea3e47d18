package access_test

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
)

func TestUnapproved(t *testing.T) {
	const onlyName = "'field_security':{'grant':['name']}"
	tests := []struct {
		name, before, after string
		approvals           []string
		want                []string
	}{
		{"one index", indices(entry("a", "read")), indices(entry("a b c", "read")), []string{indices(entry("b*", "read"))}, []string{"gains read on c, unfiltered"}},
		{
			"write does not approve the loss of a filter",
			indices(entry("hr-*", "read", teamA)), indices(entry("hr-*", "read", teamA), entry("hr-*", "write")),
			[]string{indices(entry("hr-*", "write"))}, []string{"gains all documents on hr-*, unfiltered"},
		},
		{
			"approvals do not fuse", "{}", indices(entry("hr-*", "read write")),
			[]string{indices(entry("hr-*", "write")), indices(entry("hr-*", "read", teamA))}, []string{"gains all documents on hr-*, unfiltered"},
		},
		{
			"one more tenant", indices(entry("o", "read", teamA, onlyName)), indices(entry("o", "read", teamA, onlyName), entry("o", "read", teamB, onlyName)),
			[]string{indices(entry("o", "read", teamB))}, nil,
		},
		{
			"one more tenant is not more fields for the old one",
			indices(entry("o", "read", teamA, onlyName)), indices(entry("o", "read", teamA, onlyName), entry("o*", "read", teamB)),
			[]string{indices(entry("o*", "read", teamB))},
			[]string{"gains all fields on o*", `gains documents on o* where team is "b"`},
		},
		{
			"what cannot be compared, by the identical grant", indices(entry("a", "read")), indices(entry("a", "read"), entry("*/b", "read future")),
			[]string{indices(entry("*/b", "read future"))}, nil,
		},
	}
	for _, test := range tests {
		var approvals []role.Role
		for _, text := range test.approvals {
			approvals = append(approvals, parse(t, text))
		}
		if got := report.Sentences(access.Unapproved(parse(t, test.before), parse(t, test.after), approvals, nil)); !slices.Equal(got, test.want) {
			t.Errorf("%s:\n got %q\nwant %q", test.name, got, test.want)
		}
	}
}

// beyondEach gives a request with a field of a document that e allows, and no limit does when taken alone.
func (e evaluator) beyondEach(limits []evaluator) string {
	for request := range e.flat {
		if !slices.ContainsFunc(limits, func(limit evaluator) bool { return limit.flat[request] }) {
			return request
		}
	}
	for request, seen := range e.indices {
		for document := range seen.documents.BitLen() {
			var left big.Int
			left.Set(&seen.fields)
			for _, limit := range limits {
				if allowed := limit.indices[request]; allowed != nil && allowed.documents.Bit(document) == 1 {
					left.AndNot(&left, &allowed.fields)
				}
			}
			if seen.documents.Bit(document) == 1 && left.Sign() != 0 {
				return request
			}
		}
	}
	return ""
}

// drawChange gives a change, with approvals that resemble it closely enough to pass it now and then.
func drawChange(t *rapid.T, patterns []string) (before, after role.Role, approvals []role.Role) {
	d := drawer{t, some(patterns...)}
	section := d.pick(10)
	before = d.edit(role.Role{}, section)
	after = d.edit(d.edit(before, section), section)
	for range 1 + d.pick(2) {
		approval := d.edit(after, section)
		if len(after.Indices) > 0 && d.pick(2) == 0 {
			approval.Indices = after.Indices[d.pick(len(after.Indices)):][:1]
		}
		approvals = append(approvals, approval)
		t.Logf("approval: %s", approval.Document())
	}
	t.Logf("before: %s\nafter:  %s", before.Document(), after.Document())
	return before, after, approvals
}

func TestWhatPassesIsAllowedByTheOldRoleOrOneApproval(t *testing.T) {
	var approved, refused, wronglyRefused int
	rapid.Check(t, func(t *rapid.T) {
		before, after, approvals := drawChange(t, wildcardsAndRegexes)
		limits := []evaluator{evaluate(before)}
		for _, approval := range approvals {
			limits = append(limits, evaluate(approval))
		}
		switch passes, gained := len(access.Unapproved(before, after, approvals, nil)) == 0, evaluate(after).beyondEach(limits); {
		case passes && gained != "":
			t.Fatalf("%q passed", gained)
		case passes && len(access.Gains(before, after, nil)) > 0:
			approved++
		case !passes && gained == "":
			wronglyRefused++
		case !passes:
			refused++
		}
	})
	t.Logf("%d widenings approved, %d rightly refused, %d wrongly", approved, refused, wronglyRefused)
}
