package mapping

import (
	"terraform-provider-esroles/internal/lists"
	"terraform-provider-esroles/internal/mapping/rule"
)

// AlsoMatched gives, for each enabled mapping, the other enabled ones that all its people surely match too, sorted.
func AlsoMatched(mappings map[string]Mapping) map[string][]string {
	names := lists.Filter(lists.SortedKeys(mappings), func(name string) bool { return mappings[name].Enabled })
	rules := make([]rule.Rule, len(names))
	for i, name := range names {
		rules[i] = mappings[name].Rule
	}
	also := make(map[string][]string, len(names))
	for i, name := range names {
		also[name] = nil
		for j, other := range names {
			if i != j && rule.Follows(rules[i], rules[j]) {
				also[name] = append(also[name], other)
			}
		}
	}
	return also
}
