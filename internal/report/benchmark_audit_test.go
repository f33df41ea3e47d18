package report_test

import (
	"fmt"
	"testing"

	"terraform-provider-esroles/internal/audit"
	"terraform-provider-esroles/internal/elastic"
	"terraform-provider-esroles/internal/estate"
	"terraform-provider-esroles/internal/indexname"
	"terraform-provider-esroles/internal/item"
	"terraform-provider-esroles/internal/lint"
	"terraform-provider-esroles/internal/mapping"
	"terraform-provider-esroles/internal/report"
	"terraform-provider-esroles/internal/role"
	"terraform-provider-esroles/internal/testing/sketch"
)

// logsEstate is like that of the benchmark command's broad form, with some holders who are harder to answer for.
func logsEstate(roles int) estate.Estate {
	reader := func(names string, limits ...string) role.Role {
		return sketch.Body(sketch.On(names, "read", limits...))
	}
	e := sketch.Estate("", sketch.Items{
		"admin":    sketch.On("*", "all"),
		"viewer":   sketch.On("/~(([.]|ilm-history-).*)/", "read"),
		"searcher": sketch.On("search-*", "read"),
		"m_all":    sketch.Giving("watcher", sketch.Everybody),
		"watcher":  sketch.On("*", "monitor"),
	})
	admin, searcher := map[string]role.Role{"admin": e.Roles["admin"].Body}, map[string]role.Role{"s": reader("search-*")}
	e.Keys = []elastic.APIKey{{ID: "by_aliases", LimitedBy: searcher, Descriptors: searcher, LimitedByKey: "searcher"}}
	for i := range roles {
		name, logs := teamName(i), fmt.Sprintf("logs-t%d-", i)
		e.Roles[name] = role.Stored{Body: reader(logs + "*")}
		if i%2 == 0 {
			index := []string{logs + "1"}
			e.IndexNames = append(e.IndexNames, indexname.Name{Name: index[0], Kind: "index", Indices: index},
				indexname.Name{Name: fmt.Sprint("search-t", i), Kind: "alias", Indices: index})
			e.Roles[name] = role.Stored{Body: reader(logs+"*", sketch.TeamA)}
		}
		if i%3 == 0 {
			e.Mappings[name] = item.Stored[mapping.Mapping]{Body: sketch.Mapping(name, sketch.Group(name))}
			e.Users[name] = elastic.User{Name: name, Roles: []string{name, "viewer"}}
			own := map[string]role.Role{"own": reader(logs + "*")}
			e.Keys = append(e.Keys, elastic.APIKey{ID: name, LimitedBy: admin, Descriptors: own, DescriptorsKey: name})
		}
	}
	return e
}

// BenchmarkAudit is the work behind esroles_access, without a server, for profiling.
func BenchmarkAudit(b *testing.B) {
	for _, roles := range []int{1000, 10_000} {
		cluster := logsEstate(roles)
		for _, names := range []string{"logs-t0-1", "logs-*"} {
			asked, question, _ := lint.ParseQuestion(sketch.On(names, "read"))
			b.Run(fmt.Sprint(roles, "/", names), func(b *testing.B) {
				for b.Loop() {
					answer := report.NewAudit(audit.New(cluster, question).Answer(nil))
					answer.Markdown(asked)
					b.ReportMetric(float64(len(answer.Rows)), "rows")
				}
			})
		}
	}
}

// sharedWildcard has a data stream with an alias and a failure store for each team. Each team also has a user
// who holds the shared role beside the team's, and a key that narrows the shared role to the team's data.
func sharedWildcard(teams int, shared string) estate.Estate {
	e := sketch.Estate("", sketch.Items{"shared": shared})
	owners := map[string]role.Role{"shared": e.Roles["shared"].Body}
	for i := range teams {
		name, stream, alias := teamName(i), fmt.Sprint("logs-t", i), fmt.Sprint("search-t", i)
		indices, failures := []string{".ds-" + stream}, []string{".fs-" + stream}
		e.IndexNames = append(e.IndexNames,
			indexname.Name{Name: stream, Kind: "data stream", Indices: indices, FailureIndices: failures},
			indexname.Name{Name: alias, Kind: "alias", Indices: indices, FailureIndices: failures})
		e.Roles[name] = role.Stored{Body: sketch.Body(sketch.On(alias, "read"))}
		e.Users[name] = elastic.User{Name: name, Roles: []string{"shared", name}}
		e.Keys = append(e.Keys, elastic.APIKey{
			ID: name, LimitedBy: owners, Descriptors: map[string]role.Role{"own": e.Roles[name].Body}, DescriptorsKey: name,
		})
	}
	return e
}

// BenchmarkSharedWildcard should take about as long for each row at both sizes.
func BenchmarkSharedWildcard(b *testing.B) {
	for name, run := range map[string]struct {
		shared   string
		hasUsers bool
	}{
		"users_of_aliases":      {sketch.On("search-*", "monitor"), true},
		"users_of_everything":   {sketch.On("*", "read"), true},
		"keys_of_aliases":       {sketch.On("search-*", "read"), false}, // each user would have a row for each alias
		"keys_of_administrator": {sketch.On("*", "all"), false},
	} {
		for _, teams := range []int{300, 1500} {
			cluster := sharedWildcard(teams, run.shared)
			if !run.hasUsers {
				cluster.Users = nil
			}
			_, question, _ := lint.ParseQuestion(sketch.On("logs-*", "read"))
			b.Run(fmt.Sprint(name, "/", teams), func(b *testing.B) {
				for b.Loop() {
					b.ReportMetric(float64(len(report.NewAudit(audit.New(cluster, question).Answer(nil)).Rows)), "rows")
				}
			})
		}
	}
}
