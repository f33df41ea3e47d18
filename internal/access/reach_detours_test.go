package access_test

import (
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/report"
)

func TestAnEntryThatAllowsBulkRequestsLiftsTheLimitsOfUpdates(t *testing.T) {
	filtered, fewFields := entry("hr-*", "write", tenants("'a'")), entry("hr-*", "index", grant("'name'"))
	tests := []struct {
		name, role string
		reads      bool
	}{
		{"a query alone", indices(filtered), false},
		{"a query, beside delete", indices(filtered, entry("hr-1", "delete")), true},
		{"a field list, beside create_doc", indices(fewFields, entry("*", "create_doc")), true},
		{"a query, beside create with a field list", indices(filtered, entry("hr-1", "create", grant("'name'"))), true},
		{"all with a query, beside delete", indices(entry("hr-*", "all", tenants("'a'")), entry("hr-1", "delete")), true},
		{"two queries", indices(filtered, entry("hr-1", "delete", tenants("'b'"))), false},
		{"two field lists", indices(fewFields, entry("hr-1", "delete", grant("'name'"))), false},
		{"delete on other indices", indices(filtered, entry("logs-*", "delete")), false},
		{"beside monitor", indices(filtered, entry("hr-1", "monitor")), false},
	}
	salary := access.NewUncheckedQuestion(parse(t, indices(entry("hr-*", "read", grant("'salary'")))))
	for _, test := range tests {
		ways := report.WayTexts(access.Prepare(parse(t, test.role)).Ways(salary))
		isUpdate := func(way string) bool { return strings.Contains(way, "_update") }
		if slices.ContainsFunc(ways, isUpdate) != test.reads {
			t.Errorf("%s: got %q, want reading by update to be %t", test.name, ways, test.reads)
		}
	}
}
