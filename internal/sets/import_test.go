package sets

import (
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-esroles/internal/testing/simulator"
)

func TestImportRefusals(t *testing.T) {
	d, stop := newDriver(t, simulator.Config{})
	defer stop()
	d.check(d.sim.Put("a", `{}`))
	for id, phrase := range map[string]string{
		"a,missing":       `no native role "missing"`,
		`["a","*"]`:       `no native role "*"`,
		"nothing*":        "No native role matches",
		"superuser":       "built-in roles and those from files cannot be imported",
		"superuse?":       "No native role matches",
		"a,":              "a pattern is empty",
		"json:":           "a pattern is empty",
		`["a"`:            "not valid JSON",
		`json:["a",null]`: `no native role ""`,
	} {
		imported, err := d.newProcess().ImportResourceState(t.Context(), &tfprotov6.ImportResourceStateRequest{ID: id})
		d.check(err)
		if err := firstError(imported.Diagnostics); err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("%s: got %v, want %q", id, err, phrase)
		}
	}
}
