package acceptance

import (
	"bytes"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
)

// newEditedProject has applied three roles, and is about to update two and delete one.
func (c *cluster) newEditedProject() *project {
	p := c.newProject()
	p.workspace.Env = append(p.workspace.Env, "ELASTICSEARCH_MAX_RETRIES=2")
	p.declare(`roles_json = { "§a" = "{}", "§b" = "{}", "§drop" = "{}" }`)
	p.run(0, "apply -auto-approve")
	p.declare(`roles_json = { for name in ["§a", "§b"] : name => jsonencode({ cluster = ["monitor"] }) }`)
	return p
}

func TestApplyOutlastsPassingFaults(t *testing.T) {
	isLong(t)
	faults := map[string]proxy.Effect{
		"429":              proxy.Reject(429, "es_rejected_execution_exception", "queue full"),
		"502":              proxy.RawAnswer(502, "text/html", "Bad Gateway"),
		"429 inside a 200": proxy.FailRoles("es_rejected_execution_exception", "queue full"),
		"version conflict": proxy.FailRoles("version_conflict_engine_exception", "race"),
		"dropped answer":   proxy.DropAfter(),
		"truncated answer": proxy.TruncateBody(),
		"500 but written":  proxy.FailAfterWrite(),
	}
	for name, effect := range faults {
		t.Run(name, func(t *testing.T) {
			p := newCluster(t).newEditedProject()
			p.Inject(proxy.Fault{Match: proxy.Request.IsWrite, Times: 2, Effect: effect})
			p.run(0, "apply -auto-approve")
			clearsCache := func(r proxy.Request) bool { return strings.HasSuffix(r.Path, "/_clear_cache") }
			equal(t, "cleared the caches", true, slices.ContainsFunc(p.Requests(), clearsCache))
			p.wantRoles("§a", "§b")
			p.wantField("§b", "cluster", `["monitor"]`)
		})
	}
}

func TestTooLargeARequestIsHalved(t *testing.T) {
	p := newCluster(t).newEditedProject()
	isLarge := func(r proxy.Request) bool { return len(r.Body) > 200 && r.IsWrite() }
	p.Inject(proxy.Fault{Match: isLarge, Effect: proxy.RawAnswer(http.StatusRequestEntityTooLarge, "text/plain", "")})
	p.declare(`roles_json = { for i in range(20) : "§${i}" => "{}" }`)
	p.apply()
	equal(t, "roles", 20, len(p.roles()))
}

func TestProxysAnswerNeverMeansGone(t *testing.T) {
	p := newCluster(t).newEditedProject()
	for status, phrase := range map[int]string{200: "HTTP 200", 403: "HTTP 403", 404: "HTTP 404"} {
		p.Inject(proxy.Fault{Effect: proxy.RawAnswer(status, "text/html", "<h1>Ask the gateway team</h1>")})
		output := p.run(1, "apply -auto-approve -refresh-only", phrase, "(text/html)", "Nothing was changed")
		if strings.Contains(output, "gateway") {
			t.Errorf("the proxy's page is shown:\n%s", output)
		}
		p.ClearFaults()
	}
	p.plan(verdicts{"§a": "updated", "§b": "updated", "§drop": "deleted"})
}

func TestInterruptInMidApply(t *testing.T) {
	p := newCluster(t).newEditedProject()
	writing, release := make(chan struct{}), make(chan struct{})
	defer close(release)
	// One role is written, and the request for the other hangs.
	p.Inject(proxy.Fault{Match: proxy.Request.IsWrite, Times: 1, Effect: proxy.Call(func(proxy.Request) {
		p.putDuringRun("§a", `{"cluster":["monitor"]}`)
		close(writing)
		<-release
	})})
	p.Inject(proxy.Fault{Match: proxy.Request.IsWrite, Effect: proxy.Call(func(proxy.Request) { <-release })})

	var output bytes.Buffer
	command := p.workspace.Command("apply", "-auto-approve", "-no-color")
	command.Stdout, command.Stderr = &output, &output
	check(t, command.Start())
	ended := make(chan error, 1)
	go func() { ended <- command.Wait() }()
	select {
	case <-writing:
		check(t, command.Process.Signal(os.Interrupt))
	case <-ended:
		t.Fatalf("apply ended before it wrote:\n%s", &output)
	}
	if err := <-ended; err == nil || !strings.Contains(output.String(), "The run was interrupted") {
		t.Fatalf("apply ended with %v:\n%s", err, &output)
	}

	p.wantRoles("§a", "§b", "§drop")
	p.ClearFaults()
	p.run(0, "plan -detailed-exitcode -refresh-only")
	p.plan(verdicts{"§b": "updated", "§drop": "deleted"})
	p.applySaved()
}
