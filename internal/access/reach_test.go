package access_test

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
)

const hidesSalary = "'field_security':{'grant':['*'],'except':['salary','salary.*']}"

func TestReaches(t *testing.T) {
	readHR, salary := indices(entry("hr-*", "read")), indices(entry("hr-*", "read", grant("'salary'")))
	tests := []struct {
		name, role, access string
		want               []string
	}{
		{"patterns", indices(entry("* /h.*/ hr logs-*", "read")), readHR, []string{"read on *", "read on /h.*/"}},
		{"a filter", indices(entry("hr-2024", "read", teamA)), readHR, []string{"read on hr-2024, filtered"}},
		{"other privileges", indices(entry("hr-*", "create delete manage")), readHR, nil},
		{"part of write", indices(entry("hr-*", "create_doc read", noSalary)), indices(entry("hr-*", "write", grant("'salary'"))), []string{"create_doc on hr-*"}},
		{"a hidden field", indices(entry("hr-*", "all", hidesSalary)), salary, nil},
		{"a shown field", indices(entry("hr-*", "read", grant("'s*'"))), salary, []string{"read on hr-*, some fields"}},
		{"fusing", indices(entry("hr-*", "read", noSalary), entry("hr-*", "create")), salary, []string{"read on hr-*"}},
		{"leading none", indices(entry("hr-*", "none read")), readHR, nil},
		{"an action", indices(entry("hr-*", "indices:data/read/search indices:data/write/index")), readHR,
			[]string{"indices:data/read/search on hr-*"}},
		{"a quirk", indices(entry("*/.*/*", "read")), readHR, []string{"read on */.*/*" + quirkDoubt}},
		{"security administration", "{'cluster':['manage_security']}", readHR, []string{"can grant itself anything, with cluster privilege manage_security"}},
		{"global.role", "{'global':{'role':{'manage':{'indices':[" + entry("h*", "read") + "]}}}}", readHR, []string{"read to hand out in global.role on h*"}},
		{"cluster", "{'cluster':['monitor_ml','read_security']}", "{'cluster':['manage']}", []string{"cluster privilege monitor_ml"}},
		{"run_as", "{'run_as':['a*','b']}", "{'run_as':['admin']}", []string{"run_as on a*"}},
		{"remote", remote(entry("hr-*", "read", inEU, noSalary), entry("hr-*", "write", "'clusters':['us']")), remote(entry("hr-*", "read", inEU)),
			[]string{"read on hr-* in remote cluster eu, some fields"}},
		{"local is not remote", readHR, remote(entry("hr-*", "read", inEU)), nil},
		{"Kibana", kibana("'space_read','feature_maps.read','feature_discover.all'"), kibana("'feature_maps.all'"), []string{
			"feature_maps.read on space:a in application kibana-.kibana", "space_read on space:a in application kibana-.kibana",
		}},
	}
	for _, test := range tests {
		if got := report.WayTexts(access.Prepare(parse(t, test.role)).Ways(access.NewUncheckedQuestion(parse(t, test.access)))); !slices.Equal(got, test.want) {
			t.Errorf("%s:\n got %q\nwant %q", test.name, got, test.want)
		}
	}
}

// inCommon gives a request that both allow. Only a search is limited by fields.
func (e evaluator) inCommon(asked evaluator) string {
	for request := range asked.flat {
		if e.flat[request] {
			return request
		}
	}
	for request, wanted := range asked.indices {
		target, isSearch := strings.CutSuffix(request, " search")
		if isSearch && strings.HasPrefix(target, "local ") && e.flat[target+" update in bulk"] {
			return target + " update in bulk"
		}
		seen := e.indices[request]
		if seen != nil && (!isSearch || new(big.Int).And(&seen.fields, &wanted.fields).Sign() != 0) {
			return request
		}
	}
	return ""
}

