package reconcile

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/elastic/transport"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

func TestThousandsOfFailuresGiveABoundedErrorForEachCause(t *testing.T) {
	tests := map[string]struct {
		kind, reason string // ROLE is the role's name
		wantErrors   int
	}{
		"a block":           {"cluster_block_exception", "blocked by: [FORBIDDEN/8/index write (api)];", 1},
		"changing figures":  {"circuit_breaking_exception", "would be [ROLE] bytes", 1},
		"the document's ID": {"document_parsing_exception", "failed in document with id 'role-ROLE'", 1},
		"a cause for each":  {"parse_exception", "unknown privilege [ROLE]", mostCauses + 1},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			itemErrors := elastic.ItemErrors{}
			for i := range 2000 {
				name := fmt.Sprintf("r%04d", i)
				itemErrors[name] = &transport.ServerError{Type: test.kind, Reason: strings.ReplaceAll(test.reason, "ROLE", name)}
			}
			report := new(Reconciler[role.Role]).explainFailures("write", lists.SortedKeys(itemErrors), itemErrors)
			if len(report) != test.wantErrors {
				t.Fatalf("%d errors", len(report))
			}
			last, count := report[len(report)-1], 2001-test.wantErrors
			if !strings.HasPrefix(last.Summary, fmt.Sprintf("Cannot write %d roles", count)) ||
				!strings.HasSuffix(last.Message, fmt.Sprintf("and %d more.", count-mostNames)) || len(last.Message) > 1000 {
				t.Errorf("%s\n%.2000s", last.Summary, last.Message)
			}
		})
	}
}
