package role

import (
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/lists"
)

// Document gives r in the API's JSON, without unset keys and without
// repeated items, some of which the server refuses.
func (r Role) Document() jsontree.Value {
	return jsontree.NewObject(
		jsontree.Optional("description", jsontree.NewString(r.Description)),
		jsontree.Optional("cluster", stringList(r.Cluster)),
		jsontree.Optional("indices", indexEntries(r.Indices)),
		jsontree.Optional("remote_indices", indexEntries(r.RemoteIndices)),
		jsontree.Optional("applications", distinct(jsontree.ArrayOf(r.Applications, ApplicationEntry.document))),
		jsontree.Optional("remote_cluster", distinct(jsontree.ArrayOf(r.RemoteCluster, RemoteClusterEntry.document))),
		jsontree.Optional("run_as", stringList(r.RunAs)),
		jsontree.Optional("global", r.Global),
		jsontree.Optional("metadata", r.Metadata),
	)
}

// Text gives the Document that is sent to the server.
func (r Role) Text() string {
	r.Global = withPrivilegesOnce(r.Global)
	return r.Document().String()
}

func indexEntries(entries []IndexEntry) jsontree.Value {
	all := jsontree.ArrayOf(entries, IndexEntry.document)
	unique := distinct(all)
	if len(unique.Items) == 1 && VoidsGrants(entries[:1]) {
		return all // left alone, the entry would be skipped
	}
	return unique
}

func (e IndexEntry) document() jsontree.Value {
	var clusters, security, restricted jsontree.Value
	if e.Clusters != nil {
		clusters = stringList(e.Clusters)
	}
	if fs := e.FieldSecurity; fs != nil {
		security = jsontree.NewObject(
			member("grant", stringList(fs.Grant)),
			jsontree.Optional("except", stringList(fs.Except)),
		)
	}
	if e.AllowRestrictedIndices {
		restricted = jsontree.NewBool(true)
	}
	return jsontree.NewObject(
		member("clusters", clusters),
		member("names", stringList(e.Names)),
		member("privileges", stringList(e.Privileges)),
		member("field_security", security),
		jsontree.Optional("query", jsontree.NewString(e.Query)),
		member("allow_restricted_indices", restricted),
	)
}

func (e ApplicationEntry) document() jsontree.Value {
	return jsontree.NewObject(
		member("application", jsontree.NewString(e.Application)),
		member("privileges", stringList(e.Privileges)),
		member("resources", stringList(e.Resources)),
	)
}

func (e RemoteClusterEntry) document() jsontree.Value {
	return jsontree.NewObject(
		member("clusters", stringList(e.Clusters)),
		member("privileges", stringList(e.Privileges)),
	)
}

func member(key string, value jsontree.Value) jsontree.Member {
	return jsontree.Member{Key: key, Value: value}
}

func stringList(items []string) jsontree.Value {
	return jsontree.ArrayOf(lists.DistinctBy(items, func(item string) string { return item }), jsontree.NewString)
}

func distinct(array jsontree.Value) jsontree.Value {
	return jsontree.NewArray(lists.DistinctBy(array.Items, jsontree.Value.String)...)
}
