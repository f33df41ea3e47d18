package acceptance

import (
	"strings"
	"testing"

	"terraform-provider-esroles/internal/testing/proxy"
)

func TestFullDiskGivesOneErrorForAllRoles(t *testing.T) {
	p := newCluster(t).newProject()
	p.Inject(proxy.Fault{Effect: proxy.FailRoles("cluster_block_exception", "index [.security-7] blocked by: "+
		"[TOO_MANY_REQUESTS/12/disk usage exceeded flood-stage watermark, index has read-only-allow-delete block];")})
	p.declare(`roles_json = { for i in range(60) : "§${i}" => "{}" }`)
	output := p.applyFails("Cannot write 60 roles", "Free some space", " more.")
	equal(t, "errors", 1, strings.Count(output, "Error:"))
}
