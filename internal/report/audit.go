package report

import (
	"fmt"
	"strings"

	"terraform-provider-esroles/internal/access"
	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/role"
)

const neverSeen = "No API shows the users of a file realm, the mappings in role_mapping.yml, or the roles " +
	"in tokens that were issued earlier. Those who already have the token of a service account are not included."

// Markdown gives the whole audit as a report, in which every name from the cluster stays text.
func (answer Audit) Markdown(asked role.Role) string {
	sections := []struct {
		noun string
		ways WaysIn
	}{
		{"role", answer.Roles}, {"user", answer.Users}, {"role mapping", answer.Mappings}, {"API key", answer.Keys},
	}
	var totals []string
	for _, section := range sections {
		totals = append(totals, diag.Count(len(section.ways), section.noun))
	}
	var report strings.Builder
	fmt.Fprintf(&report, "# Who can reach this\n\nAsked about any part of: %s.\n\nFound %s, with %s.\n",
		describeQuestion(asked).Markdown(), strings.Join(totals, ", "),
		diag.Count(len(answer.BlindSpots), "blind spot"))

	fmt.Fprintf(&report, "\n%s\n", neverSeen)
	if len(answer.BlindSpots) > 0 {
		report.WriteString("\n## Blind spots\n\n")
	}
	for _, spot := range answer.BlindSpots {
		fmt.Fprintf(&report, "- %s\n", spot.Markdown())
	}
	for _, section := range sections {
		section.ways.write(&report, diag.Capitalised(section.noun)+"s")
	}
	answer.People.write(&report, "People who were tried, and can reach it")
	return report.String()
}

func (w WaysIn) write(report *strings.Builder, heading string) {
	if len(w) > 0 {
		fmt.Fprintf(report, "\n## %s\n\n", heading)
	}
	for _, name := range lists.SortedKeys(w) {
		fmt.Fprintf(report, "- %s\n", diag.Name(name).Markdown())
		for _, way := range w[name] {
			fmt.Fprintf(report, "  - %s\n", way.Markdown())
		}
	}
}

func describeQuestion(asked role.Role) diag.Phrase {
	var parts []diag.Phrase
	for _, part := range describeRole(asked) {
		part.Limits = access.Limits{} // a question is about a read whatever its filter
		parts = append(parts, accessPhrase(part))
	}
	var fields []string
	for _, entry := range asked.IndexEntries() {
		if entry.FieldSecurity != nil {
			fields = lists.SortedSet(fields, entry.FieldSecurity.Grant)
		}
	}
	if len(fields) > 0 {
		parts = append(parts, diag.Format("only the fields %s", allNames(fields)))
	}
	return diag.Join(parts, "; ")
}
