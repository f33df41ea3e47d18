package access_test

import (
	"slices"
	"testing"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/report"
)

var namesOnCluster = []indexname.Name{
	{Name: "pay-1", Kind: "index", Indices: []string{"pay-1"}},
	{Name: "pay-2", Kind: "index", Indices: []string{"pay-2"}},
	{Name: "other", Kind: "index", Indices: []string{"other"}},
	{Name: "comp", Kind: "alias", Indices: []string{"pay-1"}},
	{Name: "staff", Kind: "alias", Indices: []string{"other", "pay-1", "pay-2"}},
	{Name: "misc", Kind: "alias", Indices: []string{"other"}},
	{Name: "pay-log", Kind: "data stream", Indices: []string{".ds-1"}},
	{Name: ".ds-1", Kind: "backing index", Indices: []string{".ds-1"}},
}

func TestWaysThroughOtherNames(t *testing.T) {
	onlyName := grant("'name'")
	tests := []struct {
		name, asked, role string
		want              []string
	}{
		{"an alias", "pay-*", indices(entry("comp", "read")), []string{"read on pay-1 through alias comp"}},
		{"a pattern of aliases", "pay-*", indices(entry("s*", "read", teamA)), []string{"read on pay-1 and pay-2 through alias staff, filtered"}},
		{"an alias of other data", "pay-*", indices(entry("misc other", "read")), nil},
		{"an alias that hides the field", "pay-*", indices(entry("comp", "read", onlyName)), nil},
		{"a pattern that needs no alias", "pay-1", indices(entry("*", "read")), []string{"read on *"}},
		{"a regular expression that needs one of two aliases", "pay-*", indices(entry("/pay-1|comp|st.*f/", "read")),
			[]string{"read on /pay-1|comp|st.*f/", "read on pay-1 and pay-2 through alias staff"}},
		{"the index of an alias", "comp", indices(entry("pay-1", "read")), []string{"read on comp through index pay-1"}},
		{"a backing index", "pay-*", indices(entry(".ds-*", "read")), []string{"read on pay-log through backing index .ds-1"}},
		{"a data stream", ".ds-*", indices(entry("pay-*", "read")), []string{"read on .ds-1 through data stream pay-log"}},
		{"updating", "pay-*", indices(entry("comp", "index")),
			[]string{"index on pay-1 through alias comp reads whole documents through _update: use create_doc or create in its place"}},
		{"updating in bulk by two names", "pay-*", indices(entry("*", "index", teamA, onlyName), entry("comp", "create_doc")),
			[]string{"index on * reads whole documents through _update: use create_doc or create in its place"}},
		{"a sum by two names", "pay-*", indices(entry("pay-1", "read", teamA), entry("comp", "read", onlyName)),
			[]string{"read on pay-1 together with read on pay-1 through alias comp", "read on pay-1, filtered"}},
		{"a sum by two patterns", "pay-*", indices(entry("pay-1", "read", teamA), entry("pay-*", "read", onlyName)),
			[]string{"read on pay-1 together with read on pay-*", "read on pay-1, filtered"}},
		{"no sum of two indices", "pay-*", indices(entry("pay-2", "read", teamA), entry("comp", "read", onlyName)),
			[]string{"read on pay-2, filtered"}},
	}
	for _, test := range tests {
		question := access.NewUncheckedQuestion(parse(t, indices(entry(test.asked, "read", grant("'salary'"))))).Through(namesOnCluster)
		if got := report.WayTexts(access.Prepare(parse(t, test.role)).Ways(question)); !slices.Equal(got, test.want) {
			t.Errorf("%s:\n got %q\nwant %q", test.name, got, test.want)
		}
	}
}

func TestMayRunAs(t *testing.T) {
	got := access.MayRunAs([]string{"a*", "/b.b/", "nobody"}, []string{"ann", "bob", "bobby", "cho"})
	if want := []string{"ann", "bob"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
