package diag

import (
	"fmt"
	"strings"
	"testing"
)

func TestWarningAboutThousandsOfRolesIsCutAndKeepsWhatExposesData(t *testing.T) {
	warnings := map[string]Problems{"z": {{Place: Place{Path: At("indices").Index(0).Key("field_security").Key("except").Index(0)}, Message: "visible"}}}
	for i := range 3000 {
		warnings[fmt.Sprint(i)] = Problems{{Place: Place{Path: At("run_as").Index(0)}, Message: "odd"}}
	}
	var report Problems
	report.WarnOfAll("Odd", "role", warnings)
	summary, detail := report[0].Summary, report[0].Message
	if !strings.HasSuffix(summary, "(3001)") || !strings.HasPrefix(detail, `Role "z"`) ||
		!strings.HasSuffix(detail, "and 2983 more") || len(detail) > 2000 {
		t.Errorf("%s\n%.3000s", summary, detail)
	}
}
