package connection

import (
	"fmt"
	"strings"
)

// allowedClusters never skips a bad entry: a list that ended up empty would allow every cluster.
func (r *resolver) allowedClusters() []string {
	given, ok := r.settings[AllowedClusters]
	if !ok {
		return nil
	}
	elements := r.arguments.AllowedClusters
	if given.source.FromEnvironment {
		for text := range strings.SplitSeq(given.text, ",") {
			elements = append(elements, &text)
		}
	}
	const remedy = "Remove it, or give the cluster_name or cluster_uuid that GET / shows"
	var clusters []string
	for i, element := range elements {
		switch {
		case element == nil:
			r.report(given.source, fmt.Sprintf("has a null in entry %d", i+1), remedy)
		case strings.TrimSpace(*element) == "":
			r.report(given.source, fmt.Sprintf("has an empty string in entry %d", i+1), remedy)
		default:
			clusters = append(clusters, strings.TrimSpace(*element))
		}
	}
	return clusters
}
