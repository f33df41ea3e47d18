package simulator_test

import (
	"fmt"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

func TestSearchesSeeOnlyRefreshedData(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := startWith(t, "team0")
		searchable := func() []string { return c.query(`{"query":{"prefix":{"name":"team"}}}`).names() }
		c.do("POST", rolesPath+"?refresh=false", `{"roles":{"team1":{}}}`)
		c.do("DELETE", rolesPath+"/team0?refresh=false", "")
		time.Sleep(999 * time.Millisecond)
		wantEqual(t, c.get(rolesPath+"/team0,team1").keys(), []string{"team1"})
		wantEqual(t, searchable(), []string{"team0"})
		c.get(rolesPath).wantFragment(200, `"team0"`)

		time.Sleep(time.Millisecond)
		c.do("PUT", rolesPath+"/team2?refresh=false", `{}`)
		wantEqual(t, searchable(), []string{"team1"})

		c.do("PUT", rolesPath+"/team3?refresh=wait_for", `{}`)
		wantEqual(t, searchable(), []string{"team1", "team2", "team3"})
	})
}

func TestConcurrentMergesLoseNothing(t *testing.T) {
	const writers = 16
	c := startWith(t)
	var group sync.WaitGroup
	for i := range writers {
		group.Go(func() {
			c.bulkPut(fmt.Sprintf(`"r":{"metadata":{"k%d":1}}`, i))
			c.do("POST", queryPath, `{"sort":["name"]}`)
		})
	}
	group.Wait()
	role := decode[struct{ Metadata map[string]int }](t, string(c.Roles()["r"]))
	wantEqual(t, len(role.Metadata), writers)
}
