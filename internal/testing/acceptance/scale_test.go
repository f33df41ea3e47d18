package acceptance

import (
	"fmt"
	"strings"
	"testing"
)

func TestEmptyPlanOfAThousandRolesMakesFewRequests(t *testing.T) {
	isLong(t)
	for _, nameLength := range []int{25, 200} {
		t.Run(fmt.Sprint(nameLength), func(t *testing.T) {
			p := newCluster(t).needs(bulkAPI).newProject()
			padding := strings.Repeat("x", nameLength-len(p.prefix)-3)
			p.declare(`roles_json = { for i in range(1000) : "§` + padding + `${i}" => "{}" }` + "\n" + `prune = ["§*"]`)
			p.run(0, "apply -auto-approve")
			p.forgetRequests()
			p.run(0, "plan -detailed-exitcode")
			if requests := len(p.Requests()); requests > 10 {
				t.Errorf("%d requests", requests)
			}
			p.wantNoRefusedSearch()

			p.put("§"+padding+"1", `{"cluster":["all"]}`)
			p.delete("§" + padding + "2")
			p.plan(verdicts{"§" + padding + "1": "updated", "§" + padding + "2": "created"})
		})
	}
}

func TestLongApplyLogsItsProgress(t *testing.T) {
	isLong(t)
	p := newCluster(t).needs(bulkAPI).newProject()
	p.declare(`roles_json = { for i in range(1001) : "§${i}" => "{}" }`)
	p.workspace.Env = append(p.workspace.Env, "TF_LOG_PROVIDER=info")
	p.run(0, "apply -auto-approve", "Sent a batch of roles", "done=1000", "done=1001")
}

func TestSmallSetDoesNotDownloadOtherRoles(t *testing.T) {
	isLong(t)
	p := newWholeCluster(t).needs(bulkAPI).newProject()
	others := make([]string, 50_000)
	if p.sim == nil {
		others = others[:1000] // still over five times the limit below, and quick to write
	}
	for i := range others {
		others[i] = fmt.Sprintf("other_%d", i)
	}
	p.putEmptyRoles(others)
	p.declare(`roles_json = { "§a" = "{}", "§b,c" = "{}" }` + "\n" + `prune = ["§*"]`)
	p.apply()
	p.wantNoRefusedSearch()
	downloaded := 0
	for _, request := range p.Requests() {
		downloaded += request.ResponseBytes
	}
	if downloaded > 20_000 {
		t.Errorf("%d bytes were downloaded", downloaded)
	}
}
