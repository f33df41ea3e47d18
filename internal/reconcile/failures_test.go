package reconcile

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/elastic/transport"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

func TestThousandsOfFailuresGiveOneShortError(t *testing.T) {
	tests := map[string]struct {
		kind, reason string // ROLE is the role's name
		isOneCause   bool
	}{
		"a block":           {"cluster_block_exception", "blocked by: [FORBIDDEN/8/index write (api)];", true},
		"changing figures":  {"circuit_breaking_exception", "would be [ROLE] bytes", true},
		"the document's ID": {"document_parsing_exception", "failed in document with id 'role-ROLE'", true},
		"a cause for each":  {"parse_exception", "unknown privilege [ROLE]", false},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			itemErrors := elastic.ItemErrors{}
			for i := range 2000 {
				name := fmt.Sprintf("r%04d", i)
				itemErrors[name] = &transport.ServerError{Type: test.kind, Reason: strings.ReplaceAll(test.reason, "ROLE", name)}
			}
			report := new(Reconciler[role.Role]).explainFailures("write", lists.SortedKeys(itemErrors), itemErrors)
			if len(report) != 1 {
				t.Fatalf("%d errors", len(report))
			}
			summary, message := report[0].Summary, report[0].Message
			isOneCause := !strings.Contains(message, "\n\n")
			if summary != "Cannot write 2000 roles" || isOneCause != test.isOneCause || diag.Rows(message) > diag.MostRows+2 {
				t.Errorf("%s\n%.2000s", summary, message)
			}
		})
	}
}
