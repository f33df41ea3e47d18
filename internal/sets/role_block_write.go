package sets

import (
	"terraform-provider-esroles/internal/jsontree"
	"terraform-provider-esroles/internal/tfvalue"
)

// blockFrom is the reverse of roleBlock.document. JSON attributes
// that have not changed keep the spacing that they have in old.
func blockFrom(document jsontree.Value, old roleBlock) roleBlock {
	return roleBlock{
		Description:   textFrom(document.Get("description")),
		Cluster:       textsFrom(document.Get("cluster")),
		RunAs:         textsFrom(document.Get("run_as")),
		Metadata:      jsonFrom(document.Get("metadata"), old.Metadata),
		Global:        jsonFrom(document.Get("global"), old.Global),
		Indices:       tfvalue.ListOf(document.Get("indices").Items, indicesFrom),
		RemoteIndices: tfvalue.ListOf(document.Get("remote_indices").Items, remoteIndicesFrom),
		Applications:  tfvalue.ListOf(document.Get("applications").Items, applicationsFrom),
		RemoteCluster: tfvalue.ListOf(document.Get("remote_cluster").Items, remoteClusterFrom),
	}
}

func indicesFrom(entry jsontree.Value) tfvalue.Value[indicesBlock] {
	block := indicesBlock{
		Names:      textsFrom(entry.Get("names")),
		Privileges: textsFrom(entry.Get("privileges")),
		Query:      textFrom(entry.Get("query")),
	}
	if flag := entry.Get("allow_restricted_indices"); flag.IsSet() {
		block.AllowRestrictedIndices = tfvalue.Known(flag.Text == "true")
	}
	if security := entry.Get("field_security"); security.IsSet() {
		block.FieldSecurity = tfvalue.Known(fieldSecurityBlock{
			Grant:  textsFrom(security.Get("grant")),
			Except: textsFrom(security.Get("except")),
		})
	}
	return tfvalue.Known(block)
}

func remoteIndicesFrom(entry jsontree.Value) tfvalue.Value[remoteIndicesBlock] {
	return tfvalue.Known(remoteIndicesBlock{indicesFrom(entry).V, textsFrom(entry.Get("clusters"))})
}

func applicationsFrom(entry jsontree.Value) tfvalue.Value[applicationsBlock] {
	return tfvalue.Known(applicationsBlock{
		Application: textFrom(entry.Get("application")),
		Privileges:  textsFrom(entry.Get("privileges")),
		Resources:   textsFrom(entry.Get("resources")),
	})
}

func remoteClusterFrom(entry jsontree.Value) tfvalue.Value[remoteClusterBlock] {
	return tfvalue.Known(remoteClusterBlock{textsFrom(entry.Get("clusters")), textsFrom(entry.Get("privileges"))})
}

func textFrom(v jsontree.Value) text {
	if !v.IsSet() {
		return text{}
	}
	return tfvalue.Known(tfvalue.ToText(v.Text))
}

func textsFrom(v jsontree.Value) textList {
	if !v.IsSet() {
		return textList{}
	}
	return tfvalue.ListOf(v.Items, textFrom)
}

func jsonFrom(v jsontree.Value, old text) text {
	if before, _ := jsontree.Parse(old.V); before.String() == v.String() {
		return old
	}
	if !v.IsSet() {
		return text{}
	}
	return tfvalue.Known(v.String())
}
