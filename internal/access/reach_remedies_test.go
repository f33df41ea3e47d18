package access_test

import (
	"strings"
	"testing"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/report"
)

func TestHiddenWaysInSayHowToCloseThem(t *testing.T) {
	fields := func(grant, except string) string {
		return "'field_security':{'grant':[" + grant + "],'except':[" + except + "]}"
	}
	reader := func(limits ...string) string { return indices(entry("hr-*", "read", limits...)) }
	salary := reader(grant("'salary'"))
	const restricted = "'allow_restricted_indices':true"
	tests := []struct{ open, access, says, closed string }{
		{reader(noSalary), salary, "add salary.* to the role's except", reader(hidesSalary)},
		{reader(grant("'*.keyword'")), salary, "take *.keyword out of the role's grant", reader(grant("'name'"))},
		{reader(noSalary), reader(grant("'/salary|wage/'")), "some fields", reader(grant("'name'"))},
		{reader(grant("'salary.net'")), reader(grant("'/salary|wage/'")), "take salary.net out", reader(grant("'name'"))},
		{reader(grant("'name'")), reader(grant("'_pay'")), "add _pay to the role's except", reader(fields("'name'", "'_pay','_pay.*'"))},
		{indices(entry("hr-*", "write")), salary, "write on hr-* reads whole documents", indices(entry("hr-*", "create_doc"))},
		{indices(entry("hr-*", "indices:data/write/*")), salary, "through _update", indices(entry("hr-*", "indices:data/write/bulk"))},
		{indices(entry("hr-*", "index", grant("'a*'")), entry("h*", "index", teamA, fields("'*'", "'a*'"))), salary, "through _update",
			indices(entry("hr-*", "index", grant("'a*'")), entry("logs", "index", teamA))},
		{indices(entry("*", "manage"), entry("mine-*", "read")), salary, "manage on * can add an alias in mine-*",
			indices(entry("*", "view_index_metadata"), entry("mine-*", "read"))},
		{indices(entry(".s*", "create_doc", restricted)), salary, "writes to the security index", indices(entry(".s*", "create_doc"))},
		{indices(entry("*", "all", restricted)), "{'run_as':['a']}", "writes to the security index", indices(entry("*", "read auto_configure", restricted))},
		{"{'cluster':['cluster:admin/xpack/security/role']}", salary, "can grant itself anything",
			"{'cluster':['cluster:admin/xpack/security/api_key/invalidate','cluster:admin/xpack/security/profile/get']}"},
		{kibana("'all'"), kibana("'feature_dashboard.all'"), "all on space:a", kibana("'reserved_ml_user','reserved_monitoring'")},
	}
	for _, test := range tests {
		question := access.NewUncheckedQuestion(parse(t, test.access))
		if ways := report.WayTexts(access.Prepare(parse(t, test.open)).Ways(question)); !strings.Contains(strings.Join(ways, "\n"), test.says) {
			t.Errorf("%s:\n got %q\nwant %q", test.open, ways, test.says)
		}
		if ways := report.WayTexts(access.Prepare(parse(t, test.closed)).Ways(question)); len(ways) > 0 {
			t.Errorf("%s: got %q", test.closed, ways)
		}
	}
}
