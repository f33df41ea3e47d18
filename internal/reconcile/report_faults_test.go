package reconcile

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-esroles/internal/diag"
)

func TestWarningAboutThousandsOfRolesIsCutAndKeepsWhatExposesData(t *testing.T) {
	warnings := map[string]diag.Problems{"z": {{Place: diag.Place{Path: diag.At("indices").Index(0).Key("field_security").Key("except").Index(0)}, Message: "visible"}}}
	for i := range 3000 {
		warnings[fmt.Sprint(i)] = diag.Problems{{Place: diag.Place{Path: diag.At("run_as").Index(0)}, Message: "odd"}}
	}
	var report Report
	report.AddWarnings(warnings)
	summary, detail := report[0].Summary, report[0].Detail
	if !strings.HasSuffix(summary, "(3001)") || !strings.HasPrefix(detail, `Role "z"`) ||
		!strings.HasSuffix(detail, "and 2951 more") || len(detail) > 2000 {
		t.Errorf("%s\n%.3000s", summary, detail)
	}
}
