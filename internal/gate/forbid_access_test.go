package gate_test

import (
	"testing"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/gate"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/testing/sketch"
)

func TestForbiddenAccess(t *testing.T) {
	question, problems := access.NewQuestion(sketch.Body(`{"cluster":["manage_security"]}`))
	sketch.WantProblems(t, problems)
	tests := []struct {
		name     string
		proposal roleProposal
		except   string
		want     []string
	}{
		{
			name:     "other access",
			proposal: create(set("a=monitor")),
		},
		{
			name:     "the access, and more than it",
			proposal: create(set("a=manage_security b=all")),
			want:     []string{`error: Roles have forbidden access … forbid_access "security" … a:  … b:  … the rule's except`},
		},
		{
			name:     "a role that has not changed",
			proposal: update(set("a=all"), set("a=all")),
			want:     []string{"error: Roles have forbidden access"},
		},
		{
			name:     "an exception",
			proposal: create(set("admin=all")),
			except:   "adm*",
		},
		{
			name:     "unknown values wait for apply",
			proposal: create(set("a=all")).but(unknownValues("a")),
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			rule := gate.AccessRule{Label: "security", Access: question, Except: sketch.Patterns(test.except)}
			sketch.WantProblems(t, report.ForbiddenAccess(gate.FindForbiddenAccess(test.proposal.proposal(), []gate.AccessRule{rule}, nil)), test.want...)
		})
	}
}