// evaluateQuestion takes each index entry alone, and only the fields that it names.
func evaluateQuestion(question role.Role) (parts []evaluator) {
	for _, e := range slices.Concat(question.Indices, question.RemoteIndices) {
		alone := role.Role{Indices: []role.IndexEntry{e, e}}
		if e.Clusters != nil {
			alone = role.Role{RemoteIndices: alone.Indices}
		}
		part := evaluate(alone)
		if fs := e.FieldSecurity; fs != nil {
			var picked big.Int
			for field := range universe {
				if isPicked(fs.Grant, field) && !matches(fs.Except, field) {
					picked.SetBit(&picked, 2*field, 1)
				}
			}
			for request := range part.indices {
				part.indices[request] = &sight{fields: picked}
			}
		}
		parts = append(parts, part)
	}
	question.Indices, question.RemoteIndices = nil, nil
	return append(parts, evaluate(question))
}

// isPicked tells whether the patterns match a field, or one that it is a sub-field of.
func isPicked(patterns []string, field int) bool {
	for i, letter := range universe[field] {
		if letter == '.' && matches(patterns, slices.Index(universe, universe[field][:i])) {
			return true
		}
	}
	return matches(patterns, field)
}

func TestNoRoleThatReachesIsLeftOut(t *testing.T) {
	var reaching, others, inDoubt, wronglyListed int
	rapid.Check(t, func(t *rapid.T) {
		d := drawer{t, some(wildcardsAndRegexes...)}
		section := d.pick(10)
		held, question := d.edit(role.Role{}, section), d.edit(role.Role{}, section)
		ways := report.WayTexts(access.Prepare(held).Ways(access.NewUncheckedQuestion(question)))
		allowed := evaluate(held)
		reaches := slices.ContainsFunc(evaluateQuestion(question), func(part evaluator) bool { return allowed.inCommon(part) != "" })
		switch isSure := func(way string) bool { return !strings.Contains(way, "could not be compared") }; {
		case reaches && len(ways) == 0:
			t.Fatalf("%s reaches %s", held.Document(), question.Document())
		case reaches, slices.Contains(held.Cluster, "all"), slices.Contains(held.Cluster, "manage_security"):
			reaching++
		case slices.ContainsFunc(ways, isSure):
			others, wronglyListed = others+1, wronglyListed+1
		case len(ways) > 0:
			others, inDoubt = others+1, inDoubt+1
		default:
			others++
		}
	})
	t.Logf("%d roles reach, all listed; of %d others, %d are listed as in doubt and %d as certain", reaching, others, inDoubt, wronglyListed)
}

func TestMergedRoleAllowsWhatItsHolderGets(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := drawer{t, some(wildcardsAndRegexes...)}
		section := d.pick(10)
		roles := []role.Role{d.edit(role.Role{}, section), d.edit(role.Role{}, section), d.edit(role.Role{}, d.pick(10))}
		merged, problems := role.Merge(roles)
		reread, _ := role.ParseText(merged.Document().String())
		got, want := evaluate(reread), evaluate(roles...)
		if difference := got.beyond(want) + want.beyond(got); difference != "" || len(problems) > 0 {
			t.Fatalf("%s differs in %q %v", merged.Document(), difference, problems)
		}
	})
}

// BenchmarkTenRules is what ten forbid_access blocks add to one pass over 1,000 roles.
func BenchmarkTenRules(b *testing.B) {
	read := func(name string, fields ...string) role.IndexEntry {
		return role.IndexEntry{Names: []string{name}, Privileges: []string{"read"}, FieldSecurity: &role.FieldSecurity{Grant: fields}}
	}
	var questions []*access.Question
	for i := range 10 {
		name := fmt.Sprintf([]string{"hr%d-*", "*-secret%d"}[i%2], i)
		questions = append(questions, access.NewUncheckedQuestion(role.Role{Indices: []role.IndexEntry{read(name, "salary")}}))
	}
	for b.Loop() {
		for i := range 1000 {
			prepared := access.Prepare(role.Role{Indices: []role.IndexEntry{read(fmt.Sprintf("team%d-*", i), "title", "b*"), read("shared", "*")}})
			for _, question := range questions {
				if ways := report.WayTexts(prepared.Ways(question)); len(ways) > 0 {
					b.Fatal(ways)
				}
			}
		}
	}
}
