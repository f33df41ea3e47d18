package lint

import (
	"slices"
	"strings"

	"terraform-provider-esroles/internal/diag"
	"terraform-provider-esroles/internal/role"
)

const (
	onlyAddDocuments = `Keep "read", with "create_doc" to add documents, or give writers an index of their own.`
	writeBesideQuery = "%s is not limited by the query: it also changes the documents that the query hides, " +
		"while update requests are refused. " + onlyAddDocuments
	writeBesideFields = "%s is not limited by field_security: a holder can overwrite a document with its hidden " +
		"fields, while update requests are refused. " + onlyAddDocuments
	clusterActionOnIndices = "%s is checked as a cluster action, so here it grants nothing. " +
		"Move it to cluster, where it is for all indices."
	noSuchAction = "%s matches no action that this provider knows. The server does not check it, " +
		"so it grants nothing. %s"
)

// warnAboutWrites finds a privilege that changes what the entry's limits hide, as those only apply to reading.
func (c *checker) warnAboutWrites(entry diag.Path, e role.IndexEntry) {
	limitsFields := e.LimitsFields() && c.draft.isKnown(entry.Key("field_security"))
	for i, privilege := range e.Privileges {
		name, message := strings.ToLower(privilege), ""
		overwrites := slices.Contains([]string{"all", "write", "index", "create"}, name)
		switch {
		case e.Query != "" && (overwrites || name == "delete"):
			message = writeBesideQuery
		case limitsFields && overwrites:
			message = writeBesideFields
		default:
			continue
		}
		c.Add(entry.Key("privileges").Index(i), message, diag.Quoted(privilege))
		return
	}
}

// Every action is in one of these families. Modules and releases add to them, so within a family
// only a near miss of a common action is reported.
var (
	actionFamilies = strings.Fields(`cluster:admin cluster:monitor cluster:internal
		indices:admin indices:monitor indices:internal indices:data/read indices:data/write`)
	commonActions = strings.Fields(`
		cluster:admin/ingest cluster:admin/repository cluster:admin/settings cluster:admin/snapshot
		cluster:monitor/health cluster:monitor/nodes cluster:monitor/state cluster:monitor/stats
		indices:admin/aliases indices:admin/create indices:admin/delete indices:admin/mapping indices:admin/mappings
		indices:admin/refresh indices:admin/rollover indices:admin/settings indices:admin/template
		indices:monitor/settings indices:monitor/stats
		indices:data/read/search indices:data/read/msearch indices:data/read/scroll indices:data/read/field_caps
		indices:data/read/get indices:data/read/mget
		indices:data/write/bulk indices:data/write/delete indices:data/write/index indices:data/write/reindex
		indices:data/write/update`)
	templateActions = []string{"indices:admin/template", "indices:admin/index_template"}
)

// warnAboutActions looks at the privileges that are action patterns.
func (c *checker) warnAboutActions(path diag.Path, privileges []string, areOnIndices bool) {
	var warnings diag.Problems
	for i, privilege := range privileges {
		if !strings.Contains(privilege, ":") {
			continue
		}
		action := strings.ToLower(privilege)
		if areOnIndices && startsWithAny(action, templateActions) {
			warnings.Add(path.Index(i), clusterActionOnIndices, diag.Quoted(privilege))
		} else if remedy := remedyForAction(action); remedy != "" {
			warnings.Add(path.Index(i), noSuchAction, diag.Quoted(privilege), remedy)
		}
	}
	c.addFirstFew(path, warnings)
}

// remedyForAction gives "" for a pattern that may match some action.
func remedyForAction(action string) string {
	if !startsWithAny(action, []string{"cluster:", "indices:"}) {
		return ""
	}
	// The server adds a star to the end, so the start of an action's name is enough.
	start := action[:strings.IndexAny(action+"*", "*?")]
	mayBeUnder := func(stem string) bool { return strings.HasPrefix(stem, start) || strings.HasPrefix(start, stem+"/") }
	family := slices.IndexFunc(actionFamilies, mayBeUnder)
	if family < 0 {
		return "Correct its start to one of " + strings.Join(actionFamilies, ", ") + "."
	}
	if slices.ContainsFunc(commonActions, mayBeUnder) {
		return ""
	}
	inFamily := actionFamilies[family] + "/"
	word := strings.TrimPrefix(start, inFamily)
	word = word[:strings.IndexAny(word+"/", "/[:")]
	const shortestWord = 4 // shorter ones, such as sql and eql, are all near each other
	meant, isNear := diag.ClosestWord(inFamily+word, commonActions, 1+len(word)/6)
	if isNear && len(word) >= shortestWord && meant != inFamily+word {
		return write(meant + strings.TrimPrefix(action, inFamily+word))
	}
	return ""
}
