package connection

import (
	"fmt"
	"strings"
)

// allowedClusters never skips a bad entry: a list that ended up empty would allow every cluster.
func (r *resolver) allowedClusters() []string {
	given, ok := r.settings.get(AllowedClusters)
	if !ok {
		return nil
	}
	const remedy = "Remove it, or give the cluster_name or cluster_uuid that GET / shows"
	var clusters []string
	for i, element := range r.settings.list(given) {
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
