package access

import (
	"slices"
	"strings"
)

// overlap is whether two privileges allow a request in common.
type overlap int

const (
	disjoint overlap = iota
	possiblyOverlapping
	overlapping
)

// crossings are privileges that have requests in common, although neither implies the other.
// Listing an index's fields, which both read and view_index_metadata allow, does not count: it shows no document.
var partialOverlaps = [][2]string{
	{"read", "read_cross_cluster"},
	{"read", "cross_cluster_replication"},
	{"read", "cross_cluster_replication_internal"},
	{"cross_cluster_replication", "cross_cluster_replication_internal"},
	{"cross_cluster_replication", "monitor"},
	{"cross_cluster_replication", "manage"},
	{"auto_configure", "create_index"},
	{"auto_configure", "write"},
	{"auto_configure", "index"},
	{"auto_configure", "create"},
	{"auto_configure", "create_doc"},
	{"manage", "manage_ccr"},
	{"manage", "read_ccr"},
	{"manage_saml", "manage_security"},
	{"manage_saml", "manage_token"},
}

// overlap takes privileges in lower case.
func (h hierarchy) overlap(a, b string) overlap {
	_, knowsA := h[a]
	_, knowsB := h[b]
	switch {
	case !grantsSomething(a) || !grantsSomething(b):
		return disjoint
	case h.implies(a, b) || h.implies(b, a):
		return overlapping
	case !knowsA || !knowsB:
		return overlapOfUnknown(a, b)
	case slices.Contains(partialOverlaps, [2]string{a, b}) || slices.Contains(partialOverlaps, [2]string{b, a}):
		return overlapping
	}
	// Two privileges overlap too if both imply a third.
	for _, wider := range h {
		if slices.Contains(wider, a) && slices.Contains(wider, b) {
			return overlapping
		}
	}
	return disjoint
}

// overlapsAny reports whether a held privilege may allow part of what any of the wanted ones do.
func (h hierarchy) overlapsAny(held string, wanted ...string) (doubt Doubt, overlaps bool) {
	most := disjoint
	for _, privilege := range wanted {
		most = max(most, h.overlap(held, privilege))
	}
	if most == possiblyOverlapping {
		return UnknownPrivilege, true
	}
	return Certain, most == overlapping
}

// dataActions is how the actions of the privileges on documents begin.
var dataActions = map[string]string{
	"read":  "indices:data/read/",
	"write": "indices:data/write/", "index": "indices:data/write/", "delete": "indices:data/write/",
	"create": "indices:data/write/", "create_doc": "indices:data/write/",
}

// overlapOfUnknown is for an action pattern or an unknown name. It can tell only that reading documents and writing
// them are disjoint.
func overlapOfUnknown(a, b string) overlap {
	start := func(privilege string) string {
		if prefix, isNamed := dataActions[privilege]; isNamed {
			return prefix
		}
		if !strings.HasPrefix(privilege, "indices:data/") {
			return ""
		}
		return literalStart(privilege)
	}
	if strings.HasPrefix(start(a), start(b)) || strings.HasPrefix(start(b), start(a)) {
		return possiblyOverlapping
	}
	return disjoint
}

// literalStart is how all the actions of an action pattern begin.
func literalStart(actions string) string { return actions[:strings.IndexAny(actions+"*", `*?\`)] }

// mayAllowAction reports whether an action pattern may match an action. The server adds a trailing star.
func mayAllowAction(actions, action string) bool {
	return strings.HasPrefix(action, literalStart(actions))
}
