package access_test

import (
	"slices"
	"testing"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
)

func except(grants, exceptions string) string {
	return "'field_security':{'grant':[" + grants + "],'except':[" + exceptions + "]}"
}

func TestWhatLimitsDo(t *testing.T) {
	const (
		matchAll     = "'query':{'match_all':{}}"
		actionsDoubt = " (could not be compared: it depends on the version of Elasticsearch)"
		queryDoubt   = " (could not be compared: the queries differ)"
	)
	one := func(privileges string, keys ...string) string { return indices(entry("a", privileges, keys...)) }
	salary := func(bounds string) string { return one("read", "'query':{'range':{'salary':{"+bounds+"}}}") }
	updates := []string{"gains updates on a"}
	tests := []struct {
		name, before, after string
		want                []string
	}{
		{"limits on monitor", one("monitor", teamA, noSalary), one("monitor"), nil},
		{"limits on create_doc", one("create_doc", teamA, noSalary), one("create_doc"), nil},
		{"another query on write", one("write", teamA), one("write", teamB), nil},
		{"monitor still fuses", indices(entry("a", "read", teamA), entry("a", "monitor", teamA)),
			indices(entry("a", "read", teamA), entry("a", "monitor")), []string{"gains all documents on a, unfiltered"}},
		{"fields of a mapping", one("view_index_metadata", noSalary), one("view_index_metadata"), []string{"gains all fields on a"}},

		{"match_all dropped from write", one("write", matchAll), one("write"), updates},
		{"match_all dropped from read", one("read", matchAll), one("read"), nil},
		{"a query becomes match_all", one("write", teamA), one("write", matchAll), nil},
		{"the last hidden field is shown", one("index", noSalary), one("index", grant("'*'")), updates},
		{"a hidden field still refuses updates", one("write", teamA, noSalary), one("write", noSalary), nil},
		{"one entry lifts the query and another the fields", indices(entry("a*", "write", teamA)),
			indices(entry("a*", "write", teamA), entry("a", "write", noSalary)), updates},
		{"fields add up to all", indices(entry("a", "write", noSalary), entry("a*", "write", grant("'name'"))),
			indices(entry("a", "write", noSalary), entry("a*", "write", grant("'salary'"))), []string{"gains updates on a*"}},
		{"delete lifts the limits of a bulk update", indices(entry("a*", "index", teamA), entry("a", "delete", teamA)),
			indices(entry("a*", "index", teamA), entry("a", "delete")), updates},
		{"query dropped from manage", one("manage", teamA), one("manage"), []string{"gains aliasing and cloning on a", "gains query rewrites on a"}},

		{"a short grant shows an underscore field", one("read", except("'*'", "'_secret'")), one("read", grant("'name'")), []string{"gains field _secret on a"}},
		{"_source is shown again", one("read", except("'*'", "'_source'")), one("read"), []string{"gains all fields on a"}},
		{"_id is shown again", one("read", except("'*'", "'_id'")), one("read", grant("'*'")), []string{"gains field _id on a"}},
		{"an underscore field stays hidden", one("read", except("'*'", "'_secret'")), one("read", except("'name'", "'_secret'")), nil},
		{"another entry showed it already", indices(entry("a", "read", except("'*'", "'_secret'")), entry("a*", "read", grant("'name'"))),
			one("read", grant("'name'")), nil},

		{"a tighter bound", salary("'gte':1"), salary("'gte':2"), nil},
		{"gt and gte change places", salary("'gte':1,'gt':5"), salary("'gt':5,'gte':1"),
			[]string{"may gain documents on a where salary is at least 1 and salary is not above 5" + queryDoubt}},
		{"case_insensitive on _id", one("read", "'query':{'term':{'_id':{'value':'1','case_insensitive':true}}}"), one("read", "'query':{'term':{'_id':'1'}}"),
			[]string{`may gain documents on a where _id is "1" and a term query on _id does not match` + queryDoubt}},

		{"within an action pattern", one("indices:*"), one("read"), []string{"may gain read on a, unfiltered" + actionsDoubt}},
		{"outside an action pattern", one("indices:data/write/*"), one("read"), []string{"gains read on a, unfiltered"}},
		{"within a pattern of cluster actions", "{'cluster':['cluster:*']}", "{'cluster':['monitor_ml']}", nil},
		{"monitor also reads templates", "{'cluster':['cluster:*']}", "{'cluster':['monitor']}", []string{"gains cluster privilege monitor"}},
		{"a writer also updates mappings", one("indices:data/write/*"), one("create_doc"), []string{"gains create_doc on a"}},
		{"within two patterns", one("indices:data/write/* indices:admin/mapping/*"), one("create_doc"),
			[]string{"may gain create_doc on a (could not be compared: action patterns may cover the privilege)"}},
		{"an action of a privilege", one("read"), one("indices:data/read/search"), nil},
		{"an action without the filter", one("read", teamA), one("indices:data/read/search"), []string{"gains all documents on a, unfiltered"}},
		{"an action stands for longer ones", one("create_doc"), one("indices:data/write/index"), []string{"gains indices:data/write/index on a"}},
		{"an action that updates", one("indices:data/write/update", teamA), one("indices:data/write/update"), updates},
		{"an action that carries updates", indices(entry("a*", "index", teamA), entry("a", "indices:data/write/bulk", teamA)),
			indices(entry("a*", "index", teamA), entry("a", "indices:data/write/bulk")), updates},
		{"implied only on the newest", one("read"), one("read_cross_cluster"), []string{"may gain read_cross_cluster on a, unfiltered" + actionsDoubt}},
		{"no example of a restricted index", indices(entry("/~(hr-.*)/", "read")), indices(entry("/~(hr-.*)/", "read", restricted)),
			[]string{"gains read on restricted indices matching /~(hr-.*)/, unfiltered"}},
		{"global retention", "{}", "{'cluster':['manage_data_stream_global_retention']}", []string{"gains cluster privilege manage_data_stream_global_retention"}},
	}
	for _, test := range tests {
		if got := report.Sentences(access.Exceeds(parse(t, test.after), parse(t, test.before))); !slices.Equal(got, test.want) {
			t.Errorf("%s:\n got %q\nwant %q", test.name, got, test.want)
		}
	}
}

func TestUpdatesNeedOneApprovalWithoutLimits(t *testing.T) {
	before, after := parse(t, indices(entry("a", "write", teamA))), parse(t, indices(entry("a", "write")))
	halves := []role.Role{parse(t, indices(entry("a", "write", teamB))), parse(t, indices(entry("a", "write", noSalary)))}
	if got := report.Sentences(access.Unapproved(before, after, halves, nil)); !slices.Equal(got, []string{"gains updates on a"}) {
		t.Errorf("got %q", got)
	}
	if got := access.Unapproved(before, after, []role.Role{parse(t, indices(entry("a*", "index")))}, nil); len(got) > 0 {
		t.Errorf("got %q", report.Sentences(got))
	}
}
