package audit_test

import (
	"fmt"
	"testing"

	"terraform-provider-esroles/internal/audit"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/testing/sketch"
	"terraform-provider-esroles/internal/work"
)

func TestRows(t *testing.T) {
	s := newSample(t)
	s.addRole("admin", `{"cluster":["manage_security"],"run_as":["*"]}`)
	s.addUser("ann", "reader")
	s.addUser("bob", "names", "monitor")
	s.addUser("cho", "as_anyone")
	s.addUser("root", "admin")
	s.addTemplate("teams", `{"source":"by_{{username}}"}`)
	var lines []string
	for _, r := range s.ask().Rows {
		if r.Kind != "role" {
			lines = append(lines, fmt.Sprintf("%s|%s|%s|%s|%s|%t", r.Holder, r.Role, r.Privilege, r.On, r.Through, r.IsCertain))
		}
	}
	sketch.WantLines(t, lines,
		"ann|reader|read|pay||true",
		"bob|monitor|read|pay||true", "bob|names|read|pay||true",
		"cho|as_anyone|run_as||ann|true", "cho|as_anyone|run_as||bob|true", "cho|as_anyone|run_as||root|true",
		"root|admin|manage_security|||true", "root|admin|run_as|||true",
		"teams|by_alias||||false")
}

func TestRowsNameRemoteIndicesWithTheirCluster(t *testing.T) {
	const remote = `{"remote_indices":[{"clusters":["eu"],"names":["pay"],"privileges":["read"]}]}`
	s := newSample(t)
	s.addRole("abroad", remote)
	_, question, _ := lint.ParseQuestion(remote)
	rows := report.NewAudit(audit.New(s.Estate, question).Answer(nil)).Rows
	sketch.WantLines(t, work.Map(rows, func(r report.Row) string { return r.On }), "eu:pay")
}

func TestKeyHasAWayForEachAliasThatBothSidesMatch(t *testing.T) {
	for _, sides := range [][2]string{{"view-*", "view-*"}, {"*", "view-*"}, {"view-*", "*"}} {
		s := newSample(t)
		want := []string{"view-a", "view-b", "view-c"}
		for _, alias := range want {
			s.IndexNames = append(s.IndexNames, indexname.Name{Name: alias, Kind: "alias", Indices: []string{"pay"}})
		}
		s.addRole("owner", on(sides[0], "read", ""))
		s.addRole("own", on(sides[1], "read", ""))
		s.addKey("owner", "own")
		rows := lists.Filter(s.ask().Rows, func(r report.Row) bool { return r.Kind == estate.APIKey })
		sketch.WantLines(t, work.Map(rows, func(r report.Row) string { return r.Through }), want...)
	}
}

func TestKeyOpensOnlyTheFailureStoresThatBothSidesDo(t *testing.T) {
	s := newSample(t)
	s.IndexNames = nil
	for _, stream := range []string{"pay-a", "pay-b", "pay-c"} {
		s.IndexNames = append(s.IndexNames, indexname.Name{
			Name: stream, Kind: "data stream", Indices: []string{".ds-" + stream}, FailureIndices: []string{".fs-" + stream},
		})
	}
	s.addRole("owner", on("pay-*", "read_failure_store", ""))
	s.addRole("own", on(".fs-pay-b", "read", ""))
	s.addKey("owner", "own")
	_, question, _ := lint.ParseQuestion(on("pay-*", "read", ""))
	rows := report.NewAudit(audit.New(s.Estate, question).Answer(nil)).Rows
	rows = lists.Filter(rows, func(r report.Row) bool { return r.Kind == estate.APIKey })
	sketch.WantLines(t, work.Map(rows, func(r report.Row) string { return r.On }), "pay-b")
}

func TestNamesThatAnAliasCouldHaveMakeOneWay(t *testing.T) {
	s := newSample(t)
	s.addRole("manager", `{"indices":[`+sketch.Entry("*", "manage")+`,`+sketch.Entry("a-* b-*", "read")+`]}`)
	s.addRole("other", on("c-*", "read", ""))
	s.addUser("ann", "manager", "other")
	wantWays(t, s.ask().Users, "ann: manage on * can add an alias in a-*, b-*, c-*, which the role reads: "+
		"use narrower privileges, such as view_index_metadata, in its place, by role manager")
}
