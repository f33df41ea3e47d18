package roleset

import "terraform-provider-esroles/internal/jsontree"

// blockFrom is the reverse of roleBlock.document. JSON attributes
// that have not changed keep the spacing that they have in old.
func blockFrom(document jsontree.Value, old roleBlock) roleBlock {
	return roleBlock{
		Description:   textFrom(document.Get("description")),
		Cluster:       textsFrom(document.Get("cluster")),
		RunAs:         textsFrom(document.Get("run_as")),
		Metadata:      jsonFrom(document.Get("metadata"), old.Metadata),
		Global:        jsonFrom(document.Get("global"), old.Global),
		Indices:       listOf(document.Get("indices").Items, indicesFrom),
		RemoteIndices: listOf(document.Get("remote_indices").Items, remoteIndicesFrom),
		Applications:  listOf(document.Get("applications").Items, applicationsFrom),
		RemoteCluster: listOf(document.Get("remote_cluster").Items, remoteClusterFrom),
	}
}

func indicesFrom(entry jsontree.Value) value[indicesBlock] {
	block := indicesBlock{
		Names:      textsFrom(entry.Get("names")),
		Privileges: textsFrom(entry.Get("privileges")),
		Query:      textFrom(entry.Get("query")),
	}
	if flag := entry.Get("allow_restricted_indices"); flag.IsSet() {
		block.AllowRestrictedIndices = known(flag.Text == "true")
	}
	if security := entry.Get("field_security"); security.IsSet() {
		block.FieldSecurity = known(fieldSecurityBlock{
			Grant:  textsFrom(security.Get("grant")),
			Except: textsFrom(security.Get("except")),
		})
	}
	return known(block)
}

func remoteIndicesFrom(entry jsontree.Value) value[remoteIndicesBlock] {
	return known(remoteIndicesBlock{indicesFrom(entry).v, textsFrom(entry.Get("clusters"))})
}

func applicationsFrom(entry jsontree.Value) value[applicationsBlock] {
	return known(applicationsBlock{
		Application: textFrom(entry.Get("application")),
		Privileges:  textsFrom(entry.Get("privileges")),
		Resources:   textsFrom(entry.Get("resources")),
	})
}

func remoteClusterFrom(entry jsontree.Value) value[remoteClusterBlock] {
	return known(remoteClusterBlock{textsFrom(entry.Get("clusters")), textsFrom(entry.Get("privileges"))})
}

func textFrom(v jsontree.Value) text {
	if !v.IsSet() {
		return text{}
	}
	return known(toBlockText(v.Text))
}

func textsFrom(v jsontree.Value) textList {
	if !v.IsSet() {
		return textList{}
	}
	return listOf(v.Items, textFrom)
}

func jsonFrom(v jsontree.Value, old text) text {
	if before, _ := jsontree.Parse(old.v); before.String() == v.String() {
		return old
	}
	if !v.IsSet() {
		return text{}
	}
	return known(v.String())
}
