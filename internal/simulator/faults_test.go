package simulator_test

import (
	"errors"
	"io"
	"testing"

	"terraform-provider-esroles/internal/simulator"
)

func TestEffectsOnAWrite(t *testing.T) {
	tests := []struct {
		name         string
		effect       simulator.Effect
		wantStatus   int
		wantFragment string
		wantErr      error
		wantStored   []string
	}{
		{
			name: "Reject", effect: simulator.Reject(429, "t", "r"), wantStatus: 429,
			wantFragment: `{"error":{"root_cause":[{"type":"t","reason":"r"}],"type":"t","reason":"r"},"status":429}`,
		},
		{name: "RawAnswer", effect: simulator.RawAnswer(502, "text/html", "<p>down"), wantStatus: 502, wantFragment: "<p>down"},
		{
			name: "FailRoles by name", effect: simulator.FailRoles("t", "r", "a"), wantStatus: 200, wantStored: []string{"b"},
			wantFragment: `{"created":["b"],"errors":{"count":1,"details":{"a":{"type":"t","reason":"r"}}}}`,
		},
		{name: "FailRoles", effect: simulator.FailRoles("t", "r"), wantStatus: 200, wantFragment: `{"errors":{"count":2`},
		{name: "DropBefore", effect: simulator.DropBefore(), wantErr: io.EOF},
		{name: "DropAfter", effect: simulator.DropAfter(), wantErr: io.EOF, wantStored: []string{"a", "b"}},
		{
			name: "TruncateBody", effect: simulator.TruncateBody(), wantStatus: 200, wantFragment: `{"created"`,
			wantErr: io.ErrUnexpectedEOF, wantStored: []string{"a", "b"},
		},
		{
			name: "FailAfterWrite", effect: simulator.FailAfterWrite(), wantStatus: 500,
			wantFragment: "clearing the cache for [a, b] failed", wantStored: []string{"a", "b"},
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			c := startWith(t)
			c.Inject(simulator.Fault{Effect: test.effect})
			got, err := c.try("POST", rolesPath, `{"roles":{"a":{},"b":{}}}`)
			if !errors.Is(err, test.wantErr) {
				t.Fatalf("error = %v, want %v", err, test.wantErr)
			}
			wantEqual(t, got.status, test.wantStatus)
			wantContains(t, got.body, test.wantFragment)
			c.wantStored(test.wantStored...)

			logged := c.Requests()[0]
			wantEqual(t, []int{logged.Status, logged.ResponseBytes}, []int{got.status, len(got.body)})
		})
	}
}

func TestRawAnswerIsNotFromElasticsearch(t *testing.T) {
	c := startWith(t)
	c.Inject(simulator.Fault{Effect: simulator.RawAnswer(200, "text/html", "Sign in")})
	header := c.get("/").header
	wantEqual(t, []string{header.Get("Content-Type"), header.Get("X-Elastic-Product")}, []string{"text/html", ""})
}

func TestFailRolesInOtherWrites(t *testing.T) {
	statuses := map[string]int{
		"version_conflict_engine_exception": 409,
		"es_rejected_execution_exception":   429,
		"unavailable_shards_exception":      503,
		"cluster_block_exception":           403,
		"document_parsing_exception":        400,
		"anything_else":                     500,
	}
	for errorType, status := range statuses {
		t.Run(errorType, func(t *testing.T) {
			c := startWith(t, "a", "b")
			c.Inject(simulator.Fault{Effect: simulator.FailRoles(errorType, "r", "a")})
			c.do("PUT", rolesPath+"/a", `{}`).wantFragment(status, errorType)
			c.do("DELETE", rolesPath+"/a", "").wantFragment(status, errorType)
			c.do("DELETE", rolesPath, `{"names":["a","b"]}`).want(200,
				`{"deleted":["b"],"errors":{"count":1,"details":{"a":{"type":"`+errorType+`","reason":"r"}}}}`)
			c.wantStored("a")
		})
	}
}

func TestReadsDoNotUseUpAWriteFault(t *testing.T) {
	for _, effect := range []simulator.Effect{simulator.FailRoles("t", "r"), simulator.FailAfterWrite()} {
		c := startWith(t, "r")
		c.Inject(simulator.Fault{Times: 1, Effect: effect})
		c.get(rolesPath + "/r").wantStatus(200)
		c.do("PUT", rolesPath+"/r", `{}`).wantStatus(500)
	}
}

func TestFaultsTakeTurns(t *testing.T) {
	c := startWith(t)
	isInfo := func(r simulator.Request) bool { return r.Path == "/" }
	c.Inject(simulator.Fault{Match: isInfo, Skip: 1, Times: 2, Effect: simulator.Reject(429, "t", "r")})
	c.Inject(simulator.Fault{Match: isInfo, Skip: 2, Effect: simulator.Reject(503, "t", "r")})

	var statuses []int
	for range 6 {
		c.get("/_license").wantStatus(200)
		statuses = append(statuses, c.get("/").status)
	}
	wantEqual(t, statuses, []int{200, 429, 429, 200, 503, 503})

	c.ClearFaults()
	c.get("/").wantStatus(200)
}

func TestHookRunsFirstAndMayUseTheServer(t *testing.T) {
	c := startWith(t, "r")
	c.Inject(simulator.Fault{Effect: simulator.Call(func(simulator.Request) {
		c.Delete("r")
		c.ClearFaults()
	})})
	c.bulkPut(`"r":{}`).want(200, `{"created":["r"]}`)
}
